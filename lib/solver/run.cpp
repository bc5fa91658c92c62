#include "solver/run.hpp"

#include <algorithm>
#include <cmath>
#include <memory>
#include <numeric>
#include <tuple>
#include <utility>

#include "solver/dense_propagation.hpp"
#include "solver/relaxation.hpp"
#include "solver/sparse_propagation.hpp"

namespace pottsbp {
namespace {

void record_measurement(const Network& network, Measurement found, Solution& solution) {
  solution.entropy = found.terms.entropy;
  solution.evidence = evidence(network, solution.model, found.summary, found.terms);
  if (solution.symmetric()) solution.evidence = std::min(solution.evidence, 0.0);
  solution.free_energy = free_energy(network, solution.model, found.summary, found.terms);
  if (solution.model.own) solution.model.pooled = fit_one_j(network, found.summary).pooled;
  solution.summary = std::move(found.summary);
}

std::unique_ptr<Propagation> propagation_for(const Instance& instance, RunState& state) {
  if (state.rows.is_sparse()) {
    return std::make_unique<SparsePropagation>(
        instance, state.rows, sparse_storage(instance, state.model), std::move(state.hard));
  }
  return std::make_unique<DensePropagation>(
      instance, state.rows, dense_storage(instance, state.rows.width(), state.model));
}

// Decides when a start from noise has grown all the pattern that it will.
class Growth {
 public:
  explicit Growth(double nodes) : patience_(tuning::growth_patience(nodes)) {}

  bool finished(double order) {
    ++sweeps_;
    lowest_ = std::min(lowest_, order);
    const bool levelled =
        order > tuning::grown_factor * lowest_ && order < tuning::still_growing * last_;
    last_ = order;
    return levelled || (sweeps_ > patience_ && order < tuning::still_growing * lowest_) ||
           sweeps_ > 2 * patience_;
  }

 private:
  double patience_;
  double sweeps_ = 0;
  double lowest_ = 1;
  double last_ = 1;
};

class Run {
 public:
  Run(const Instance& instance, RunState state, RunPlan plan)
      : instance_(instance),
        network_(instance.network),
        plan_(std::move(plan)),
        state_(std::move(state)),
        learner_(network_, plan_.learning, plan_.tolerance),
        relaxation_(instance, tuning::default_damping),
        growth_(network_.nodes),
        learned_(!plan_.learning.any()) {
    apply_pins(instance, state_.rows);
    propagation_ = propagation_for(instance, state_);
  }

  Solution solve() && {
    sweep_all();
    while (may_sweep() && !record_.converged) {
      if (!state_.growing) settle();
      const double residual = sweep_all();
      const std::optional<SweepSummary> seen = propagation_->sweep_summary();
      if (seen) order_ = seen->order;
      if (still_growing(residual)) continue;
      relaxation_.observe(state_.rows, residual);
      BlockModel next = state_.model;
      if (learns_from_sweeps()) {
        learned_ = symmetric() || learner_.learn(seen->inside, seen->sizes, next);
      }
      record_.converged =
          residual < plan_.tolerance && steady(residual) && learned_ && !propagation_->exploring();
      review();
      if (!record_.converged && may_sweep()) state_.model = std::move(next);
    }
    return finish();
  }

 private:
  [[nodiscard]] std::size_t sweeps() const { return record_.residuals.size(); }
  [[nodiscard]] bool may_sweep() const {
    return sweeps() < plan_.max_sweeps && !relaxation_.hopeless() && !abandoned_;
  }
  [[nodiscard]] bool symmetric() const { return order_ < tuning::symmetric_below; }
  // A sweep of dense rows yields all that one J needs. Other models need a pass that measures.
  [[nodiscard]] bool learns_from_sweeps() const {
    return !state_.rows.is_sparse() && !state_.model.own;
  }

  // A faint pattern may still be growing fast for its size.
  [[nodiscard]] bool steady(double residual) const {
    return symmetric() || residual < tuning::steady_below * std::sqrt(order_);
  }

  bool still_growing(double residual) {
    const bool half_decided = order_ > (1 - 1.0 / state_.rows.groups()) / 2;
    if (state_.growing) {
      state_.growing = !growth_.finished(order_) && !steady(residual) && !half_decided;
    }
    return state_.growing;
  }

  [[nodiscard]] bool stagnant() const {
    const auto window = static_cast<std::ptrdiff_t>(tuning::stagnation_window);
    if (sweeps() < 2 * tuning::stagnation_window + 2) return false;
    const auto recent = record_.residuals.end() - window;
    return std::accumulate(recent, recent + window, 0.0) >
           tuning::stagnant_above * std::accumulate(recent - window, recent, 0.0);
  }

  double note_sweep(double residual) {
    measurement_.reset();
    record_.residuals.push_back(residual);
    if (!state_.growing && !instance_.request.damping && stagnant()) {
      propagation_->calm_restless_nodes();
    }
    instance_.context.report(plan_.phase, {.q = state_.rows.groups(),
                                           .sweep = static_cast<std::uint32_t>(sweeps()),
                                           .max_sweeps = plan_.max_sweeps,
                                           .residual = residual});
    return residual;
  }

  double sweep_all() {
    if (!state_.growing) propagation_->allow_sleep();
    const double residual =
        note_sweep(propagation_->full_sweep(state_.model, relaxation_.damping()));
    if (plan_.after_sweep) plan_.after_sweep(state_);
    return residual;
  }

  // What happens between two sweeps over all nodes. It leaves room for the second.
  void settle() {
    // While few nodes still move, sweeps over those alone are cheap.
    for (double work = propagation_->awake_share(); work < propagation_->settling_work();
         work += propagation_->awake_share() + tuning::sweep_overhead) {
      if (record_.residuals.back() < plan_.tolerance || sweeps() + 1 >= plan_.max_sweeps) break;
      note_sweep(propagation_->sweep(state_.model, relaxation_.damping(), Reach::awake));
    }
    if (learns_from_sweeps() || !plan_.learning.any()) return;
    if (learned_ && !propagation_->exploring()) return;
    learned_ = learner_.learn(measure().summary, state_.model);
  }

  const Measurement& measure() {
    if (!measurement_) {
      const bool close = record_.residuals.back() < tuning::messages_agree_below;
      measurement_ =
          propagation_->measure(state_.model, close ? Messages::settled : Messages::moving);
    }
    return *measurement_;
  }

  // Reviews come at doubling intervals, so the next gain is unlikely to be twice the last.
  void review() {
    if (!plan_.rival || record_.converged || sweeps() < next_review_) return;
    next_review_ = 2 * sweeps();
    const double now =
        symmetric() ? 0 : evidence(network_, state_.model, measure().summary, measure().terms);
    if (now > *plan_.rival) return plan_.rival.reset();
    const double last = reviewed_evidence_.value_or(now - network_.edges);
    abandoned_ = now + 2 * std::abs(now - last) < *plan_.rival;
    reviewed_evidence_ = now;
  }

  Solution finish() {
    measure();
    record_.damping = relaxation_.damping();
    record_.oscillating = !record_.converged && relaxation_.oscillating();
    record_.calmed_nodes = propagation_->calmed_nodes();
    record_.bytes_per_sweep = propagation_->bytes_per_sweep();
    Solution solution{.rows = std::move(state_.rows),
                      .model = std::move(state_.model),
                      .order = order_,
                      .record = std::move(record_),
                      .origin = std::move(state_.origin)};
    record_measurement(network_, std::move(*measurement_), solution);
    return solution;
  }

  const Instance& instance_;
  const Network& network_;
  RunPlan plan_;
  RunState state_;
  std::unique_ptr<Propagation> propagation_;
  Learner learner_;
  Relaxation relaxation_;
  Growth growth_;
  RunRecord record_;
  std::optional<Measurement> measurement_;  // Of the beliefs as they are now.
  double order_ = 1;
  bool learned_;
  bool abandoned_ = false;
  std::size_t next_review_ = tuning::first_review;
  std::optional<double> reviewed_evidence_;
};

}  // namespace

bool better_solution(const Solution& one, const Solution& other, double margin) {
  const auto rank = [](const Solution& solution, double bonus) {
    return std::tuple(solution.trusted(), solution.significant(), !solution.faded(),
                      solution.evidence + bonus);
  };
  return rank(one, 0) > rank(other, margin);
}

RunPlan plan_run(const Request& request, Phase phase) {
  return {.phase = phase,
          .learning = Learning::open_in(request),
          .tolerance = request.tolerance,
          .max_sweeps = request.max_sweeps};
}

BlockModel with_given_values(const Instance& instance, BlockModel model) {
  const Request& request = instance.request;
  if (request.j) {
    const std::size_t groups = model.shares.size();
    model.shares.assign(groups, 1.0 / static_cast<double>(groups));
    model.pooled = {*request.j, repulsion_for(instance.network, *request.j, model.shares[0])};
  }
  if (request.repulsion) model.pooled.repulsion = *request.repulsion;
  if (!request.shares.empty()) model.shares = request.shares;
  return model;
}

void measure_beliefs(const Instance& instance, Solution& solution) {
  DensePropagation propagation(instance, solution.rows, kernel::Storage::none);
  record_measurement(instance.network, propagation.measure(solution.model, Messages::moving),
                     solution);
}

Solution run(const Instance& instance, RunState state, RunPlan plan) {
  instance.context.report(plan.phase, {.q = state.rows.groups(), .max_sweeps = plan.max_sweeps});
  return Run(instance, std::move(state), std::move(plan)).solve();
}

}  // namespace pottsbp
