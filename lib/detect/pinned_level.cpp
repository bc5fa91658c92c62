#include "detect/pinned_level.hpp"

#include <utility>

#include "detect/natural_level.hpp"
#include "search/starts.hpp"

namespace pottsbp {
namespace {

// Each node's natural community, or no_group where that is one group of the search.
Labels tiled_communities(const Search& search, const Request& free) {
  Context& context = search.context;
  const Notes notes = context.notes;
  context.work = 0;
  Network network(context, search.network.adjacency, ModelChoice::of(free));
  Answer answer = search_components({context, free, network});
  keep_smooth_regions_whole(answer, 0, context.stop);
  context.notes = notes;
  Labels groups = relabeled(answer.leaves, answer.groups, context.stop);
  const std::uint32_t count =
      close_gaps(groups, label_bound(groups, context.peers), context.stop, context.peers);
  std::vector<std::uint8_t> seen(answer.bound);
  Labels tiled(answer.bound, no_group);
  for (const CommunityId community : value_per_part(groups, count, answer.labels, context.peers)) {
    if (std::exchange(seen[community], 1) != 0) tiled[community] = community;
  }
  return relabeled(answer.labels, tiled, context.stop);
}

}  // namespace

Answer natural_level_with_pins(const Search& search, Grouping grouping) {
  const Instance instance{search.context, search.request, search.network, grouping.finding.plan};
  const std::stop_token& stop = search.context.stop;
  Request free = search.request;
  free.pins = {};
  free.starts_warm = false;
  free.warm.clear();
  free.numbers.clear();
  if (!searches_locally(free, search.network.sharing()) || !grouping.finding.structure())
    return answer_from(instance, std::move(grouping));
  const Labels families = majority_labels(
      grouping.labels, grouping.bound, tiled_communities(search, free), stop, search.context.peers);
  const Level groups = contract(Level::of(search.network, search.request.pins.labels),
                                grouping.labels, grouping.bound, stop);
  const std::vector<Join> joins = link_nodes(groups, {.families = families}, stop);
  if (joins.empty()) return answer_from(instance, std::move(grouping));
  // The pinned groups come first, and so keep their numbers.
  const Labels heirs = apply_joins(grouping.bound, joins);
  grouping.bound = label_bound(heirs);
  relabel(grouping.labels, heirs, stop);
  BeliefRows& rows = grouping.finding.solution.rows;
  rows = join_groups(instance, rows, grouping.labels, heirs, grouping.bound);
  grouping.disconnected =
      count_disconnected(search.network.adjacency, grouping.labels, grouping.bound, stop);
  Answer answer = answer_from(instance, std::move(grouping));
  Figures& figures = answer.regions[0].figures;
  const Figures of_labels =
      with_fit_of(search.network, contract(groups, heirs, answer.bound, stop).summary, figures);
  if (of_labels.evidence > 0) figures = of_labels;
  return answer;
}

}  // namespace pottsbp
