#pragma once

#include <span>
#include <vector>

#include "track/searches.hpp"
#include "track/workspace.hpp"

namespace pottsbp::track {

// Changes the graph, and lets the communities follow. Their numbers are left to renumber().
// If it throws, the graph and the communities are as they were.
void follow_edits(Workspace& work, std::vector<Edit> edits, NodeId new_nodes,
                  std::span<const NodeId> dropped, LazyWorkers& workers);

}  // namespace pottsbp::track
