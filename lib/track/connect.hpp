// Communities stay connected: a piece that has lost its last edge to the rest becomes one itself.
#pragma once

#include <span>

#include "track/workspace.hpp"

namespace pottsbp::track {

// `ends` has a node of every piece into which a community may have fallen. Only the ancestors of
// `leaf` are looked at, or with no_slot all communities, from `finest` up.
// The search goes out from all ends at once, so its time follows the smaller pieces, or else the
// way round.
void cut_off_pieces(Workspace& work, std::span<const NodeId> ends, Slot leaf, Depth finest);

// After these nodes have left the ancestors of `leaf`.
void cut_off_pieces_behind(Workspace& work, std::span<const NodeId> nodes, Slot leaf, Depth finest);

}  // namespace pottsbp::track
