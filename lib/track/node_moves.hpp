#pragma once

#include <span>

#include "track/workspace.hpp"

namespace pottsbp::track {

// Moves each worn node to the community that now suits it clearly better, and then looks at its
// neighbours. Those from `first_new` on go wherever they gain most.
void move_worn_nodes(Workspace& work, NodeId first_new);

// Takes the present places of these nodes for right, whatever a move would gain.
void accept_nodes(Workspace& work, std::span<const NodeId> nodes);

}  // namespace pottsbp::track
