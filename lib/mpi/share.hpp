#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "core/adjacency.hpp"
#include "graph/graph_access.hpp"
#include "mpi/owners.hpp"
#include "mpi/team.hpp"

namespace pottsbp::mpi {

// Local nodes by round and then by rank: list (round · ranks + rank) is [first[list],
// first[list + 1]). What one rank sends and the other receives are the same nodes, in one order.
struct BoundaryLists {
  std::vector<std::uint64_t> first;
  std::vector<NodeId> nodes;
};

// One rank's share of a graph: the rows of its own nodes. Their other neighbours are its ghosts,
// which are numbered after them.
struct GraphShare {
  // All ranks make theirs together. Both lists of ids ascend.
  GraphShare(Team& team, Owners id_owners, CsrArrays own_rows, std::vector<GlobalId> own_ids,
             std::vector<GlobalId> ghost_ids);

  [[nodiscard]] NodeId own_count() const { return static_cast<NodeId>(ids.size()); }
  [[nodiscard]] std::size_t row_count() const { return ids.size() + received.nodes.size(); }
  [[nodiscard]] Adjacency adjacency() const;
  [[nodiscard]] std::optional<NodeId> find_own(GlobalId id) const;

  Owners owners;
  CsrArrays rows;
  std::vector<GlobalId> ids;
  BoundaryLists sent;
  BoundaryLists received;

  // A node's position is its place among all nodes, whatever the number of ranks.
  Owners positions;
  std::uint64_t first_position = 0;

  // Of the whole graph.
  std::uint64_t node_count = 0;
  std::uint64_t edge_count = 0;
  std::uint64_t merged_repeats = 0;
  std::uint64_t ghost_count = 0;
  std::uint64_t longest_boundary = 0;  // The most rows that one rank sends and receives.
  bool weighted = false;
};

}  // namespace pottsbp::mpi
