#include "graph/buckets.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <numeric>
#include <span>
#include <string>
#include <utility>

#include "graph/counting.hpp"
#include "graph/mirror_image.hpp"
#include "machine/parallel.hpp"
#include "pottsbp/error.hpp"

namespace pottsbp {
namespace {

constexpr std::uint32_t source_mask = Buckets::below_diagonal - 1U;
constexpr unsigned max_digit_bits = 12;

struct PlainArc {
  static constexpr bool weighted = false;
  static constexpr double weight = 1;
  NodeId target;
  std::uint32_t source;
};

struct WeightedArc {
  static constexpr bool weighted = true;
  NodeId target;
  std::uint32_t source;
  double weight;
};

// A stable counting sort into `spare`, which then changes places with `arcs`. Returns where the
// arcs of each key end.
template <typename Arc, typename Key>
std::vector<std::uint64_t> sort_by_key(std::span<Arc>& arcs, std::span<Arc>& spare,
                                       std::size_t key_count, Key key) {
  std::vector<std::uint64_t> next(key_count + 1);
  const auto arc_at = [from = arcs.data()](std::size_t index) { return from[index]; };
  advance_cursors(0, arcs.size(), next.data() + 1, arc_at, key, [](Arc, std::uint64_t) {});
  std::partial_sum(next.begin(), next.end(), next.begin());
  advance_cursors(0, arcs.size(), next.data(), arc_at, key,
                  [to = spare.data()](Arc arc, std::uint64_t place) { to[place] = arc; });
  std::swap(arcs, spare);
  return next;
}

// A radix sort has no branches to mispredict and takes hubs in its stride; a bucket fits the cache.
template <typename Arc>
void sort_by_target(std::span<Arc>& arcs, std::span<Arc>& spare, NodeId node_count,
                    const std::stop_token& stop) {
  const auto bits = static_cast<unsigned>(std::bit_width(node_count - 1));
  const auto digit_bits =
      static_cast<unsigned>(block_count(bits, block_count(bits, max_digit_bits)));
  const NodeId mask = (NodeId{1} << digit_bits) - 1;
  for (unsigned shift = 0; shift < bits; shift += digit_bits) {
    if (stop.stop_requested()) throw Cancelled();
    sort_by_key(arcs, spare, mask + 1, [=](Arc arc) { return arc.target >> shift & mask; });
  }
}

template <typename Arc>
std::vector<double> sorted_weights(std::span<const Arc> arcs) {
  std::vector<double> weights;
  weights.reserve(arcs.size());
  for (const Arc& arc : arcs) weights.push_back(arc.weight);
  std::sort(weights.begin(), weights.end());
  return weights;
}

// A matrix is read row by row, so the entries above the diagonal come first.
template <typename Arc>
std::span<const Arc> without_mirror_images(std::span<const Arc> run) {
  const std::size_t half = run.size() / 2;
  const bool halves = run.size() % 2 == 0 && run[half - 1].source != run[half].source;
  if (!halves) return run;
  const bool alike = half == 1 ? same_weight(run[0].weight, run[1].weight)
                               : std::ranges::equal(sorted_weights(run.first(half)),
                                                    sorted_weights(run.last(half)), same_weight);
  return alike ? run.first(half) : run;
}

// Both rows of an edge see its repeats in the same order, so they get the same weight.
template <typename Arc>
double merged_weight(std::span<const Arc> run, NodeId node, Duplicates rule) {
  double weight = run[0].weight;
  for (const Arc& arc : run.subspan(1)) {
    switch (rule) {
      case Duplicates::automatic:
      case Duplicates::sum:
        weight += arc.weight;
        break;
      case Duplicates::first:
        break;
      case Duplicates::min:
        weight = std::min(weight, arc.weight);
        break;
      case Duplicates::max:
        weight = std::max(weight, arc.weight);
        break;
      case Duplicates::error:
        throw BadRepeat(node, arc.target, " is given more than once");
    }
  }
  if (!std::isfinite(weight)) {
    throw BadRepeat(node, run[0].target, " is repeated, and the sum of its weights overflows");
  }
  return weight;
}

struct BucketTally {
  std::uint64_t kept = 0;
  std::uint64_t repeats = 0;
};

// Turns one bucket into rows, which it leaves at the start of the bucket's own space.
template <typename Arc>
class BucketSorter {
 public:
  BucketSorter(Buckets& buckets, std::size_t bucket, const BuildOptions& options)
      : buckets_(buckets),
        options_(options),
        first_node_(static_cast<NodeId>(bucket << buckets.shift)),
        row_count_(std::min(NodeId{1} << buckets.shift, buckets.node_count - first_node_)),
        first_arc_(buckets.first_arc[bucket]),
        scratch_(2 * (buckets.first_arc[bucket + 1] - first_arc_)),
        arcs_(scratch_.data(), scratch_.size() / 2),
        spare_(scratch_.data() + arcs_.size(), arcs_.size()) {}

  BucketTally run(std::uint64_t* offsets) {
    load();
    if (!rows_ascend()) sort_by_target(arcs_, spare_, buckets_.node_count, options_.stop);
    const auto row_of = [](Arc arc) { return arc.source & source_mask; };
    return store(sort_by_key(arcs_, spare_, row_count_, row_of), offsets);
  }

 private:
  void load() {
    const std::uint16_t* const sources = buckets_.sources.data() + first_arc_;
    const NodeId* const targets = buckets_.targets.data() + first_arc_;
    const std::span<Arc> arcs = arcs_;
    for (std::size_t index = 0; index < arcs.size(); ++index) {
      arcs[index].target = targets[index];
      arcs[index].source = sources[index];
      if constexpr (Arc::weighted) arcs[index].weight = buckets_.weights[first_arc_ + index];
    }
  }

  // They do when the edges were sorted, as in many files.
  [[nodiscard]] bool rows_ascend() const {
    std::vector<NodeId> last_target(row_count_);
    return std::all_of(arcs_.begin(), arcs_.end(), [&](Arc arc) {
      return std::exchange(last_target[arc.source & source_mask], arc.target) <= arc.target;
    });
  }

  BucketTally store(const std::vector<std::uint64_t>& row_ends, std::uint64_t* offsets) {
    NodeId* const targets = buckets_.targets.data() + first_arc_;
    BucketTally tally;
    const Arc* arc = arcs_.data();
    for (NodeId row = 0; row < row_count_; ++row) {
      offsets[first_node_ + row] = first_arc_ + tally.kept;
      for (const Arc* const row_end = arcs_.data() + row_ends[row]; arc != row_end;) {
        const Arc* const first = arc++;
        while (arc != row_end && arc->target == first->target) ++arc;
        [[maybe_unused]] double weight = first->weight;
        if (arc - first > 1) {
          const std::span<const Arc> run = without_mirror_images(std::span(first, arc));
          weight = merged_weight(run, first_node_ + row, options_.duplicates);
          tally.repeats += run.size() - 1;
        }
        if constexpr (Arc::weighted) buckets_.weights[first_arc_ + tally.kept] = weight;
        targets[tally.kept++] = first->target;
      }
    }
    return tally;
  }

  Buckets& buckets_;
  const BuildOptions& options_;
  NodeId first_node_;
  NodeId row_count_;
  std::uint64_t first_arc_;
  Buffer<Arc> scratch_;
  std::span<Arc> arcs_;
  std::span<Arc> spare_;
};

// Closes the gaps that merging left at the end of each bucket.
template <typename T>
Buffer<T> pack_rows(Buffer<T> values, std::span<const std::uint64_t> from,
                    std::span<const std::uint64_t> to, const std::stop_token& stop) {
  if (values.empty() || values.size() == to.back()) return values;
  Buffer<T> packed(to.back());
  run_tasks(to.size() - 1, stop, [&](std::size_t bucket) {
    std::copy_n(values.data() + from[bucket], to[bucket + 1] - to[bucket],
                packed.data() + to[bucket]);
  });
  return packed;
}

}  // namespace

CsrArrays finish_rows(Buckets buckets, const BuildOptions& options) {
  CsrArrays csr{.offsets = Buffer<std::uint64_t>(std::size_t{buckets.node_count} + 1),
                .self_loops_dropped = buckets.self_loops};
  std::vector<BucketTally> tallies(buckets.first_arc.size() - 1);
  run_tasks(tallies.size(), options.stop, [&](std::size_t bucket) {
    tallies[bucket] =
        buckets.weights.empty()
            ? BucketSorter<PlainArc>(buckets, bucket, options).run(csr.offsets.data())
            : BucketSorter<WeightedArc>(buckets, bucket, options).run(csr.offsets.data());
  });
  buckets.sources = {};

  const std::vector<std::uint64_t>& from = buckets.first_arc;
  std::vector<std::uint64_t> to{0};
  std::uint64_t repeated_arcs = 0;
  for (const BucketTally& tally : tallies) {
    to.push_back(to.back() + tally.kept);
    repeated_arcs += tally.repeats;
  }
  csr.duplicates_merged = repeated_arcs / 2;
  csr.neighbors = pack_rows(std::move(buckets.targets), from, to, options.stop);
  csr.weights = pack_rows(std::move(buckets.weights), from, to, options.stop);
  csr.offsets[buckets.node_count] = to.back();
  if (to.back() != from.back()) {
    for_each_index(buckets.node_count, options.stop, [&](std::size_t node) {
      csr.offsets[node] -= from[node >> buckets.shift] - to[node >> buckets.shift];
    });
  }
  return csr;
}

}  // namespace pottsbp
