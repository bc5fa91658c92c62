#pragma once

#include <span>
#include <vector>

#include "hierarchy/level.hpp"
#include "pottsbp/graph.hpp"

namespace pottsbp {

struct LevelScore {
  double modularity = 0;
  double edges_inside = 0;
};

// For each level, coarsest first: a number without gaps for each of the finest groups.
using NestedLevels = std::span<const Labels>;

// Scores nested partitions in one pass over the edges. `finest` has a group for each node.
std::vector<LevelScore> score_levels(const Adjacency& graph, std::span<const CommunityId> finest,
                                     NestedLevels levels, double resolution = 1);

// The same from the contraction of a graph without weights, which has far fewer edges.
std::vector<LevelScore> score_levels(const Level& finest, NestedLevels levels);

// For a loop over levels. Those with many groups take much memory, so few run at once.
std::size_t levels_per_task(std::size_t groups, std::size_t levels);

}  // namespace pottsbp
