#include "mpi/share.hpp"

#include <algorithm>
#include <functional>
#include <numeric>
#include <utility>

#include "core/context.hpp"

namespace pottsbp::mpi {
namespace {

using Round = std::uint8_t;

std::vector<Round> rounds_of_nodes(std::span<const std::uint64_t> offsets) {
  const std::vector<NodeId> first_node = cut_tasks(offsets, Extent::shared_graph);
  std::vector<Round> rounds(offsets.size() - 1);
  for (std::size_t task = 0; task + 1 < first_node.size(); ++task) {
    std::fill(rounds.begin() + first_node[task], rounds.begin() + first_node[task + 1],
              static_cast<Round>(task % shared_rounds));
  }
  return rounds;
}

// Item i of `rounds` is the round of node_of(i).
template <typename NodeOf>
BoundaryLists list_by_round(const ItemsByRank<Round>& rounds, const NodeOf& node_of) {
  const std::size_t ranks = rounds.first.size() - 1;
  BoundaryLists lists{std::vector<std::uint64_t>(shared_rounds * ranks + 1),
                      std::vector<NodeId>(rounds.items.size())};
  for (std::size_t rank = 0; rank < ranks; ++rank) {
    for (const Round round : rounds.of(rank)) ++lists.first[round * ranks + rank + 1];
  }
  std::partial_sum(lists.first.begin(), lists.first.end(), lists.first.begin());
  std::vector<std::uint64_t> next = lists.first;
  for (std::size_t rank = 0; rank < ranks; ++rank) {
    for (std::uint64_t item = rounds.first[rank]; item < rounds.first[rank + 1]; ++item) {
      lists.nodes[next[rounds.items[item] * ranks + rank]++] = node_of(item);
    }
  }
  return lists;
}

// Tells the ghosts' owners who wants them, and returns the own nodes that each rank wants.
ItemsByRank<NodeId> order_ghosts(Communicator& comm, const GraphShare& share,
                                 std::vector<GlobalId> ghost_ids) {
  const ItemsByRank<GlobalId> wanted = comm.exchange(
      ItemsByRank<GlobalId>{share.owners.cut(ghost_ids, std::identity()), std::move(ghost_ids)});
  ItemsByRank<NodeId> nodes{wanted.first, {}};
  nodes.items.reserve(wanted.items.size());
  for (std::size_t rank = 0; rank < comm.size(); ++rank) {
    NodeId node = 0;
    for (const GlobalId id : wanted.of(rank)) {
      while (share.ids.at(node) != id) ++node;
      nodes.items.push_back(node);
    }
  }
  return nodes;
}

void add_up_shares(Communicator& comm, GraphShare& share) {
  struct Counts {
    std::uint64_t nodes, entries, weights, sent, received;
  };
  const Counts own{share.ids.size(), share.rows.neighbors.size(), share.rows.weights.size(),
                   share.boundary.sent.nodes.size(), share.boundary.received.nodes.size()};
  std::uint64_t entries = 0;
  for (const Counts& counts : comm.gather(own)) {
    if (share.positions.first.size() == comm.rank()) share.first_entry = entries;
    share.positions.first.push_back(share.node_count);
    share.node_count += counts.nodes;
    entries += counts.entries;
    share.boundary.longest = std::max(share.boundary.longest, counts.sent + counts.received);
    share.weighted |= counts.weights > 0;
  }
  share.edge_count = entries / 2;
  share.first_position = share.positions.first[comm.rank()];
}

}  // namespace

GraphShare::GraphShare(Communicator& comm, Owners id_owners, CsrArrays own_rows,
                       std::vector<GlobalId> own_ids, std::vector<GlobalId> ghost_ids)
    : owners(std::move(id_owners)), rows(std::move(own_rows)), ids(std::move(own_ids)) {
  lower_ghosts = static_cast<NodeId>(owners.cut(ghost_ids, std::identity())[comm.rank()]);
  ItemsByRank<NodeId> wanted = order_ghosts(comm, *this, std::move(ghost_ids));
  const std::vector<Round> round_of = rounds_of_nodes(rows.offsets);
  ItemsByRank<Round> rounds{wanted.first, {}};
  for (const NodeId node : wanted.items) rounds.items.push_back(round_of[node]);
  boundary.sent = list_by_round(rounds, [&](std::uint64_t item) { return wanted.items[item]; });
  boundary.received = list_by_round(comm.exchange(rounds), [&](std::uint64_t ghost) {
    return static_cast<NodeId>(own_count() + ghost);
  });
  add_up_shares(comm, *this);
  if (node_count > Sharing::most_positions) return;
  for (NodeId& node : wanted.items) node += static_cast<NodeId>(first_position);
  ghost_positions = comm.exchange(wanted).items;
}

Adjacency GraphShare::adjacency(Peers& peers) const {
  return {rows.offsets,
          rows.neighbors,
          rows.weights,
          {.peers = &peers,
           .boundary = &boundary,
           .owners = &positions,
           .ghost_positions = ghost_positions,
           .own_nodes = own_count(),
           .ghosts = static_cast<NodeId>(boundary.received.nodes.size()),
           .lower_ghosts = lower_ghosts,
           .first_position = first_position,
           .all_nodes = node_count,
           .first_entry = first_entry,
           .all_entries = 2 * edge_count}};
}

std::optional<NodeId> GraphShare::find_own(GlobalId id) const {
  const auto found = std::lower_bound(ids.begin(), ids.end(), id);
  if (found == ids.end() || *found != id) return std::nullopt;
  return static_cast<NodeId>(found - ids.begin());
}

}  // namespace pottsbp::mpi
