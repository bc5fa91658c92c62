#include "core/sharing.hpp"

#include <utility>

#include "graph/rows.hpp"

namespace pottsbp {

std::optional<NodeId> Sharing::ghost_at(NodeId position, std::size_t& near) const {
  if (ghosts == 0) return std::nullopt;
  near = last_at_most(ghost_positions, position, ghost_positions[near] <= position ? near : 0);
  if (ghost_positions[near] != position) return std::nullopt;
  return static_cast<NodeId>(own_nodes + near);
}

void Sharing::pass_flags_to_owners(std::span<std::uint8_t> flags) const {
  if (alone()) return;
  const auto for_each_node = [&](const BoundaryLists& lists, std::size_t rank, const auto& visit) {
    for (std::size_t round = 0; round < shared_rounds; ++round) {
      for (const NodeId node : lists.list(round * peers->size() + rank)) visit(node);
    }
  };
  ItemsByRank<std::uint8_t> sent{{0}, {}};
  sent.items.reserve(ghosts);
  for (std::size_t rank = 0; rank < peers->size(); ++rank) {
    for_each_node(boundary->received, rank,
                  [&](NodeId ghost) { sent.items.push_back(std::exchange(flags[ghost], 0)); });
    sent.first.push_back(sent.items.size());
  }
  const std::vector<std::uint8_t> received = peers->exchange(sent).items;
  auto next = received.begin();
  for (std::size_t rank = 0; rank < peers->size(); ++rank) {
    for_each_node(boundary->sent, rank, [&](NodeId node) { flags[node] |= *next++; });
  }
}

}  // namespace pottsbp
