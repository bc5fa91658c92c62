#include "search/verdict.hpp"

#include <algorithm>
#include <utility>

#include "search/hubs.hpp"
#include "search/starts.hpp"

namespace pottsbp {
namespace {

Finding without_structure(const Instance& instance, const RaceResult& raced) {
  if (instance.request.pins.groups >= 2) {
    Request pinned = instance.request;
    pinned.groups = pinned.pins.groups;
    return search({instance.context, pinned, instance.network});
  }
  Finding finding{undecided(instance, 1)};
  // A run that the caller cut short may yet have found something.
  if (raced.cut_short) finding.solution.record = *raced.cut_short;
  finding.plan = raced.plan;
  return finding;
}

}  // namespace

Solution undecided(const Instance& instance, std::uint32_t groups) {
  const Request& request = instance.request;
  // Beyond what dense rows hold, the groups that no pin names are left out.
  const bool dense = request.pins.groups <= kernel::max_width;
  if (dense) groups = std::min(groups, kernel::max_width);
  BeliefRows rows =
      dense ? BeliefRows::dense(instance, groups) : BeliefRows::sparse(instance, groups);
  instance.context.for_each_task([&](std::size_t /*task*/, NodeId first, NodeId last) {
    for (NodeId node = first; node < last; ++node) {
      rows.set_certain(node, 0);
      if (!dense) continue;
      for (std::uint32_t group = 0; group < groups; ++group) {
        rows.row(node)[group] =
            request.shares.empty() ? 1 : static_cast<float>(request.shares[group]) + belief_floor;
      }
      rows.normalize(node);
    }
  });
  apply_pins(instance, rows);
  return {
      .rows = std::move(rows),
      .model = {{request.j.value_or(0), request.repulsion.value_or(0)}, {}},
      .record = {.converged = true, .damping = request.damping.value_or(tuning::default_damping)}};
}

Finding judge(const Instance& instance, Solution solution) {
  double evidence = solution.evidence;
  const Request& request = instance.request;
  const bool learned = request.learns_couplings() && request.schedule == Schedule::sweep;
  if (!learned && !solution.symmetric()) {
    BlockModel model = fit_one_j(instance.network, solution.summary, solution.model.pooled.j);
    const Solution copy = run(instance, {solution.rows.copy(instance), std::move(model)},
                              {.phase = Phase::testing_significance,
                               .learning = {},
                               .tolerance = Options().tolerance,
                               .max_sweeps = tuning::significance_sweeps});
    evidence = copy.record.oscillating ? std::min(evidence, copy.evidence) : copy.evidence;
  }
  return {std::move(solution), evidence};
}

Finding search(const Instance& instance, Resumption resumption, double to_beat) {
  const Request& request = instance.request;
  if (instance.network.edges == 0 || request.most_groups() <= 1) {
    return {undecided(instance, request.groups.value_or(std::max(request.pins.groups, 1U)))};
  }
  if (request.groups.value_or(2) <= tuning::dense_limit) {
    require_dense_memory(instance, request.groups.value_or(2));
  }
  RaceResult raced = race(instance, std::move(resumption), to_beat);
  if (!raced.best) return without_structure(instance, raced);
  Finding finding = judge(instance, std::move(*raced.best));
  if (finding.structure() && request.leaves_groups_open()) {
    const double spurious = evidence_from_hubs(instance, finding.solution);
    if (finding.evidence <= spurious) finding.evidence -= spurious;
  }
  finding.plan = raced.plan;
  finding.first_rung = std::move(raced.first_rung);
  if (request.groups) return finding;
  if (!finding.structure()) return without_structure(instance, raced);
  finding.chose_count = true;
  return finding;
}

Finding strengthen_couplings(const Instance& instance, Finding finding,
                             const std::function<Solution(const BlockModel&)>& solve) {
  const double before = finding.solution.model.pooled.j;
  BlockModel model = neutral_model(instance.network, finding.solution.rows.groups());
  Couplings& couplings = model.pooled;
  // On paths all nodes swing together, unless a strong repulsion holds the groups' sizes. From
  // noise, a repulsion that acts within a few nodes would freeze the beliefs into short runs.
  if (instance.network.branching < tuning::path_branching &&
      instance.request.schedule == Schedule::sweep) {
    couplings.repulsion = std::max(couplings.repulsion, tuning::path_repulsion);
  }
  for (int attempt = 0;
       attempt < tuning::most_strengthenings && finding.solution.order < tuning::held_split_order;
       ++attempt) {
    const double j = std::min<double>(tuning::strengthening * couplings.j, max_coupling);
    couplings = {j, couplings.repulsion * j / couplings.j};
    finding.solution = solve(with_given_values(instance, model));
  }
  // Forced couplings can make noise look like structure, so they never raise the evidence.
  finding.evidence = std::min(finding.evidence, finding.solution.evidence);
  finding.forced = true;
  instance.context.notes.add(note::CouplingsRaised{before, couplings.j});
  return finding;
}

}  // namespace pottsbp
