#pragma once

#include <cstdint>

#include "solver/run.hpp"

namespace pottsbp {

// The one loop of moves: it proposes to merge, split or detach groups, refines the result by BP,
// and keeps it if the evidence rises. Unless q is given, the number of groups may rise or fall.
// `before` is the evidence of the start that led to the solution.
Solution improve(const Instance& instance, Solution solution, double before, std::uint64_t seed);

}  // namespace pottsbp
