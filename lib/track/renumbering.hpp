#pragma once

#include <span>
#include <vector>

#include "track/workspace.hpp"

namespace pottsbp::track {

// Gives each community its number at the end of a batch, and says what has changed.
//
// A number passes from an old community to a present one if each shares more nodes with the other
// than with any third, and those are at least half of either. The others get the next unused
// numbers, the largest first. Nodes whose number at the shown level is another than before are
// added to those that were reconsidered.
std::vector<Change> renumber(Workspace& work, std::span<CommunityId> next_numbers);

}  // namespace pottsbp::track
