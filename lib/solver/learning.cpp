#include "solver/learning.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/tuning.hpp"

namespace pottsbp {

Learning Learning::open_in(const Request& request) {
  // With J given, the model is the paper's, in which all sizes are equally likely.
  return {.j = !request.j,
          .repulsion = !request.repulsion,
          .shares = request.shares.empty() && !request.j};
}

bool Learner::learn(const PooledSums& inside, const std::vector<double>& sizes, BlockModel& model) {
  Couplings& couplings = model.pooled;
  double step = 0;
  if (learning_.j) {
    step = fit_coupling(network_, inside, couplings.j) - couplings.j;
    const bool crawling = step * last_step_ > 0 && std::abs(step) > std::abs(last_step_) / 2;
    stride_ = crawling ? std::min(tuning::stride_growth * stride_, tuning::longest_stride) : 1;
    last_step_ = step;
    const double extra = tuning::longest_leap * std::abs(couplings.j);
    couplings.j += step + std::clamp((stride_ - 1) * step, -extra, extra);
    couplings.j = std::clamp<double>(couplings.j, min_coupling, max_coupling);
  }
  if (learning_.repulsion) {
    couplings.repulsion = repulsion_for(network_, couplings.j, inside.pair_share);
  }
  if (learning_.shares) model.shares = shares_of(sizes);
  // Once J is large, the beliefs no longer depend on its exact value.
  return std::abs(step) < tuning::settled_step * tolerance_ * std::pow(1 + couplings.j, 2) +
                              tuning::settled_outside * std::exp(std::abs(couplings.j));
}

bool Learner::learn(const BlockSummary& summary, BlockModel& model) {
  if (network_.freedom != Freedom::own_densities) {
    return learn(pool(network_, summary), sizes_of(summary), model);
  }
  BlockModel next = fit_model(network_, summary, model.pooled.j);
  // That would be another kind of run, whose summaries are not comparable with this one's.
  if (network_.dense() && next.own.has_value() != model.own.has_value()) {
    next.own = model.own ? std::optional(fit_own_densities(network_, summary)) : std::nullopt;
  }
  if (!learning_.shares) next.shares = model.shares;
  const double gain = score(network_, next, summary) - score(network_, model, summary);
  model = std::move(next);
  return gain < tuning::settled_gain_per_edge * network_.edges;
}

}  // namespace pottsbp
