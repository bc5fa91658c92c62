// From what the caller gives to the pairs of nodes that change.
#pragma once

#include <span>
#include <vector>

#include "pottsbp/tracker.hpp"
#include "track/changing_graph.hpp"

namespace pottsbp::track {

// Each pair once. Both throw InputError.
std::vector<Edit> edits_of(const ChangingGraph& graph, double typical_weight, const Batch& batch,
                           Duplicates duplicates);

struct Difference {
  std::vector<Edit> edits;
  std::vector<NodeId> ids;  // For each node of the new graph. Its new ones have the next free ids.
  std::vector<NodeId> dropped;
  NodeId new_nodes = 0;
};
Difference difference_to(const ChangingGraph& graph, double typical_weight, const Graph& next,
                         std::span<const NodeId> earlier_ids);

}  // namespace pottsbp::track
