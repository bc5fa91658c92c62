#pragma once

#include <cstdint>
#include <optional>

#include "core/context.hpp"
#include "hierarchy/partition.hpp"

namespace pottsbp {

struct MultilevelGoal {
  // Aims at this many groups, in place of the number with the most evidence.
  std::optional<std::uint32_t> groups{};
  // Keeps to this -J'/J.
  std::optional<double> resolution{};
};

// Local moving and contraction, as in the Louvain method, but at a resolution that falls from
// level to level. That gives a ladder of ever coarser partitions; the goal picks a rung, and the
// levels below it refine it.
Partition multilevel_partition(Context& context, const Level& base, const MultilevelGoal& goal,
                               std::uint64_t seed);

// An upper estimate of its working memory.
double multilevel_bytes(const Network& network);

}  // namespace pottsbp
