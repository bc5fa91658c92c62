// Moves on hard labels, for dense and sparse rows. BP moves nodes one at a time, which can cut a
// group apart, leave two that belong together, or leave one that should be two.
#pragma once

#include <cstdint>
#include <optional>

#include "hierarchy/partition.hpp"
#include "solver/instance.hpp"

namespace pottsbp {

// Into what the groups are cut before mergers put them together again.
enum class Cut : bool { into_connected_pieces, into_modules };

// A partition near `labels` whose hard labels have clearly more evidence, if this finds one.
std::optional<Partition> regroup_labels(const Instance& instance, const Labels& labels, Cut cut,
                                        std::uint64_t seed);

}  // namespace pottsbp
