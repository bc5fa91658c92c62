#pragma once

#include "solver/belief_rows.hpp"

namespace pottsbp {

// Lowers the beliefs that BP has overstated, and changes no node's first choice. A walk of two
// steps from a node either stays in its group, or else counts as a coin toss. The node's doubt is
// at least the chance of losing that toss, times `misfit`, and goes to a group nearby.
void grade_beliefs(const Instance& instance, double misfit, BeliefRows& rows);

}  // namespace pottsbp
