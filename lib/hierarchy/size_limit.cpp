#include "hierarchy/size_limit.hpp"

#include <utility>
#include <vector>

#include "hierarchy/linkage.hpp"
#include "hierarchy/partition.hpp"

namespace pottsbp {
namespace {

// The label of each node whose group is too large, and no_group for the others.
Labels too_large(Labels labels, std::uint32_t max_size) {
  std::vector<NodeId> sizes(labels.size());
  for (const CommunityId group : labels) ++sizes[group];
  for (CommunityId& group : labels) group = sizes[group] > max_size ? group : no_group;
  return labels;
}

Labels join_within(const Level& level, const Labels& families, std::uint32_t max_size,
                   const std::stop_token& stop) {
  return apply_joins(level.node_count(),
                     link_nodes(level, {families, static_cast<double>(max_size)}, stop));
}

// Takes `replacements` for the nodes that have a family, and `labels` for the others.
Labels overlay(Labels labels, const Labels& families, const Labels& replacements) {
  Labels numbers(labels.size(), no_group);
  Labels new_numbers(labels.size(), no_group);
  CommunityId next = 0;
  for (std::size_t node = 0; node < labels.size(); ++node) {
    CommunityId& number =
        families[node] == no_group ? numbers[labels[node]] : new_numbers[replacements[node]];
    if (number == no_group) number = next++;
    labels[node] = number;
  }
  return labels;
}

}  // namespace

LimitedSizes limit_sizes(const Level& base, const Labels& labels, const Labels& parts,
                         std::uint32_t max_size, const std::stop_token& stop) {
  const Labels large_parts = too_large(parts, max_size);
  Partition units = make_partition(
      base, overlay(parts, large_parts, join_within(base, large_parts, max_size, stop)), stop);
  const Labels large_groups = too_large(labels, max_size);
  Labels joined = units.labels;
  relabel(joined, join_within(units.groups, units.per_group(large_groups), max_size, stop), stop);
  return {overlay(labels, large_groups, joined), std::move(units.labels)};
}

}  // namespace pottsbp
