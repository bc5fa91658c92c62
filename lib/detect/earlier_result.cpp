#include "detect/earlier_result.hpp"

#include <algorithm>
#include <cmath>
#include <string>
#include <utility>

#include "pottsbp/error.hpp"
#include "score/levels.hpp"

namespace pottsbp {
namespace {

bool has_tree(const Hierarchy& hierarchy, std::uint32_t leaves) {
  const Hierarchy::Tree& tree = hierarchy.tree;
  const auto fits = [&](const auto& merger) { return std::max(merger.one, merger.other) < leaves; };
  return !tree.mergers.empty() && tree.to_groups <= tree.to_natural_level &&
         tree.to_natural_level <= tree.mergers.size() && tree.mergers.size() < leaves &&
         std::ranges::all_of(tree.mergers, fits);
}

// Without the joins by which small components came to share a community.
Tree tree_of(const Instance& instance, const Hierarchy& hierarchy) {
  const std::stop_token& stop = instance.context.stop;
  Partition leaves = make_partition(Level::of(instance.network, {}), hierarchy.finest_groups, stop);
  // A caller may have put the hierarchy together, and left out the tree.
  if (!has_tree(hierarchy, leaves.count())) {
    const Labels same = separate_labels(leaves.count());
    const bool has_level = hierarchy.level > 0 && hierarchy.level <= hierarchy.levels.size();
    Labels shown = has_level ? Labels(hierarchy.levels[hierarchy.level - 1].communities) : same;
    if (shown.size() != same.size()) shown = same;
    rank_labels(shown);
    return grow_tree(std::move(leaves), {same, shown}, stop);
  }
  const auto& [mergers, to_groups, to_natural_level] = hierarchy.tree;
  Tree tree{std::move(leaves), {}, {to_groups, to_natural_level}};
  for (const auto& [one, other, height] : mergers) {
    if (height > 0 || tree.joins.size() < to_natural_level)
      tree.joins.push_back({one, other, height});
  }
  return tree;
}

}  // namespace

void check_graph_of_result(const Adjacency& graph, const Hierarchy& hierarchy) {
  const Labels& leaves = hierarchy.finest_groups;
  const auto is_group = [&](CommunityId group) { return group < leaves.size(); };
  if (leaves.size() != graph.node_count() || !std::ranges::all_of(leaves, is_group)) {
    throw OptionError("the earlier result has no hierarchy for a graph of " +
                      std::to_string(graph.node_count()) + " nodes");
  }
  if (hierarchy.levels.empty() || leaves.empty()) return;
  // Hardly any change to a graph leaves the modularity of its finest groups as it was.
  Labels level = hierarchy.levels.back().communities;
  if (level.size() != label_bound(leaves))
    throw OptionError("the earlier result's levels are not those of its finest groups");
  rank_labels(level);
  const double modularity = score_levels(graph, leaves, {&level, 1})[0].modularity;
  if (std::abs(modularity - hierarchy.levels.back().modularity) > 1e-7) {
    throw OptionError(
        "the earlier result is that of another graph: its finest level has a modularity of " +
        std::to_string(hierarchy.levels.back().modularity) + " there, and of " +
        std::to_string(modularity) + " here");
  }
}

Choice choice_of_result(const Instance& instance, const Result& earlier) {
  check_graph_of_result(instance.network.adjacency, earlier.hierarchy);
  Choice choice{{}, tree_of(instance, earlier.hierarchy)};
  choice.made = choice.tree.stages[1];
  const bool whole = !earlier.hierarchy.levels.empty() &&
                     earlier.marginals.offsets.size() == earlier.labels.size() + 1 &&
                     earlier.labels.size() == instance.network.node_count();
  const bool natural = whole && earlier.community_count == choice.tree.leaves.count() - choice.made;
  Figures figures{
      .nodes = instance.network.nodes,
      .evidence = earlier.evidence,
      .free_energy = earlier.free_energy,
      .j = earlier.j,
      .j_prime = earlier.j_prime,
      .damping = earlier.statistics.damping,
      .plan = earlier.plan,
      .start = Start::warm,
      .model = earlier.model,
      .simd = instance.simd(1),
      .converged = earlier.status != Status::not_converged || earlier.statistics.residuals.empty(),
      .chose_count = true};
  Answer& shown = choice.shown;
  if (natural) {
    shown.labels = earlier.labels;
    shown.marginals = earlier.marginals;
    shown.disconnected = earlier.disconnected_communities;
    // Pins and warm starts leave gaps in the numbers.
    shown.bound = static_cast<std::uint32_t>(rank_labels(shown.marginals.communities).size());
    for (std::size_t node = 0; node < shown.labels.size(); ++node)
      shown.labels[node] = shown.marginals.communities.at(shown.marginals.offsets[node]);
  } else if (instance.network.edges > 0) {
    const Level& leaves = choice.tree.leaves.groups;
    const Partition level = make_partition(leaves, choice.tree.leaves_after(choice.made), {});
    figures.evidence = std::max(earlier.evidence, evidence_of(level.groups));
  }
  shown.regions = {{figures}};
  if (!figures.converged) shown.regions[0].residuals = {earlier.statistics.residuals.back()};
  return choice;
}

}  // namespace pottsbp
