// Beliefs and evidence for a cut of the hierarchy. `searched` is the finding that the hierarchy was
// built around.
#pragma once

#include "detect/communities.hpp"
#include "hierarchy/partition.hpp"

namespace pottsbp {

// Keeps the labels as they are. The beliefs are those of one sweep from them.
Grouping weigh_cut(const Instance& instance, Partition cut, const Finding& searched);

// Lets BP move the borders. The groups keep their number, and connected ones stay connected.
Grouping refine_cut(const Instance& instance, Partition cut, const Finding& searched);

}  // namespace pottsbp
