#include "hierarchy/tree.hpp"

#include <algorithm>
#include <optional>
#include <utility>

namespace pottsbp {

Labels Tree::nodes_after(std::size_t made, const std::stop_token& stop) const {
  Labels labels = leaves.labels;
  relabel(labels, leaves_after(made), stop);
  return labels;
}

std::vector<Root> roots_of(const Level& level, std::span<const Join> joins) {
  const Labels labels = apply_joins(level.node_count(), joins);
  std::vector<Root> roots(level.node_count() - joins.size());
  for (NodeId node = 0; node < labels.size(); ++node) {
    Root& root = roots[labels[node]];
    const double size = level.sums_of(node).size;
    root.size += size;
    if (root.node == no_group || size > level.sums_of(root.node).size) root.node = node;
  }
  std::sort(roots.begin(), roots.end());
  return roots;
}

std::vector<Join> joins_within(const Level& level, const Labels& labels,
                               const std::stop_token& stop) {
  const std::uint32_t bound = label_bound(labels);
  const std::size_t needed = labels.size() - count_distinct(labels);
  if (needed == 0) return {};
  std::vector<Join> joins = link_nodes(level, {.families = labels}, stop);
  if (joins.size() == needed) return joins;
  const std::vector<Root> roots = roots_of(level, joins);
  Labels hosts(bound, no_group);
  for (auto root = roots.rbegin(); root != roots.rend(); ++root) {
    NodeId& host = hosts[labels[root->node]];
    if (host != no_group) joins.push_back({host, root->node, 0});
    if (host == no_group) host = root->node;
  }
  return joins;
}

Tree grow_tree(Partition leaves, const std::vector<Labels>& stages, const std::stop_token& stop,
               const std::optional<std::vector<Join>>& above) {
  Tree tree{std::move(leaves)};
  const Level& finest = tree.leaves.groups;
  // The groups of the last stage, and the largest leaf of each.
  std::optional<Level> top;
  Labels largest = separate_labels(finest.node_count());
  const auto append = [&](const std::vector<Join>& joins) {
    for (const Join& join : joins)
      tree.joins.push_back({largest[join.one], largest[join.other], join.height});
  };
  for (const Labels& stage : stages) {
    Labels families = largest;
    relabel(families, stage, stop);
    const std::uint32_t count = close_gaps(families, label_bound(families), stop);
    if (count < families.size()) {
      append(joins_within(top ? *top : finest, families, stop));
      top = contract(top ? *top : finest, families, count, stop);
      Labels next(count, no_group);
      for (std::size_t group = 0; group < families.size(); ++group) {
        NodeId& leaf = next[families[group]];
        if (leaf == no_group || finest.summary[largest[group]].size > finest.summary[leaf].size)
          leaf = largest[group];
      }
      largest = std::move(next);
    }
    tree.stages.push_back(tree.joins.size());
  }
  append(above ? *above : link_to_roots(top ? *top : finest, stop));
  return tree;
}

}  // namespace pottsbp
