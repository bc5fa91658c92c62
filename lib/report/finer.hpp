// The groups of a finer level, drawn within the communities.
#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <vector>

#include "report/digest.hpp"
#include "report/discs.hpp"

namespace pottsbp::report {

struct FinerGroups {
  std::size_t level = 0;            // Its number.
  std::vector<CommunityId> labels;  // Empty when there is no finer level.

  // The finest level that has at most `most` groups, or else the next finer than the result's.
  static FinerGroups of(const Digest& digest, std::size_t most);
};

// Small rings inside the discs of the communities, with areas that follow the groups' sizes.
std::string rings_within(const Digest& digest, const FinerGroups& finer,
                         std::span<const Disc> discs);

// An outline around the nodes of each group that is less than its community.
std::string outlines(const Digest& digest, const FinerGroups& finer, std::span<const Point> points);

}  // namespace pottsbp::report
