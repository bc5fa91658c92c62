#include "detect/cuts.hpp"

#include <algorithm>
#include <utility>
#include <vector>

#include "detect/smoothing.hpp"
#include "machine/parallel.hpp"
#include "search/starts.hpp"

namespace pottsbp {
namespace {

// The groups of `before` that have lost most of their nodes in `after`.
std::vector<bool> dissolved(const Context& context, const Labels& before, const Labels& after,
                            std::uint32_t groups) {
  // Of each group, the nodes that have left and those that have stayed.
  Array<NodeId> counts = count_by_key<NodeId>(
      before.size(), 2 * std::size_t{groups}, context.stop, [&](std::size_t node) {
        return 2 * std::size_t{before[node]} + (after[node] == before[node] ? 1 : 0);
      });
  context.peers.sum(counts);
  std::vector<bool> lost(groups);
  for (std::size_t group = 0; group < groups; ++group) {
    lost[group] = counts[2 * group + 1] <
                  tuning::dissolved_below * (counts[2 * group] + counts[2 * group + 1]);
  }
  return lost;
}

Finding finding_for(Solution solution, double evidence, const Region& searched) {
  solution.record.start = searched.figures.start;
  return {.solution = std::move(solution),
          .evidence = evidence,
          .chose_count = searched.figures.chose_count,
          .plan = searched.figures.plan};
}

RunState state_of_cut(const Instance& instance, Partition cut) {
  const Rows rows = rows_for_labels(instance, cut.count());
  return state_of(instance, std::move(cut), rows);
}

Grouping weigh_after(std::uint32_t sweeps, const Instance& instance, Partition cut,
                     const Region& searched) {
  RunState state = state_of_cut(instance, std::move(cut));
  Labels labels = state.hard.labels;
  const double of_labels = state.evidence.value_or(0);
  RunPlan plan = plan_run(instance.request, Phase::refining);
  plan.max_sweeps = std::min(plan.max_sweeps, sweeps);
  Solution solution = run(instance, std::move(state), plan);
  const Figures& figures = searched.figures;
  solution.record = {.converged = figures.converged,
                     .oscillating = figures.oscillating,
                     .damping = figures.damping,
                     .residuals = searched.residuals};
  // Each is a lower estimate, but beliefs that have left the labels say nothing about those.
  const std::vector<bool> lost =
      dissolved(instance.context, labels, most_probable_labels(instance, solution.rows),
                solution.rows.groups());
  const bool held = std::none_of(lost.begin(), lost.end(), std::identity());
  const double evidence = held ? std::max(of_labels, solution.evidence) : of_labels;
  return impose_labels(instance, finding_for(std::move(solution), evidence, searched),
                       std::move(labels));
}

}  // namespace

Grouping weigh_cut(const Instance& instance, Partition cut, const Region& searched) {
  return weigh_after(1, instance, std::move(cut), searched);
}

Grouping hold_cut(const Instance& instance, Partition cut, const Region& searched) {
  // The beliefs of a clustered graph would leave the labels, and are graded anyway.
  return weigh_after(instance.clustered() ? 1 : instance.request.max_sweeps, instance,
                     std::move(cut), searched);
}

Grouping refine_cut(const Instance& instance, Partition cut, const Region& searched) {
  RunState state = state_of_cut(instance, std::move(cut));
  const Labels labels = state.hard.labels;
  const std::uint32_t groups = state.rows.groups();
  const double of_labels = state.evidence.value_or(0);
  Solution solution = run(instance, std::move(state), plan_run(instance.request, Phase::refining));

  smooth_beliefs(instance, solution);
  Labels refined = most_probable_labels(instance, solution.rows);
  const std::vector<bool> restored = dissolved(instance.context, labels, refined, groups);
  for_each_index(labels.size(), instance.context.stop, [&](std::size_t node) {
    if (restored[labels[node]]) refined[node] = labels[node];
  });
  const Pieces pieces = connect_groups(instance, labels, refined);
  const std::vector<bool> lost = dissolved(instance.context, labels, refined, groups);
  if (std::any_of(lost.begin(), lost.end(), std::identity()) || !solution.trusted() ||
      solution.evidence < of_labels - tuning::real_gain(of_labels)) {
    const Level base = Level::of(instance.network, instance.request.pins.labels);
    return weigh_cut(instance,
                     make_partition(base, labels, solution.origin.get(), instance.context.stop),
                     searched);
  }
  const double evidence = solution.evidence;
  return impose_labels(instance, finding_for(std::move(solution), evidence, searched),
                       std::move(refined), pieces);
}

}  // namespace pottsbp
