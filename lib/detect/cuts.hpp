// Beliefs and figures for a cut of the tree. `searched` is the lead of the answer that the tree was
// grown from.
#pragma once

#include "detect/answer.hpp"
#include "hierarchy/partition.hpp"

namespace pottsbp {

// Keeps the labels as they are. The beliefs are those of one sweep from them.
Grouping weigh_cut(const Instance& instance, Partition cut, const Region& searched);

// Lets BP move the borders. The groups keep their number, and connected ones stay connected.
Grouping refine_cut(const Instance& instance, Partition cut, const Region& searched);

// Keeps the labels, as weigh_cut() does, but lets the beliefs around them settle.
Grouping hold_cut(const Instance& instance, Partition cut, const Region& searched);

}  // namespace pottsbp
