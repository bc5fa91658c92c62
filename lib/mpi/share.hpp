#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "core/adjacency.hpp"
#include "core/owners.hpp"
#include "graph/graph_access.hpp"
#include "mpi/communicator.hpp"
#include "pottsbp/mpi.hpp"

namespace pottsbp::mpi {

// One rank's share of a graph: the rows of its own nodes. Their other neighbours are its ghosts,
// which are numbered after them.
struct GraphShare {
  // All ranks make theirs together. Both lists of ids ascend.
  GraphShare(Communicator& comm, Owners id_owners, CsrArrays own_rows,
             std::vector<GlobalId> own_ids, std::vector<GlobalId> ghost_ids);

  [[nodiscard]] NodeId own_count() const { return static_cast<NodeId>(ids.size()); }
  [[nodiscard]] Adjacency adjacency(Peers& peers) const;
  [[nodiscard]] std::optional<NodeId> find_own(GlobalId id) const;

  Owners owners;
  CsrArrays rows;
  std::vector<GlobalId> ids;
  Boundary boundary;

  // A node's position is its place among all nodes, whatever the number of ranks.
  Owners positions;
  std::uint64_t first_position = 0;
  std::uint64_t first_entry = 0;
  std::vector<NodeId> ghost_positions;  // Empty unless Sharing::has_positions().
  NodeId lower_ghosts = 0;

  // Of the whole graph.
  std::uint64_t node_count = 0;
  std::uint64_t edge_count = 0;
  std::uint64_t merged_repeats = 0;
  bool weighted = false;
};

}  // namespace pottsbp::mpi
