#pragma once

#include <cstdint>
#include <stop_token>

#include "hierarchy/partition.hpp"

namespace pottsbp {

struct LimitedSizes {
  Labels labels;
  Labels parts;  // They refine the new labels too.
};

// Splits each group of more than `max_size` nodes into connected ones that are no larger, by
// average linkage. `parts` refines `labels`, and those of its groups that fit stay whole. All
// labels are below the node count.
LimitedSizes limit_sizes(const Level& base, const Labels& labels, const Labels& parts,
                         std::uint32_t max_size, const std::stop_token& stop);

// Joins each group of fewer than `min_size` nodes to the neighbour that it has the most weight to,
// or among equals to the smallest. The smallest groups go first, until none is left that has a
// neighbour with room below `max_size`. Returns labels without gaps. Not for shared graphs.
Labels join_small_groups(Partition partition, double min_size, double max_size,
                         const std::stop_token& stop);

}  // namespace pottsbp
