// The level of the tree that is shown when the caller asks for none.
#pragma once

#include "detect/answer.hpp"
#include "detect/division.hpp"
#include "hierarchy/linkage.hpp"

namespace pottsbp {

// Joins of a region's groups. A part that stays whole or will be searched becomes one community.
// Where the groups are `clustered` and only tile the main part, these join there too.
std::vector<Join> joins_to_natural_level(const Partition& groups, const Division& division,
                                         bool clustered, std::uint64_t seed,
                                         const std::stop_token& stop);

// Whether even the loosest cut between the groups runs through no valley.
bool is_smooth(const Partition& groups, std::uint64_t seed, const std::stop_token& stop);

// A smooth region is cut up when it is all there is to tell. Beside another of its kind it is one
// community, and so it is beside clustered parts with enough `tiled_edges`.
void keep_smooth_regions_whole(Answer& answer, double tiled_edges, const std::stop_token& stop);

}  // namespace pottsbp
