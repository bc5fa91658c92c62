#include "detect/routes.hpp"

#include "detect/natural_level.hpp"
#include "detect/region.hpp"
#include "search/loops.hpp"
#include "search/starts.hpp"

namespace pottsbp {
namespace {

Answer search_locally(const Search& search, const Resumption& resumption) {
  Answer answer = search_components(search, resumption);
  keep_smooth_regions_whole(answer, 0, search.context.stop);
  // A component may hang together by edges that repel, which do not connect a community.
  const Network& network = search.network;
  if (network.weights.lowest < 0) {
    answer.disconnected =
        count_disconnected(network.adjacency, answer.labels, answer.bound, search.context.stop);
  }
  return answer;
}

// Whether all of the structure is that of one set of faint groups.
bool only_faint_groups(const Answer& answer) {
  const Figures& lead = answer.lead().figures;
  return lead.faint_and_planted && lead.evidence == answer.evidence();
}

}  // namespace

Answer search_graph(const Search& search, const Resumption& resumption) {
  const auto& [context, request, network, depth] = search;
  Request free = request;
  free.groups.reset();
  free.max_groups.reset();
  if (searches_locally(request, network.sharing()))
    return search_locally({context, free, network, depth}, resumption);
  // Where most weight repels, groups need not be connected, and so are no cut of a tree.
  if (request.groups.value_or(0) < 2 || !request.leaves_groups_open() || network.net_weight <= 0 ||
      !network.sharing().has_positions() ||
      (!network.like_a_forest() && locally_tree_like(network, request.seed, context.stop))) {
    return search_region(search, resumption);
  }
  const Notes notes = context.notes;
  const double work = context.work;
  Answer found = search_locally({context, free, network}, resumption);
  if (found.evidence() > 0 && (!only_faint_groups(found) ||
                               count_distinct(found.labels, context.peers) == *request.groups)) {
    return found;
  }
  // The search that is held to q begins as if there had been no other.
  context.notes = notes;
  context.work = work;
  context.spent.searches = 0;
  network = Network(context, network.adjacency, ModelChoice::of(request));
  if (resumption.narrow_to) resumption.narrow_to(std::nullopt);
  return search_region(search, resumption);
}

}  // namespace pottsbp
