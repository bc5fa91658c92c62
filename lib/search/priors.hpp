// Numbering groups as the caller's pins and group sizes want them.
#pragma once

#include <vector>

#include "solver/belief_rows.hpp"

namespace pottsbp {

// Gives each group that has no new number yet one that no pin has: the larger the group, the larger
// the given share that goes with its number.
void match_by_size(const Instance& instance, const std::vector<double>& sizes, Labels& new_group);

// The renumbering that puts the groups of `rows` where the pins and the given shares want them.
Labels match_to_priors(const Instance& instance, const BeliefRows& rows);

}  // namespace pottsbp
