// Beliefs and evidence for a cut of the hierarchy. `searched` is the finding that the hierarchy was
// built around, and `base` the network's own level.
#pragma once

#include "detect/communities.hpp"
#include "hierarchy/level.hpp"

namespace pottsbp {

// Keeps the labels as they are. The beliefs are those of one sweep from them.
Grouping weigh_cut(const Instance& instance, const Level& base, Labels labels,
                   const Finding& searched);

// Lets BP move the borders. The groups keep their number, and connected ones stay connected.
Grouping refine_cut(const Instance& instance, const Level& base, Labels labels,
                    const Finding& searched);

}  // namespace pottsbp
