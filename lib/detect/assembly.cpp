#include "detect/assembly.hpp"

#include <algorithm>
#include <string>
#include <utility>
#include <vector>

#include "core/pieces.hpp"
#include "detect/figures.hpp"
#include "detect/numbering.hpp"
#include "detect/sentences.hpp"
#include "hierarchy/levels.hpp"
#include "machine/parallel.hpp"
#include "pottsbp/error.hpp"
#include "score/levels.hpp"
#include "score/pairs.hpp"
#include "search/starts.hpp"

namespace pottsbp {
namespace {

Array<NodeId> sizes_of_communities(const Labels& community_of, const Array<NodeId>& group_sizes) {
  return count_by_key<NodeId>(
      community_of.size(), label_bound(community_of), {},
      [&](std::size_t group) { return community_of[group]; },
      [&](std::size_t group) { return group_sizes[group]; });
}

Hierarchy::Tree stored(const Tree& tree) {
  Hierarchy::Tree kept{
      {}, static_cast<std::uint32_t>(tree.stages[0]), static_cast<std::uint32_t>(tree.stages[1])};
  kept.mergers.reserve(tree.joins.size());
  for (const Join& join : tree.joins) kept.mergers.push_back({join.one, join.other, join.height});
  return kept;
}

// Fills in the hierarchy and the modularity of a result that has its labels.
PairCounts write_hierarchy(const Instance& instance, Tree tree, std::size_t made, Result& result) {
  const Adjacency& graph = instance.network.adjacency;
  const Sharing& sharing = graph.sharing;
  Peers& peers = *sharing.peers;
  const std::vector<std::size_t> cuts = choose_levels(tree, made);
  const auto shown = static_cast<std::size_t>(std::ranges::find(cuts, made) - cuts.begin());
  std::vector<Labels> levels(cuts.size());
  const std::size_t block = levels_per_task(tree.leaves.count(), cuts.size());
  for_each_index(cuts.size(), block, {},
                 [&](std::size_t level) { levels[level] = tree.leaves_after(cuts[level]); });
  Labels& finest = tree.leaves.labels;
  const std::vector<LevelScore> scores =
      labels_apply(instance) && !peers.any(!graph.weights.empty()) && sharing.all_entries > 0
          ? score_levels(tree.leaves.groups, levels)
          : score_levels(graph, finest, levels);
  result.hierarchy.tree = stored(tree);
  const auto groups = tree.leaves.count();
  const std::stop_token& stop = instance.context.stop;
  Array<NodeId> group_sizes = count_by_key<NodeId>(finest.size(), groups, stop,
                                                   [&](std::size_t node) { return finest[node]; });
  peers.sum(group_sizes);
  Labels first = first_nodes(finest, groups, stop);
  Labels labels_of_groups(groups);
  for_each_index(groups, stop, [&](std::size_t group) {
    if (first[group] != no_group) labels_of_groups[group] = result.labels[first[group]];
  });
  peers.maximize(labels_of_groups);
  const Labels order = in_order_of_nodes(sharing, first, stop);
  PairCounts counts{.edges_inside = scores[shown].edges_inside,
                    .pairs = static_cast<double>(pairs_among(sharing.all_nodes)),
                    .edges = static_cast<double>(sharing.all_entries) / 2};
  result.hierarchy.levels.resize(scores.size());
  for_each_index(scores.size(), block, {}, [&](std::size_t level) {
    Labels communities = std::move(levels[level]);
    const Array<NodeId> sizes = sizes_of_communities(communities, group_sizes);
    if (level == shown) {
      for (const NodeId size : sizes) {
        counts.pairs_inside += static_cast<double>(pairs_among(size));
      }
      communities = labels_of_groups;
    } else {
      relabel(communities, numbers_by_size(sizes, relabeled(order, communities, {})), {});
    }
    result.hierarchy.levels[level] = {
        to_vector(communities), static_cast<std::uint32_t>(sizes.size()), scores[level].modularity};
  });
  result.hierarchy.finest_groups = to_vector(finest);
  result.hierarchy.level = static_cast<std::uint32_t>(shown + 1);
  result.modularity = scores[shown].modularity;
  return counts;
}

}  // namespace

std::vector<CommunityId> Hierarchy::labels(std::uint32_t number) const {
  if (levels.empty() || number == 0 || (number > levels.size() && number != finest_level)) {
    throw OptionError("there is no level " + std::to_string(number) + "; the hierarchy has " +
                      std::to_string(levels.size()));
  }
  const Level& chosen = number == finest_level ? levels.back() : levels[number - 1];
  std::vector<CommunityId> result = finest_groups;
  for (CommunityId& label : result) label = chosen.communities.at(label);
  return result;
}

Result assemble(const Instance& instance, const Options& options, Choice choice) {
  Answer& shown = choice.shown;
  const std::stop_token& stop = instance.context.stop;
  const Figures& lead = shown.lead().figures;
  Result result;
  instance.context.report(Phase::results);
  result.labels = to_vector(shown.labels);
  result.marginals = std::move(shown.marginals);
  result.disconnected_communities = shown.disconnected;
  number_communities(instance, lead.chose_count, shown.bound, result);
  const PairCounts counts = write_hierarchy(instance, std::move(choice.tree), choice.made, result);
  resize_in_parallel(result.confidence, result.labels.size());
  for_each_index(result.labels.size(), stop, [&](std::size_t node) {
    result.confidence[node] = result.marginals.probabilities[result.marginals.offsets[node]];
  });
  write_figures(instance, options, choice, result);
  write_likelihood(options, counts, result);
  if (!instance.network.sharing().has_positions() && lead.chose_count && !options.max_q &&
      shown.bound >= tuning::dense_limit) {
    instance.context.notes.add(note::MoreGroupsPossible{tuning::dense_limit});
  }
  write_notes(instance.context.notes, result);
  result.statistics.phases = instance.context.phase_times();
  return result;
}

void explain_no_structure(const Adjacency& graph, std::uint64_t merged_repeats,
                          const std::stop_token& stop, Result& result) {
  if (result.status != Status::no_structure) return;
  Notes notes;
  note_causes_of_no_structure({.edges = graph.sharing.all_entries / 2,
                               .components = count_pieces(graph, nullptr, 1, stop)[0],
                               .merged_repeats = merged_repeats,
                               .weighted = graph.sharing.peers->any(!graph.weights.empty())},
                              notes);
  write_notes(notes, result);
}

}  // namespace pottsbp
