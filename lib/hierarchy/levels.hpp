// The nested partitions that a caller gets.
#pragma once

#include <cstddef>
#include <optional>
#include <stop_token>
#include <vector>

#include "hierarchy/partition.hpp"

namespace pottsbp {

struct Levels {
  Labels finest;                      // Of the nodes.
  std::vector<Labels> groups;         // For each level, coarsest first: that of each finest group.
  std::optional<Level> contracted{};  // The graph of the finest groups.

  [[nodiscard]] Labels labels_at(std::size_t level, const std::stop_token& stop) const;
  // The level that has this many groups.
  [[nodiscard]] std::size_t level_with(std::uint32_t count) const;
};

// `given` are labels of the nodes, each coarser than the one before and than `finest`, or the same.
// They all become levels. Between and above them, levels are cuts by average linkage: where the
// heights leave a wide gap, and wherever the count would otherwise more than double.
Levels build_levels(Partition finest, const std::vector<const Labels*>& given,
                    const std::stop_token& stop);

// `parts` after changes that make it refine `labels`. A node that is apart from most of its part
// joins a neighbour's part, or else forms a new one.
Labels nest_within(const Network& network, Labels parts, const Labels& labels,
                   const std::stop_token& stop);

}  // namespace pottsbp
