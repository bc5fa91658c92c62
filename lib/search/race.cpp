#include "search/race.hpp"

#include <algorithm>
#include <utility>

#include "hierarchy/ladder.hpp"
#include "hierarchy/misfit.hpp"
#include "hierarchy/parts.hpp"
#include "machine/random.hpp"
#include "search/group_count.hpp"
#include "search/improve.hpp"
#include "search/loops.hpp"
#include "search/priors.hpp"
#include "search/spectral_start.hpp"
#include "search/starts.hpp"
#include "solver/summaries.hpp"

namespace pottsbp {
namespace {

// Whether most nodes share a group with most of those that the caller's start put with them, and
// with few others. A start that names only a few nodes, or that dissolved, was only a hint.
bool kept_warm_start(const Instance& instance, const Solution& solution) {
  const auto shared = count_label_pairs(most_probable_labels(instance, solution.rows),
                                        instance.request.warm, instance.context.peers);
  std::vector<double> given(instance.request.numbers.size());
  std::vector<double> found(solution.rows.groups());
  for (const auto& [groups, count] : shared) {
    found[groups.first] += count;
    given[groups.second] += count;
  }
  double kept = 0;
  for (const auto& [groups, count] : shared) {
    if (count > 1 && 2 * count > std::max(found[groups.first], given[groups.second])) kept += count;
  }
  return 2 * kept > instance.network.nodes;
}

// Noise decides which pattern gets which number long before a few pins could, and pins that meet
// the wrong pattern only dent it. So the patterns grow freely first, and are then renumbered.
RunState grow_without_priors(const Instance& instance, RunState state, const RunPlan& plan,
                             std::uint64_t seed) {
  const std::uint32_t groups = state.rows.groups();
  Request request = instance.request;
  request.pins = {};
  request.shares = {};
  request.groups = groups;
  const Instance free{instance.context, request, instance.network};
  if (state.growing) state.model = with_given_values(free, neutral_model(free.network, groups));
  RunPlan free_plan = plan_run(request, plan.phase);
  free_plan.after_sweep = plan.after_sweep;
  Solution grown = run(free, std::move(state), free_plan);
  if (!grown.significant()) {
    return {random_rows(instance, groups, tuning::noise_beside_pins, seed),
            with_given_values(instance, neutral_model(instance.network, groups)), true};
  }
  const double evidence = grown.evidence;
  grown = improve(free, std::move(grown), evidence, seed);
  BeliefRows rows = regroup(instance, grown.rows, separate_labels(groups), groups);
  rows = regroup(instance, rows, match_to_priors(instance, rows), groups);
  BlockModel model{grown.model.pooled, shares_of(sizes_of(summarize_nodes(instance, rows)))};
  return {std::move(rows), with_given_values(instance, std::move(model))};
}

class Race {
 public:
  Race(const Instance& instance, Resumption resumption, double to_beat)
      : instance_(instance),
        request_(instance.request),
        network_(instance.network),
        resumption_(std::move(resumption)),
        to_beat_(to_beat),
        seeds_(request_.seed) {}

  RaceResult run() && {
    const bool settled =
        enter_saved() || (request_.starts_warm && !first_partition_ && enter_warm());
    result_.plan = instance_.plan;
    if (settled && request_.restarts == 0) return std::move(result_);
    double before = instance_.context.work;
    result_.plan = instance_.plan = choose_plan();
    const std::vector<Start> order = order_of_starts();
    // On a small graph chance plays a large part, so rounds go on while they cost next to nothing,
    // until two agree. The caller's restarts come on top.
    for (bool more = true; more;) {
      for (const Start start : order) enter(start);
      more = ++round_ < tuning::most_rounds && !confirmed_ &&
             can_spare(instance_, instance_.context.work - before) && !best_falls_apart();
      before = instance_.context.work;
    }
    restarting_ = true;
    for (std::uint32_t restart = 0; restart < request_.restarts; ++restart, ++round_) {
      for (const Start start : order) enter(start);
    }
    return std::move(result_);
  }

 private:
  [[nodiscard]] bool found_structure() const { return result_.best && result_.best->trusted(); }

  [[nodiscard]] bool tree_like(std::uint64_t seed) const {
    return locally_tree_like(network_, seed, instance_.context.stop);
  }

  SearchPlan choose_plan() {
    if (!labels_apply(instance_)) return SearchPlan::faint;
    if (tree_like(seeds_.next())) return SearchPlan::tree_like;
    const bool saved = first_partition_.has_value();
    first_partition_ = next_partition();
    if (!saved && evidence_of(first_partition_->groups) <= 0) return SearchPlan::faint;
    return plan_around(*first_partition_);
  }

  // Under pins or given couplings, the beliefs are reported as BP leaves them.
  [[nodiscard]] SearchPlan plan_around(const Partition& partition) const {
    return request_.leaves_groups_open() && misfit(partition, request_.seed) > 0
               ? SearchPlan::clustered
               : SearchPlan::blocks;
  }

  [[nodiscard]] std::vector<Start> order_of_starts() const {
    if (!labels_apply(instance_)) return {Start::random};
    // Labels are saved only after any random start before them has failed.
    if (instance_.plan == SearchPlan::tree_like && first_partition_) return {Start::multilevel};
    // Labels that are worse than chance can cost BP many sweeps, unless it has a rival to lose to.
    if (instance_.plan == SearchPlan::tree_like || instance_.plan == SearchPlan::faint)
      return {Start::random, Start::multilevel};
    return {Start::multilevel, Start::random};
  }

  void enter(Start start) { start == Start::random ? enter_random() : enter_multilevel(); }

  // Both return whether the result needs no other start beside it.
  bool enter_warm() {
    Partition partition = warm_partition(instance_, seeds_.next());
    instance_.plan = plan_around(partition);
    compete(Start::warm, state_of(instance_, std::move(partition)),
            plan_saving(Start::warm, Phase::refining), leading());
    return (found_structure() || request_.j) && kept_warm_start(instance_, *result_.best);
  }
  bool enter_saved() {
    if (!resumption_.load_labels) return false;
    if (std::optional<Labels> labels = resumption_.load_labels()) {
      first_partition_ =
          make_partition(base_level(instance_), std::move(*labels), instance_.context.stop);
      return false;
    }
    std::optional<RunState> state = resumption_.load_beliefs(instance_);
    if (!state || request_.groups.value_or(state->rows.groups()) != state->rows.groups())
      return false;
    state->model = with_given_values(instance_, std::move(state->model));
    grow(std::move(*state));
    instance_.plan = labels_apply(instance_) ? SearchPlan::tree_like : SearchPlan::faint;
    return !labels_apply(instance_) || (found_structure() && tree_like(request_.seed));
  }

  // A later run must not replace what a better one has saved.
  [[nodiscard]] RunPlan plan_saving(Start start, Phase phase) const {
    RunPlan plan = plan_run(request_, phase);
    if (!resumption_.after_sweep || found_structure()) return plan;
    plan.after_sweep = [this, start](const RunState& state) {
      resumption_.after_sweep(instance_, start, state);
    };
    return plan;
  }

  Partition next_partition() {
    if (first_partition_) return *std::exchange(first_partition_, std::nullopt);
    MultilevelStart start =
        multilevel_start(instance_.context, base_level(instance_), request_.groups, seeds_.next());
    result_.first_rung = std::move(start.first_rung);
    runner_up_ = std::move(start.runner_up);
    return std::move(start.best);
  }

  void enter_multilevel() {
    // Without short cycles there are no small dense groups that BP from noise would have missed.
    if (instance_.plan == SearchPlan::tree_like && found_structure() &&
        result_.best->record.start == Start::random && result_.best->record.converged) {
      return;
    }
    refine_labels(next_partition(), leading());
    std::optional<Partition> runner_up = std::exchange(runner_up_, std::nullopt);
    // It is behind until moves have mended its labels.
    if (runner_up && !best_falls_apart()) refine_labels(std::move(*runner_up), to_beat_);
  }

  void refine_labels(Partition partition, double leading) {
    RunPlan plan = plan_saving(Start::multilevel, Phase::refining);
    // When q is free, having no groups is a rival too.
    if (!request_.groups) plan.rival = 0;
    const Rows rows = rows_for_labels(instance_, partition.count());
    compete(Start::multilevel, state_of(instance_, std::move(partition), rows), plan, leading);
  }

  [[nodiscard]] bool best_falls_apart() {
    if (!found_structure()) return false;
    if (!falls_apart_) falls_apart_ = falls_apart(instance_, *result_.best);
    return *falls_apart_;
  }

  // Random starts are for faint structure that follows the model, and cannot hold many groups.
  [[nodiscard]] bool random_start_could_win() {
    if (!found_structure() || restarting_) return true;
    const Solution& best = *result_.best;
    if (best.record.start == Start::random) return true;
    if (instance_.clustered()) return false;

    const bool many = !request_.groups && best.rows.groups() > 2 * tuning::dense_limit;
    return best.evidence / network_.edges <
               (many ? tuning::clear_with_many_groups : tuning::clear_evidence_per_edge) &&
           !best_falls_apart();
  }

  // 0 when a random start has nothing to find, or more groups than it can hold.
  std::uint32_t groups_for_random_start() {
    const std::uint32_t limit = most_dense_groups(instance_);
    std::uint32_t groups = request_.groups.value_or(0);
    if (!request_.groups) {
      const auto most =
          static_cast<std::uint32_t>(std::min<double>(request_.most_groups(), network_.nodes));
      if (!counted_) counted_ = count_groups(instance_, std::min(most, limit + 1), seeds_.next());
      // The count can miss what is faint in a small graph, and pins can reveal what it cannot see.
      const bool sure = network_.edges >= tuning::sure_count_edges && request_.pins.groups == 0;
      if (counted_->groups == 1 && sure && !request_.j) return 0;
      if (counted_->groups > limit && labels_apply(instance_)) return 0;
      // The count errs only downward, so further rounds try a few more groups.
      groups = std::max(counted_->groups, 2U) + round_ % tuning::extra_groups_cycle;
      groups = std::max(std::min({groups, most, limit}), request_.pins.groups);
    }
    if (!labels_apply(instance_)) {
      require_dense_memory(instance_, groups);
      return groups;
    }
    if (groups > limit) return 0;
    if (instance_.context.fits_in_memory(dense_bytes(instance_, groups))) return groups;
    instance_.context.notes.add(note::NoRandomStartForMemory{});
    return 0;
  }

  void enter_random() {
    if (!random_start_could_win()) return;
    const std::uint32_t groups = groups_for_random_start();
    std::optional<BeliefRows> patterns =
        counted_ ? std::exchange(counted_->patterns, {}) : std::nullopt;
    if (groups == 0) return;
    if (!patterns || patterns->groups() != groups)
      return grow(random_state(instance_, groups, seeds_.next()));
    beliefs_from_patterns(instance_, seeds_.next(), *patterns);
    grow({std::move(*patterns), with_given_values(instance_, neutral_model(network_, groups)),
          true});
  }

  void grow(RunState state) {
    const RunPlan plan = plan_saving(Start::random, Phase::random_start);
    if (request_.pins.groups > 0 || !request_.shares.empty()) {
      state = grow_without_priors(instance_, std::move(state), plan, seeds_.next());
    }
    compete(Start::random, std::move(state), plan, leading());
  }

  [[nodiscard]] double leading() const {
    return std::max(found_structure() ? result_.best->evidence : 0, to_beat_);
  }

  // The run is abandoned, or gets no moves, if it stays far below the `leading` evidence.
  void compete(Start start, RunState state, RunPlan plan, double leading) {
    std::optional<Solution>& best = result_.best;

    if (leading > 0) plan.rival = tuning::race_rival * leading;
    const std::optional<double> at_start = state.evidence;
    Solution solution = refine(instance_, std::move(state), plan);
    solution.record.start = start;
    if (start == Start::random && !solution.record.converged &&
        solution.record.residuals.size() >= request_.max_sweeps && too_few_sweeps(instance_)) {
      result_.cut_short = solution.record;
    }
    // Beyond the budget, only the leader gets moves.
    if (leading == 0 || solution.evidence > (can_spare(instance_, 0) ? *plan.rival : leading)) {
      const double before = at_start.value_or(solution.evidence);
      solution = improve(instance_, std::move(solution), before, seeds_.next());
    }

    // The earlier start keeps a tie.
    const double tie = found_structure() ? tuning::same_evidence(best->evidence) : 0;
    confirmed_ =
        confirmed_ || (found_structure() && std::abs(solution.evidence - best->evidence) <= tie);
    if (best && !better_solution(solution, *best, tie)) return;
    confirmed_ = false;
    falls_apart_.reset();
    best = std::move(solution);
  }

  Instance instance_;  // With the plan, once that is known.
  const Request& request_;
  const Network& network_;
  Resumption resumption_;
  double to_beat_;
  Random seeds_;
  RaceResult result_;
  std::uint32_t round_ = 0;
  bool restarting_ = false;          // Whether this round is one that the caller asked for.
  bool confirmed_ = false;           // Whether a second start has reached the best evidence.
  std::optional<bool> falls_apart_;  // Of the best, once that was asked.
  std::optional<Partition> first_partition_;
  std::optional<Partition> runner_up_;
  std::optional<GroupCount> counted_;
};

}  // namespace

bool falls_apart(const Instance& instance, const Solution& solution) {
  const Network& network = instance.network;
  if (!searches_locally(instance.request, network.sharing())) return false;
  const std::stop_token& stop = instance.context.stop;
  const Partition groups =
      make_partition(Level::of(network, {}), most_probable_labels(instance, solution.rows),
                     solution.origin.get(), stop);
  const TiedGroups tied(groups, stop);
  const Labels parts = find_parts(tied.level(), link_to_roots(tied.level(), stop), stop);
  double edges = 0;
  for (CommunityId group = 0; group < groups.count(); ++group)
    edges += parts[group] != no_group ? groups.groups.summary[group].edges : 0;
  return edges > tuning::negligible_share * network.edges;
}

RaceResult race(const Instance& instance, Resumption resumption, double to_beat) {
  return Race(instance, std::move(resumption), to_beat).run();
}

}  // namespace pottsbp
