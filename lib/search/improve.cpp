#include "search/improve.hpp"

#include <functional>
#include <optional>
#include <utility>
#include <vector>

#include "machine/random.hpp"
#include "search/regrouping.hpp"
#include "search/relabeling.hpp"
#include "search/starts.hpp"

namespace pottsbp {
namespace {

// Whether the last run raised the evidence or the number of groups by much.
enum class Trend : bool { level, rising };

// Gives the state to try, unless a closer look shows no promise.
using Move = std::function<std::optional<RunState>(std::uint64_t seed)>;

void add_regroupings(const Instance& instance, Solution& solution, Trend trend,
                     std::vector<Move>& moves) {
  const auto add = [&](Cut cut, bool optional) {
    moves.emplace_back([&, cut, optional](std::uint64_t seed) -> std::optional<RunState> {
      const double work = tuning::multilevel_work_per_edge * instance.network.edges;
      if (optional && !can_spare(instance, work)) return std::nullopt;
      std::optional<Partition> partition = regroup_labels(instance, solution, cut, seed);
      if (!partition) return std::nullopt;
      return state_of(instance, std::move(*partition), rows_like(solution));
    });
  };
  // What grew from noise on a large graph has no small pieces to mend, and relabeling splits it.
  // On a clustered one, mending them gains a few thousandths of the evidence.
  const bool from_noise = solution.record.start == Start::random;
  add(Cut::into_connected_pieces, from_noise || (instance.clustered() && trend == Trend::level));
  add(Cut::into_modules, from_noise || trend == Trend::level);
}

void add_relabelings(const Instance& instance, const Solution& solution, std::vector<Move>& moves) {
  // Under own densities a thin label is no fault, unless the count of groups was too low.
  if (solution.model.own && labels_apply(instance) && solution.record.start != Start::random)
    return;

  for (Relabeling& relabeling : propose_relabelings(instance, solution)) {
    moves.emplace_back([&, move = std::move(relabeling)](
                           std::uint64_t seed) -> std::optional<RunState> {
      if (instance.clustered() && !can_spare(instance, 0)) return std::nullopt;
      const std::size_t groups = solution.rows.groups() + move.splits.size() - move.mergers.size();
      require_dense_memory(instance, static_cast<std::uint32_t>(groups));
      return apply_relabeling(instance, solution, move, seed);
    });
  }
}

std::vector<Move> propose_moves(const Instance& instance, Solution& solution, Trend trend) {
  std::vector<Move> moves;
  if (solution.faded() || solution.model.pooled.j <= 0) return moves;
  if (!solution.rows.is_sparse()) add_relabelings(instance, solution, moves);
  if (labels_apply(instance)) add_regroupings(instance, solution, trend, moves);
  return moves;
}

// Returns whether a move was a real gain. One within rounding is the same state again.
bool make_move(const Instance& instance, Solution& solution, Trend trend, Random& seeds) {
  RunPlan plan = plan_run(instance.request, Phase::split_and_merge);
  // When q is free, having no groups is a rival too.
  if (!instance.request.groups) plan.rival = 0;
  if (solution.trusted()) plan.rival = tuning::move_rival * solution.evidence;
  for (const Move& move : propose_moves(instance, solution, trend)) {
    instance.context.report(Phase::split_and_merge);
    std::optional<RunState> state = move(seeds.next());
    if (!state) continue;
    Solution trial = refine(instance, std::move(*state), plan);
    const bool simpler = trial.rows.groups() < solution.rows.groups();
    if (!better_solution(trial, solution, simpler ? 0 : tuning::real_gain(solution.evidence)))
      continue;
    trial.record.start = solution.record.start;
    solution = std::move(trial);
    return true;
  }
  return false;
}

}  // namespace

Solution improve(const Instance& instance, Solution solution, double before, std::uint64_t seed) {
  Random seeds(seed);
  double groups_before = solution.rows.groups();
  for (int made = 0; made < tuning::most_moves; ++made) {
    const bool rising =
        solution.significant() && (solution.evidence > tuning::still_rising * before ||
                                   solution.rows.groups() > tuning::still_rising * groups_before);
    before = solution.evidence;
    groups_before = solution.rows.groups();
    if (!make_move(instance, solution, rising ? Trend::rising : Trend::level, seeds)) break;
  }
  return solution;
}

}  // namespace pottsbp
