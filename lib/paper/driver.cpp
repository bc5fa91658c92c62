#include "paper/driver.hpp"

#include <algorithm>
#include <optional>
#include <string>
#include <utility>

#include "pottsbp/error.hpp"
#include "solver/paper_schedule.hpp"

namespace pottsbp {
namespace {

void check_room(const Instance& instance, std::uint32_t groups) {
  if (groups > kernel::max_width) {
    throw OptionError("the paper's schedule holds at most " + std::to_string(kernel::max_width) +
                      " communities, but needs " + std::to_string(groups) + " here");
  }
  const auto entries = static_cast<double>(instance.network.neighbors.size());
  instance.context.require_memory(16 * (groups + 1) * (entries + instance.network.nodes),
                                  "use the sweep schedule, lower q, or raise the memory limit");
}

Finding solve_on_schedule(const Instance& instance, const BlockModel& model) {
  const Request& request = instance.request;
  const auto groups = static_cast<std::uint32_t>(model.shares.size());
  check_room(instance, groups);
  RunPlan plan = plan_run(request, Phase::paper_schedule);
  if (instance.network.edges * groups < tuning::polish_below_lanes) {
    plan.tolerance = std::min(plan.tolerance, tuning::polish_tolerance);
  }
  std::uint64_t seed = request.seed;
  const auto solve_once = [&](const BlockModel& fixed) {
    RunState start{random_rows(instance, groups, paper_noise, seed), fixed, request.warm.empty()};
    for (NodeId node = 0; node < request.warm.size(); ++node) {
      if (request.warm[node] < groups) start.rows.set_certain(node, request.warm[node]);
    }
    Solution solution = run_paper_schedule(instance, std::move(start), plan, seed++);
    solution.record.start = request.warm.empty() ? Start::random : Start::warm;
    return solution;
  };
  const auto solve = [&](const BlockModel& fixed) {
    Solution best = solve_once(fixed);
    for (std::uint32_t restart = 0; restart < request.restarts; ++restart) {
      Solution other = solve_once(fixed);
      // Of forced splits, the faintest has the most evidence, but the firmest is the one asked for.
      const bool forced = !best.significant() && !other.significant();
      if (forced ? other.order > best.order : better_solution(other, best)) best = std::move(other);
    }
    return best;
  };
  Finding finding = judge(instance, solve(model));
  if (!finding.solution.faded() || request.j) return finding;
  return strengthen_couplings(instance, std::move(finding), solve);
}

}  // namespace

Finding follow_paper(const Instance& instance) {
  const Request& request = instance.request;
  std::optional<Finding> swept;
  if (!request.groups || !request.j || *request.groups <= 1 || instance.network.edges == 0) {
    swept = search(instance);
    const bool trivial = swept->solution.model.shares.empty();
    if (trivial || (!request.groups && !swept->chose_count)) return std::move(*swept);
  }
  BlockModel model =
      neutral_model(instance.network, swept ? swept->solution.rows.groups() : *request.groups);
  if (swept && !swept->solution.faded()) model.pooled = swept->solution.model.pooled;
  Finding finding = solve_on_schedule(instance, with_given_values(instance, std::move(model)));
  finding.chose_count = !request.groups;
  return finding;
}

}  // namespace pottsbp
