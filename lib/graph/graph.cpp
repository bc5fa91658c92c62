#include "pottsbp/graph.hpp"

#include <algorithm>
#include <utility>

#include "graph/csr_check.hpp"
#include "graph/graph_access.hpp"
#include "machine/tasks.hpp"

namespace pottsbp {

struct Graph::Storage {
  CsrView csr;  // Of the arrays below, or of the caller's.
  CsrArrays own{};
  std::shared_ptr<const void> widened_weights{};
};

Graph::Widened::Widened(std::span<const float> weights, const BuildOptions& options) {
  const auto copy = std::make_shared<Buffer<double>>(weights.size());
  for_each_index(weights.size(), options.stop,
                 [&](std::size_t index) { (*copy)[index] = weights[index]; });
  values = *copy;
  owner = copy;
}

// A graph without storage, new or moved from, has no nodes.
Graph::Graph() = default;

Graph::Graph(std::shared_ptr<const Storage> storage) : storage_(std::move(storage)) {}

Graph Graph::borrow_csr(std::span<const std::uint64_t> offsets, std::span<const NodeId> neighbors,
                        std::span<const double> weights, const BuildOptions& options) {
  const CsrView csr{offsets, neighbors, weights};
  check_shape(csr, options.stop);
  check_rows(csr, options.stop);
  return Graph(std::make_shared<const Storage>(Storage{csr}));
}

Graph Graph::borrow(std::span<const std::uint64_t> offsets, std::span<const NodeId> neighbors,
                    const Widened& weights, const BuildOptions& options) {
  const Graph checked = borrow_csr(offsets, neighbors, weights.values, options);
  return Graph(std::make_shared<const Storage>(
      Storage{.csr = checked.storage_->csr, .widened_weights = weights.owner}));
}

NodeId Graph::node_count() const noexcept { return static_cast<NodeId>(offsets().size() - 1); }

std::uint64_t Graph::edge_count() const noexcept { return neighbors().size() / 2; }

bool Graph::weighted() const noexcept { return !weights().empty(); }

std::span<const std::uint64_t> Graph::offsets() const noexcept {
  static constexpr std::uint64_t zero = 0;
  if (!storage_) return {&zero, 1};
  return storage_->csr.offsets;
}

std::span<const NodeId> Graph::neighbors() const noexcept {
  if (!storage_) return {};
  return storage_->csr.neighbors;
}

std::span<const double> Graph::weights() const noexcept {
  if (!storage_) return {};
  return storage_->csr.weights;
}

std::span<const std::uint64_t> Graph::ids() const noexcept {
  if (!storage_) return {};
  return storage_->own.ids;
}

std::optional<NodeId> Graph::node_of(std::uint64_t id) const noexcept {
  const std::span<const std::uint64_t> all = ids();
  const auto found = std::ranges::lower_bound(all, id);
  if (found == all.end() || *found != id) return std::nullopt;
  return static_cast<NodeId>(found - all.begin());
}

std::uint64_t Graph::self_loops_dropped() const noexcept {
  return storage_ ? storage_->own.self_loops_dropped : 0;
}

std::uint64_t Graph::duplicates_merged() const noexcept {
  return storage_ ? storage_->own.duplicates_merged : 0;
}

Graph GraphAccess::adopt(CsrArrays arrays) {
  const CsrView csr{arrays.offsets, arrays.neighbors, arrays.weights};
  return Graph(std::make_shared<const Graph::Storage>(Graph::Storage{csr, std::move(arrays)}));
}

void GraphAccess::validate(const CsrArrays& arrays, const std::stop_token& stop) {
  const CsrView csr{arrays.offsets, arrays.neighbors, arrays.weights};
  check_shape(csr, stop);
  check_rows(csr, stop);
}

}  // namespace pottsbp
