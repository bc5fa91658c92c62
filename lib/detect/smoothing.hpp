#pragma once

#include "solver/run.hpp"

namespace pottsbp {

// Groups with their own densities sort the nodes of a clustered graph by degree too: the core of a
// community is one group, and its rim another. Such groups keep few of their edges inside. Each of
// their nodes goes where a walk of two steps ends most often, beyond that group's share of the
// graph. Returns whether any first choice has changed.
bool smooth_beliefs(const Instance& instance, Solution& solution);

}  // namespace pottsbp
