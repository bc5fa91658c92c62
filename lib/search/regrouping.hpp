// Moves on hard labels, for dense and sparse rows. BP moves nodes one at a time, which can cut a
// group apart, leave two that belong together, or leave one that should be two.
#pragma once

#include <cstdint>
#include <optional>

#include "hierarchy/partition.hpp"
#include "solver/run.hpp"

namespace pottsbp {

// Into what the groups are cut before mergers put them together again.
enum class Cut : bool { into_connected_pieces, into_modules };

// A partition near the most probable labels that has clearly more evidence, if this finds one.
// Leaves the connected pieces with the solution.
std::optional<Partition> regroup_labels(const Instance& instance, Solution& solution, Cut cut,
                                        std::uint64_t seed);

}  // namespace pottsbp
