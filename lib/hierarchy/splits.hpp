#pragma once

#include <cstdint>
#include <stop_token>

#include "hierarchy/level.hpp"

namespace pottsbp {

// Splits the groups whose parts have more evidence than the whole. The parts are those with the
// highest modularity within the group alone, after mergers by evidence. The labels, given and
// returned, are below the node count. Takes about as long as local moving on the edges inside.
Labels split_groups(const Level& level, const Labels& labels, std::uint64_t seed,
                    const std::stop_token& stop);

}  // namespace pottsbp
