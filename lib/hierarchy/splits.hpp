#pragma once

#include <cstdint>
#include <optional>
#include <stop_token>

#include "hierarchy/partition.hpp"

namespace pottsbp {

// Splits the groups whose parts have more evidence than the whole. The parts are those with the
// highest modularity within the group alone, after mergers by evidence. The labels, given and
// returned, are below the node count. Takes about as long as local moving on the edges inside.
Labels split_groups(const Level& level, const Labels& labels, std::uint64_t seed,
                    const std::stop_token& stop);

// The same parts, where they have evidence within their group as a graph of its own. So a group is
// split even if its parts are linked far more than other groups are, as the classes of one school
// year. `base` is the network's own level. Only the `chosen` groups are tried. Empty when none is
// split.
std::optional<Partition> find_subgroups(const Level& base, const Partition& partition,
                                        const Partition& first_rung,
                                        std::span<const std::uint8_t> chosen, std::uint64_t seed,
                                        const std::stop_token& stop);

}  // namespace pottsbp
