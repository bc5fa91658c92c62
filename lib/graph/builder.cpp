// Builds a Graph by a two-level radix sort. Chunks of the input count, and then write, their arcs
// into buckets of consecutive source nodes; buckets.cpp sorts each bucket within the cache. Every
// step is stable and no two tasks write one place, so there are no atomics, and the result does not
// depend on the threads. Beyond the finished arrays it needs 2 bytes per arc.

#include <algorithm>
#include <cmath>
#include <string>
#include <utility>
#include <vector>

#include "graph/buckets.hpp"
#include "graph/csr_check.hpp"
#include "graph/graph_access.hpp"
#include "graph/id_numbering.hpp"
#include "machine/parallel.hpp"
#include "pottsbp/error.hpp"
#include "pottsbp/graph.hpp"

namespace pottsbp {
namespace {

constexpr std::size_t arcs_per_bucket = std::size_t{1} << 15;
// Each bucket keeps a few cache lines open for writing, and all of them should fit in L2.
constexpr std::size_t max_open_buckets = 2048;
constexpr std::size_t max_chunks = 512;

struct EdgeListInput {
  static constexpr bool is_matrix = false;
  std::span<const Edge> edges;

  [[nodiscard]] std::size_t size() const { return edges.size(); }
  template <typename Visit>
  void visit(std::size_t begin, std::size_t end, Visit visit) const {
    for (std::size_t index = begin; index < end; ++index) visit(index, edges[index]);
  }
};

struct MatrixInput {
  static constexpr bool is_matrix = true;
  CsrView csr;

  [[nodiscard]] std::size_t size() const { return csr.neighbors.size(); }
  template <typename Visit>
  void visit(std::size_t begin, std::size_t end, Visit visit) const {
    const auto after = std::upper_bound(csr.offsets.begin(), csr.offsets.end(), begin);
    auto row = static_cast<NodeId>(after - csr.offsets.begin() - 1);
    for (std::size_t index = begin; index < end; ++index) {
      while (csr.offsets[row + 1] <= index) ++row;
      visit(index, Edge{row, csr.neighbors[index]});
    }
  }
};

constexpr const char* not_finite = " with a weight that is not finite";

[[noreturn]] void throw_bad_edge(std::size_t index, std::uint64_t source, std::uint64_t target,
                                 const std::string& fault) {
  throw InputError("edge " + std::to_string(index) + " joins nodes " + std::to_string(source) +
                   " and " + std::to_string(target) + fault);
}

unsigned bucket_shift(NodeId node_count, std::size_t edge_count) {
  const std::size_t wanted =
      std::clamp<std::size_t>(2 * edge_count / arcs_per_bucket, 1, max_open_buckets);
  unsigned shift = 0;
  while (shift < Buckets::max_shift && (wanted << shift) < node_count) ++shift;
  return shift;
}

template <typename Input>
class Distributor {
 public:
  Distributor(NodeId node_count, Input input, std::span<const double> weights,
              const BuildOptions& options)
      : input_(input),
        weights_(weights),
        options_(options),
        buckets_{.node_count = node_count, .shift = bucket_shift(node_count, input.size())},
        bucket_count_(block_count(node_count, std::size_t{1} << buckets_.shift)),
        chunk_size_(std::max(2 * default_block_size, block_count(input.size(), max_chunks))),
        cursors_(block_count(input.size(), chunk_size_)) {}

  Buckets run() && {
    run_blocks(input_.size(), chunk_size_, options_.stop,
               [&](std::size_t begin, std::size_t end) { count(begin, end); });
    allocate();
    run_blocks(input_.size(), chunk_size_, options_.stop,
               [&](std::size_t begin, std::size_t end) { write(begin, end); });
    return std::move(buckets_);
  }

 private:
  void count(std::size_t begin, std::size_t end) {
    std::vector<std::uint64_t> counts(bucket_count_);
    const NodeId node_count = buckets_.node_count;
    const unsigned shift = buckets_.shift;
    const std::span<const double> weights = weights_;
    input_.visit(begin, end, [&](std::size_t index, Edge edge) {
      if (std::max(edge.source, edge.target) >= node_count) {
        throw_bad_edge(index, edge.source, edge.target,
                       ", but ids must be below " + std::to_string(node_count));
      }
      if (!weights.empty() && !std::isfinite(weights[index])) {
        throw_bad_edge(index, edge.source, edge.target, not_finite);
      }
      if (edge.source == edge.target) return;
      ++counts[edge.source >> shift];
      ++counts[edge.target >> shift];
    });
    cursors_[begin / chunk_size_] = std::move(counts);
  }

  void allocate() {
    std::uint64_t arcs = 0;
    for (std::size_t bucket = 0; bucket < bucket_count_; ++bucket) {
      buckets_.first_arc.push_back(arcs);
      for (std::vector<std::uint64_t>& chunk : cursors_) arcs += std::exchange(chunk[bucket], arcs);
    }
    buckets_.first_arc.push_back(arcs);
    buckets_.self_loops = input_.size() - arcs / 2;
    buckets_.sources = Buffer<std::uint16_t>(arcs);
    buckets_.targets = Buffer<NodeId>(arcs);
    if (!weights_.empty() || options_.duplicates == Duplicates::sum) {
      buckets_.weights = Buffer<double>(arcs);
    }
  }

  void write(std::size_t begin, std::size_t end) {
    std::uint64_t* const cursors = cursors_[begin / chunk_size_].data();
    std::uint16_t* const sources = buckets_.sources.data();
    NodeId* const targets = buckets_.targets.data();
    double* const arc_weights = buckets_.weights.empty() ? nullptr : buckets_.weights.data();
    const std::span<const double> weights = weights_;
    const unsigned shift = buckets_.shift;
    const NodeId mask = (NodeId{1} << shift) - 1;
    input_.visit(begin, end, [=](std::size_t index, Edge edge) {
      if (edge.source == edge.target) return;
      const bool marked = Input::is_matrix && edge.source > edge.target;
      const auto write_arc = [&](NodeId source, NodeId target) {
        const std::uint64_t arc = cursors[source >> shift]++;
        sources[arc] =
            static_cast<std::uint16_t>((source & mask) | (marked ? Buckets::below_diagonal : 0U));
        targets[arc] = target;
        if (arc_weights != nullptr) arc_weights[arc] = weights.empty() ? 1 : weights[index];
      };
      write_arc(edge.source, edge.target);
      write_arc(edge.target, edge.source);
    });
  }

  Input input_;
  std::span<const double> weights_;
  const BuildOptions& options_;
  Buckets buckets_;
  std::size_t bucket_count_;
  std::size_t chunk_size_;
  std::vector<std::vector<std::uint64_t>> cursors_;  // For each chunk and bucket.
};

template <typename Input>
CsrArrays build_rows(NodeId node_count, Input input, std::span<const double> weights,
                     const BuildOptions& options) {
  return finish_rows(Distributor<Input>(node_count, input, weights, options).run(), options);
}

bool has_finished_rows(const CsrView& csr, const std::stop_token& stop) {
  try {
    check_rows(csr, stop);
    return true;
  } catch (const InputError&) {
    return false;
  }
}

}  // namespace

Graph Graph::from_edges(NodeId node_count, std::span<const Edge> edges,
                        std::span<const double> weights, const BuildOptions& options) {
  check_weight_count(weights, edges.size());
  return GraphAccess::adopt(build_rows(node_count, EdgeListInput{edges}, weights, options));
}

Graph Graph::from_ids(std::span<const std::uint64_t> sources,
                      std::span<const std::uint64_t> targets, std::span<const double> weights,
                      const BuildOptions& options) {
  if (sources.size() != targets.size()) {
    throw InputError("there are " + std::to_string(sources.size()) + " sources, but " +
                     std::to_string(targets.size()) + " targets");
  }
  check_weight_count(weights, sources.size());
  // A fault is named by the caller's ids, which the builder does not know.
  for_each_index(weights.size(), options.stop, [&](std::size_t index) {
    if (!std::isfinite(weights[index]))
      throw_bad_edge(index, sources[index], targets[index], not_finite);
  });
  Buffer<Edge> edges(sources.size());
  std::vector<std::uint64_t> ids = number_ids(
      edges,
      [&](std::size_t index) {
        return IdPair{sources[index], targets[index]};
      },
      options.stop);
  CsrArrays rows;
  try {
    rows = build_rows(static_cast<NodeId>(ids.size()), EdgeListInput{edges}, weights, options);
  } catch (const BadRepeat& repeat) {
    throw BadRepeat(ids[repeat.one], ids[repeat.other], repeat.fault);
  }
  rows.ids = std::move(ids);
  return GraphAccess::adopt(std::move(rows));
}

Graph Graph::from_csr(std::span<const std::uint64_t> offsets, std::span<const NodeId> neighbors,
                      std::span<const double> weights, const BuildOptions& options) {
  const CsrView csr{offsets, neighbors, weights};
  check_shape(csr, options.stop);
  const bool gains_weights = weights.empty() && options.duplicates == Duplicates::sum;
  if (gains_weights || !has_finished_rows(csr, options.stop)) {
    return GraphAccess::adopt(
        build_rows(static_cast<NodeId>(offsets.size() - 1), MatrixInput{csr}, weights, options));
  }
  CsrArrays copy;
  copy.offsets = copy_to_buffer(offsets, options.stop);
  copy.neighbors = copy_to_buffer(neighbors, options.stop);
  copy.weights = copy_to_buffer(weights, options.stop);
  return GraphAccess::adopt(std::move(copy));
}

}  // namespace pottsbp
