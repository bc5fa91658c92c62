#include "hierarchy/size_limit.hpp"

#include <algorithm>
#include <utility>
#include <vector>

#include "hierarchy/families.hpp"
#include "hierarchy/linkage.hpp"

namespace pottsbp {
namespace {

// The label of each node whose group is too large, and no_group for the others.
Labels too_large(Labels labels, std::uint32_t max_size, Peers& peers) {
  std::vector<NodeId> sizes(label_bound(labels, peers));
  for (const CommunityId group : labels) ++sizes[group];
  peers.sum(sizes);
  for (CommunityId& group : labels) group = sizes[group] > max_size ? group : no_group;
  return labels;
}

Labels join_within(const Level& level, const Labels& families, std::uint32_t max_size,
                   const std::stop_token& stop) {
  return apply_joins(level.node_count(),
                     link_nodes(level, {families, static_cast<double>(max_size)}, stop));
}

// Takes `replacements` for the nodes that have a family, and `labels` for the others.
Labels overlay(Labels labels, const Labels& families, const Labels& replacements, Peers& peers,
               const std::stop_token& stop) {
  const std::uint32_t bound = label_bound(labels, peers);
  for (std::size_t node = 0; node < labels.size(); ++node) {
    if (families[node] != no_group) labels[node] = bound + replacements[node];
  }
  close_gaps(labels, label_bound(labels, peers), stop, peers);
  return labels;
}

Labels split_large_parts(const Level& base, const Labels& parts, std::uint32_t max_size,
                         const std::stop_token& stop) {
  const Labels large = too_large(parts, max_size, base.node_peers());
  const Families families(base, large, stop);
  const Labels joined =
      families.bring_home(join_within(families.level(), families.labels(), max_size, stop));
  return overlay(parts, large, joined, base.node_peers(), stop);
}

// A group that has grown in this round waits for the next, in which its links are known.
std::vector<Join> round_of_small_joins(const Level& level, double min_size, double max_size) {
  Labels order = separate_labels(level.node_count());
  std::ranges::stable_sort(order, {}, [&](NodeId group) { return level.summary[group].size; });
  GrowingGroups grown(level);
  std::vector<Join> joins;
  for (const NodeId group : order) {
    const GroupSums& sums = level.summary[group];
    if (sums.size >= min_size || grown.size_of(group) > sums.size) continue;
    NodeId best = no_group;
    std::pair<float, double> best_rank{0, 0};
    for (std::uint64_t edge = level.offsets[group]; edge < level.offsets[group + 1]; ++edge) {
      const double size = grown.size_of(level.neighbors[edge]);
      const std::pair rank(level.weight(edge), -size);
      if (rank <= best_rank || sums.size + size > max_size) continue;
      best = level.neighbors[edge];
      best_rank = rank;
    }
    if (best != no_group) grown.join(joins.emplace_back(Join{best, group, 0}));
  }
  return joins;
}

}  // namespace

Labels join_small_groups(Partition partition, double min_size, double max_size,
                         const std::stop_token& stop) {
  Labels heirs = separate_labels(partition.count());
  Level& level = partition.groups;
  for (std::vector<Join> joins;
       !(joins = round_of_small_joins(level, min_size, max_size)).empty();) {
    const Labels joined = apply_joins(level.node_count(), joins);
    relabel(heirs, joined, stop);
    level = contract(level, joined, label_bound(joined), stop);
  }
  return relabeled(partition.labels, heirs, stop);
}

LimitedSizes limit_sizes(const Level& base, const Labels& labels, const Labels& parts,
                         std::uint32_t max_size, const std::stop_token& stop) {
  Partition units = make_partition(base, split_large_parts(base, parts, max_size, stop), stop);
  const Labels large_groups = too_large(labels, max_size, base.node_peers());
  Labels joined = units.labels;
  relabel(joined, join_within(units.groups, units.per_group(large_groups), max_size, stop), stop);
  return {overlay(labels, large_groups, joined, base.node_peers(), stop), std::move(units.labels)};
}

}  // namespace pottsbp
