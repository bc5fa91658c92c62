// Lock-free union-find with the sampling idea of Afforest: two edges of each node usually join most
// of a large piece, whose nodes then need not read their other edges. A root is always the smallest
// id of its tree, so the result does not depend on the order of the unions.

#include "graph/components.hpp"

#include <algorithm>
#include <atomic>
#include <bit>
#include <cstdint>
#include <utility>

#include "graph/rows.hpp"
#include "machine/parallel.hpp"

namespace pottsbp {
namespace {

class PieceFinder {
 public:
  PieceFinder(const CsrView& rows, std::size_t node_count, std::span<const CommunityId> labels)
      : offsets_(rows.offsets),
        neighbors_(rows.neighbors),
        weights_(rows.weights),
        labels_(labels),
        parents_(Array<NodeId>::unwritten(node_count)),
        large_piece_(labels.empty() ? 1 : std::bit_ceil(node_count / nodes_per_slot + 1), none) {}

  PartialPieces run(const MaySkip& may_skip, const std::stop_token& stop) && {
    const auto flatten = [&] {
      for_each_index(parents_.size(), stop, [&](std::size_t node) { point_at_root(node); });
    };
    for_each_index(parents_.size(), stop,
                   [&](std::size_t node) { hook(static_cast<NodeId>(node)); });
    flatten();
    for_each_index(offsets_.size() - 1, stop,
                   [&](std::size_t node) { join_last_edge(static_cast<NodeId>(node)); });
    flatten();
    elect_large_pieces(stop);
    if (may_skip) {
      for (NodeId& piece : large_piece_) {
        if (piece != none && !may_skip(label(piece))) piece = none;
      }
    }
    for_each_row(offsets_, stop, [&](NodeId node) { join_all_edges(node); });
    flatten();
    if (!may_skip) large_piece_.clear();
    std::erase(large_piece_, none);
    return {std::move(parents_), std::move(large_piece_)};
  }

 private:
  static constexpr std::size_t nodes_per_slot = 16;
  static constexpr std::size_t voter_stride = 7;
  static constexpr std::size_t first_voters = 1024;
  static constexpr NodeId none = ~NodeId{0};
  static constexpr auto relaxed = std::memory_order_relaxed;

  std::atomic_ref<NodeId> parent(std::size_t node) { return std::atomic_ref(parents_[node]); }
  [[nodiscard]] CommunityId label(NodeId node) const { return labels_.empty() ? 0 : labels_[node]; }

  [[nodiscard]] std::size_t slot_of(NodeId node) const {
    return label(node) & (large_piece_.size() - 1);
  }

  [[nodiscard]] bool connects(NodeId node, std::uint64_t entry) const {
    return (weights_.empty() || weights_[entry] > 0) && label(node) == label(neighbors_[entry]);
  }

  // Halves the path. A slow thread may put back an older parent, which is still an ancestor.
  NodeId find_root(NodeId node) {
    for (;;) {
      const NodeId above = parent(node).load(relaxed);
      const NodeId higher = parent(above).load(relaxed);
      if (above == higher) return above;
      parent(node).store(higher, relaxed);
      node = higher;
    }
  }

  void point_at_root(std::size_t node) {
    // Halving could overwrite the root that another thread has just written.
    NodeId root = parent(parent(node).load(relaxed)).load(relaxed);
    for (NodeId above = 0; (above = parent(root).load(relaxed)) != root;) root = above;
    parent(node).store(root, relaxed);
  }

  void join(NodeId a, NodeId b) {
    for (;;) {
      a = find_root(a);
      b = find_root(b);
      if (a == b) return;
      NodeId larger = std::max(a, b);
      if (parent(larger).compare_exchange_strong(larger, std::min(a, b), relaxed)) return;
    }
  }

  // Rows are sorted, so the first neighbour that connects is the lowest.
  void hook(NodeId node) {
    parents_[node] = node;
    if (std::size_t{node} + 1 >= offsets_.size()) return;
    for (std::uint64_t entry = offsets_[node]; entry < offsets_[node + 1]; ++entry) {
      if (!connects(node, entry)) continue;
      parents_[node] = std::min(node, neighbors_[entry]);
      return;
    }
  }

  void join_last_edge(NodeId node) {
    for (std::uint64_t entry = offsets_[node + 1]; entry-- > offsets_[node];) {
      if (!connects(node, entry)) continue;
      join(node, neighbors_[entry]);
      break;
    }
    // A node without a row may come first in one, and has a higher number, so hook() left it out.
    if (offsets_.size() > parents_.size()) return;
    for (std::uint64_t entry = offsets_[node];
         entry < offsets_[node + 1] && neighbors_[entry] > node; ++entry) {
      if (connects(node, entry)) return join(node, neighbors_[entry]);
    }
  }

  // Labels share slots, so each has at most one large piece. A small sample finds those of the
  // largest labels by a majority vote. Any other slot goes to the first that asks.
  void elect_large_pieces(const std::stop_token& stop) {
    const std::size_t rows = offsets_.size() - 1;
    std::vector<int> lead(std::min(large_piece_.size(), first_voters));
    for (std::size_t node = 0; node < rows; node += rows / first_voters + 3) {
      const std::size_t slot = slot_of(static_cast<NodeId>(node));
      int& votes = lead[slot % lead.size()];
      large_piece_[slot] =
          votes <= 0 || large_piece_[slot] == none ? parents_[node] : large_piece_[slot];
      votes = std::max(votes + (large_piece_[slot] == parents_[node] ? 1 : -1), 0);
    }
    for_each_index(labels_.empty() ? 0 : rows / voter_stride, stop, [&](std::size_t voter) {
      const auto node = static_cast<NodeId>(voter * voter_stride);
      const std::atomic_ref piece(large_piece_[slot_of(node)]);
      if (piece.load(relaxed) == none) piece.store(parents_[node], relaxed);
    });
  }

  void join_all_edges(NodeId node) {
    const NodeId large = large_piece_[slot_of(node)];
    if (parent(node).load(relaxed) == large) return;
    // Where no node of this label is skipped, each edge can be left to its higher end.
    const bool all_have_rows = offsets_.size() > parents_.size();
    const bool lower_only = all_have_rows && (large == none || label(large) != label(node));
    for (std::uint64_t entry = offsets_[node]; entry < offsets_[node + 1]; ++entry) {
      if (lower_only && neighbors_[entry] > node) return;
      if (connects(node, entry)) join(node, neighbors_[entry]);
    }
  }

  std::span<const std::uint64_t> offsets_;
  std::span<const NodeId> neighbors_;
  std::span<const double> weights_;
  std::span<const CommunityId> labels_;
  Array<NodeId> parents_;
  Array<NodeId> large_piece_;
};

}  // namespace

PartialPieces partial_components(const CsrView& rows, std::size_t node_count,
                                 std::span<const CommunityId> labels, const MaySkip& may_skip,
                                 const std::stop_token& stop) {
  return PieceFinder(rows, node_count, labels).run(may_skip, stop);
}

}  // namespace pottsbp
