#pragma once

#include <cstdint>
#include <optional>

#include "core/context.hpp"
#include "hierarchy/partition.hpp"

namespace pottsbp {

// Local moving and contraction, as in the Louvain method, but at a resolution that falls from
// level to level. That gives a ladder of ever coarser partitions; the evidence or `groups` picks a
// rung, and the levels below it refine it. Unless it is null, `first_rung` gets the finest groups,
// and their level where that is much smaller than the graph.
Partition multilevel_partition(Context& context, const Level& base,
                               std::optional<std::uint32_t> groups, std::uint64_t seed,
                               Partition* first_rung = nullptr);

// An upper estimate of its working memory.
double multilevel_bytes(const Network& network);

}  // namespace pottsbp
