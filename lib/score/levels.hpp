#pragma once

#include <span>
#include <vector>

#include "pottsbp/graph.hpp"

namespace pottsbp {

struct LevelScore {
  double modularity = 0;
  double edges_inside = 0;
};

// Scores nested partitions in one pass over the edges. `finest` has a group for each node, and each
// of `levels`, coarsest first, has a number without gaps for each of those groups.
std::vector<LevelScore> score_levels(const Graph& graph, std::span<const CommunityId> finest,
                                     std::span<const std::vector<CommunityId>> levels,
                                     double resolution = 1);

}  // namespace pottsbp
