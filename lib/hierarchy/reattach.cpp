#include "hierarchy/reattach.hpp"

#include <optional>
#include <utility>
#include <vector>

#include "core/lookup.hpp"
#include "core/pieces.hpp"

namespace pottsbp {
namespace {

// Takes the labels from the nodes that are cut off, and returns those.
Array<NodeId> find_cut_off(const Network& network, std::span<const std::uint8_t> pinned,
                           Labels& labels, const std::stop_token& stop) {
  const Labels pieces = connected_pieces(network.adjacency, &labels, stop);
  std::vector<Piece> list = list_pieces(network.sharing(), pieces, labels, pinned, stop);
  std::erase_if(list, [&](const Piece& piece) {
    return piece.largest || (piece.pinned && piece.group != no_group);
  });
  Array<NodeId> cut_off = nodes_of(network.sharing(), list, pieces, stop);
  for (const NodeId node : cut_off) labels[node] = no_group;
  return cut_off;
}

}  // namespace

bool reattach_pieces(const Network& network, const Labels* families,
                     std::span<const std::uint8_t> pinned, Labels& labels,
                     const std::stop_token& stop) {
  const Sharing& sharing = network.sharing();
  std::optional<Lookup> family_of;
  if (families != nullptr) family_of.emplace(*families, sharing, stop);
  const auto for_each_neighbor = [&](NodeId node, const auto& visit) {
    for (std::uint64_t edge = network.offsets[node]; edge < network.offsets[node + 1]; ++edge) {
      const NodeId other = network.neighbors[edge];
      const bool related = !family_of || (*family_of)[other] == (*family_of)[node];
      if (related && network.weight(edge) > 0) visit(other, network.weight(edge));
    }
  };
  Array<NodeId> cut_off = find_cut_off(network, pinned, labels, stop);
  if (!sharing.peers->any(!cut_off.empty())) return false;
  labels.resize(sharing.row_count());
  // Each node comes once at first, and once more if it is next to one that has joined since.
  std::vector<bool> waiting(labels.size());
  const auto spread_inward = [&](Array<NodeId> queue) {
    for (std::size_t next = 0; next < queue.size(); ++next) {
      const NodeId node = queue[next];
      float heaviest = 0;
      for_each_neighbor(node, [&](NodeId other, float weight) {
        if (labels[other] == no_group || weight <= heaviest) return;
        heaviest = weight;
        labels[node] = labels[other];
      });
      waiting[node] = labels[node] == no_group;
      if (waiting[node]) continue;
      for_each_neighbor(node, [&](NodeId other, float /*weight*/) {
        if (waiting[other]) queue.push_back(other);
        waiting[other] = false;
      });
    }
  };
  // What has joined on another process is a new rim.
  for (bool more = true; more;) {
    sharing.update_ghosts(labels.data());
    for (const NodeId node : cut_off) waiting[node] = false;
    spread_inward(cut_off);
    const std::size_t joined =
        std::erase_if(cut_off, [&](NodeId node) { return labels[node] != no_group; });
    more = !sharing.alone() && sharing.peers->any(joined > 0);
  }
  labels.resize(sharing.own_nodes);
  return true;
}

}  // namespace pottsbp
