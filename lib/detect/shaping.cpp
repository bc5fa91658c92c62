#include "detect/shaping.hpp"

#include <algorithm>
#include <optional>
#include <utility>
#include <vector>

#include "hierarchy/ladder.hpp"
#include "machine/random.hpp"
#include "search/starts.hpp"
#include "solver/paper_schedule.hpp"

namespace pottsbp {
namespace {

RunPlan plan_without_learning(const Request& request, Phase phase) {
  RunPlan plan = plan_run(request, phase);
  plan.learning = Learning::nothing();
  return plan;
}

}  // namespace

Finding hold_split(const Instance& instance, Finding finding) {
  const Request& request = instance.request;
  if (!request.groups || request.j || !finding.solution.faded()) return finding;
  const Start kind = labels_apply(instance) ? Start::multilevel : Start::random;
  // On paths BP cannot move a border far, so the start decides; but runs are short there.
  const bool short_paths = instance.network.branching < tuning::path_branching &&
                           instance.network.edges < tuning::short_path_edges;
  std::vector<BeliefRows> starts(short_paths ? tuning::starts_on_paths : 1);
  Random seeds(request.seed, 1);
  for (BeliefRows& start : starts) {
    const std::uint64_t seed = seeds.next();
    start = kind == Start::random
                ? random_state(instance, *request.groups, seed).rows
                : state_of(instance, multilevel_partition(instance.context, base_level(instance),
                                                          request.groups, seed))
                      .rows;
  }
  const RunPlan plan = plan_without_learning(request, Phase::stronger_couplings);
  return strengthen_couplings(instance, std::move(finding), [&](const BlockModel& model) {
    std::optional<Solution> best;
    for (const BeliefRows& start : starts) {
      Solution solution = run(instance, {start.copy(instance), model}, plan);
      if (!best || better_solution(solution, *best)) best = std::move(solution);
    }
    best->record.start = kind;
    return std::move(*best);
  });
}

Finding polish(const Instance& instance, Finding finding) {
  const Request& request = instance.request;
  const Solution& rough = finding.solution;
  // The beliefs of a clustered graph are graded later, and need no precision.
  // Under pins, all nodes may rightly believe the same.
  const auto lost = [&](const Solution& run) { return run.faded() && request.pins.groups == 0; };
  if (rough.summary.empty() || !rough.record.converged || lost(rough) ||
      finding.plan == SearchPlan::clustered || request.tolerance <= tuning::polish_tolerance ||
      instance.network.edges * rough.rows.width() >= tuning::polish_below_lanes) {
    return finding;
  }
  RunPlan plan = plan_without_learning(request, Phase::polishing);
  plan.tolerance = tuning::polish_tolerance;
  Solution polished = run(instance, {rough.rows.copy(instance), rough.model}, plan);
  // A difference between the two copies of a message echoes along its edge for about e^J sweeps.
  // The paper's schedule keeps one copy, but is slow.
  if (!polished.record.converged && instance.network.edges < tuning::polish_on_schedule_edges &&
      instance.context.peers.alone() && !polished.rows.is_sparse() && !rough.model.own) {
    polished =
        run_paper_schedule(instance, {std::move(polished.rows), rough.model}, plan, request.seed);
  }
  if (lost(polished) || polished.record.residuals.back() >= request.tolerance ||
      polished.significant() != rough.significant()) {
    return finding;
  }
  if (finding.evidence == rough.evidence) finding.evidence = polished.evidence;
  polished.record = rough.record;
  finding.solution = std::move(polished);
  return finding;
}

}  // namespace pottsbp
