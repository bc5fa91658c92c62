#pragma once

#include <cstdint>

#include "hierarchy/level.hpp"

namespace pottsbp {

// Moves nodes to neighbours' groups while that raises
//
//   (weight inside groups) - resolution · Σ_groups mass² / 2,
//
// which is the Potts energy over J for resolution = -J'/J. Labels are below the count of all
// nodes, and anchored nodes stay. Parallel, and in deterministic mode
// the result does not depend on the thread count.
void move_nodes(const Level& level, double resolution, std::uint64_t seed, Labels& labels,
                const std::stop_token& stop);

// Each node in a group of its own, but for those that join_bound_pieces() joins.
Labels separate_nodes(const Level& level);

// move_nodes() from separate_nodes().
Labels group_nodes(const Level& level, double resolution, std::uint64_t seed,
                   const std::stop_token& stop);

}  // namespace pottsbp
