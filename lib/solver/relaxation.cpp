#include "solver/relaxation.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "core/tuning.hpp"

namespace pottsbp {
namespace {

double distance_between(const std::vector<float>& one, const std::vector<float>& other) {
  double sum = 0;
  for (std::size_t index = 0; index < one.size(); ++index) {
    sum += std::abs(one[index] - other[index]);
  }
  return sum;
}

}  // namespace

Relaxation::Relaxation(const Instance& instance, double initial_damping)
    : instance_(instance), damping_(instance.request.damping.value_or(initial_damping)) {}

void Relaxation::observe(const BeliefRows& rows, double residual) {
  const std::size_t nodes = instance_.network.node_count();
  const std::size_t step = (nodes * rows.width() / tuning::watched_beliefs) | 1;
  std::vector<float> sample;
  for (std::size_t node = 0; node < nodes; node += step) {
    sample.insert(sample.end(), rows.row(node), rows.row(node) + rows.width());
  }
  if (latest_.size() != sample.size()) window_start_ = latest_ = sample;
  travelled_ += distance_between(sample, latest_);
  latest_ = std::move(sample);
  window_residual_ += residual;
  // Damped beliefs take longer to swing back.
  if (++window_sweeps_ * std::sqrt(1 - damping_) >= tuning::oscillation_window) close_window();
}

void Relaxation::close_window() {
  std::array<double, 2> distances{distance_between(window_start_, latest_), travelled_};
  instance_.context.peers.sum(distances);
  const double residual = window_residual_ / window_sweeps_;
  if (residual > tuning::stagnant_above * last_residual_ && distances[0] < distances[1] / 2) {
    ++oscillating_windows_;
    // A caller who fixed the damping has the run go on to its last sweep.
    if (!instance_.request.damping) {
      hopeless_ = damping_ >= tuning::most_damping;
      damping_ = std::min(1 - (1 - damping_) / 2, tuning::most_damping);
    }
  } else {
    oscillating_windows_ = 0;
  }
  last_residual_ = residual;
  window_start_ = latest_;
  travelled_ = window_residual_ = 0;
  window_sweeps_ = 0;
}

}  // namespace pottsbp
