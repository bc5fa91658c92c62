#pragma once

#include <cstdint>

#include "solver/belief_rows.hpp"

namespace pottsbp {

// Turns rows whose first groups() - 1 values are a node's place in the patterns of count_groups()
// into beliefs. They lean toward the nearest centre of a k-means clustering of a sample, which
// spares BP the sweeps in which the patterns would grow again and find their groups.
void beliefs_from_patterns(const Instance& instance, std::uint64_t seed, BeliefRows& rows);

}  // namespace pottsbp
