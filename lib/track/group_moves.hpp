// What a community does as a whole: it joins another, goes to another parent, or falls apart into
// sets of its children.
#pragma once

#include <span>

#include "track/workspace.hpp"

namespace pottsbp::track {

// Makes the mergers and changes of parent that the worn communities of a level clearly gain by.
void move_worn_groups(Workspace& work, Depth depth);

// Both take communities of the shown level, and return whether they have joined any: those below
// the least size, and the smallest while there are more than the options allow.
bool join_small_communities(Workspace& work, std::vector<Slot> slots);
bool join_surplus_communities(Workspace& work, std::vector<Slot> slots);

// Parts a community where average linkage of its children ends clearly below its resolution.
void split_by_children(Workspace& work, Slot slot);

// Takes these communities for right, whatever a move would gain.
void accept_groups(Workspace& work, std::span<const Slot> slots);

}  // namespace pottsbp::track
