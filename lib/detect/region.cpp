#include "detect/region.hpp"

#include <utility>

#include "detect/figures.hpp"
#include "detect/natural_level.hpp"
#include "detect/pinned_level.hpp"
#include "detect/region_answer.hpp"
#include "detect/shaping.hpp"
#include "detect/smoothing.hpp"
#include "hierarchy/ladder.hpp"
#include "paper/driver.hpp"
#include "search/challenge.hpp"
#include "search/starts.hpp"

namespace pottsbp {
namespace {

Finding find_groups(const Search& search, const Resumption& resumption) {
  const Instance instance = search.instance();
  if (search.request.schedule == Schedule::paper) return follow_paper(instance);
  Finding finding = pottsbp::search(instance, resumption);
  finding = challenge_with_plain_model(search.context, search.request, search.network,
                                       std::move(finding));
  return polish(instance, hold_split(instance, std::move(finding)));
}

// A split of noise may as well be connected. Where the beliefs swing, their labels are chance, and
// those of a multilevel start are better.
Grouping connect_forced_split(const Instance& instance, Grouping grouping) {
  const Request& request = instance.request;
  if (grouping.finding.solution.record.oscillating) {
    grouping.labels =
        multilevel_partition(instance.context, base_level(instance), request.groups, request.seed)
            .labels;
  }
  Labels labels = grouping.labels;
  const Pieces pieces = connect_groups(instance, grouping.labels, labels);
  return impose_labels(instance, std::move(grouping.finding), std::move(labels), pieces);
}

}  // namespace

Answer search_region(const Search& search, const Resumption& resumption) {
  const Request& request = search.request;
  Finding finding = find_groups(search, resumption);
  const Instance instance{search.context, request, search.network, finding.plan};
  search.context.spent.searches += 1;
  if (resumption.after_search && finding.structure())
    resumption.after_search(instance, finding.solution);
  note_adjustments(instance, finding.solution.record);

  const bool open = request.leaves_groups_open() && labels_apply(instance);
  if (!open || !finding.structure()) {
    search.context.report(Phase::results);
    Grouping grouping = settle_labels(instance, std::move(finding));
    if (open && request.groups && instance.network.nodes > 0)
      grouping = connect_forced_split(instance, std::move(grouping));
    if (request.pins.groups > 0) return natural_level_with_pins(search, std::move(grouping));
    return answer_from(instance, std::move(grouping));
  }
  search.context.report(Phase::subgroups);
  finding.regrouped = smooth_beliefs(instance, finding.solution);
  auto [answer, candidates, company] =
      answer_for_region(instance, settle_labels(instance, std::move(finding)), search.depth);
  if (!candidates.empty()) {
    search.context.report(Phase::preparing);
    search_inside(search, std::move(candidates), answer);
    keep_smooth_regions_whole(answer, company, search.context.stop);
  }
  if (answer.evidence() > 0 || request.groups) return std::move(answer);
  // Neither the parts nor what is inside them beat chance.
  return answer_from(instance, settle_labels(instance, {.solution = undecided(instance, 1),
                                                        .plan = instance.plan}));
}

}  // namespace pottsbp
