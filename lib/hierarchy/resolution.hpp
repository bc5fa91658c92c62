#pragma once

#include <algorithm>
#include <cmath>

#include "core/tuning.hpp"
#include "model/network.hpp"

namespace pottsbp {

// Resolutions in terms of a fineness that is 1 for plain modularity. On a sparse graph the two are
// in proportion. On a matrix with a baseline, all useful resolutions are near the plain one.
class ResolutionScale {
 public:
  explicit ResolutionScale(const Network& network) {
    // Repulsive edges do part of the resolution's work.
    plain_ = 2 * std::max(network.net_weight, tuning::least_net_weight * network.edges) /
             network.all_pairs();
    const double baseline = std::pow(network.mean_weight(), 2);
    const double explained = std::min(network.density, 1.0) * baseline /
                             std::max(baseline + network.weights.variance, 1e-30);
    spread_ = std::max(std::sqrt(1 - explained), tuning::least_weight_spread);
  }

  // The resolution over the plain one.
  [[nodiscard]] double relative(double fineness) const { return 1 + (fineness - 1) * spread_; }
  [[nodiscard]] double resolution(double fineness) const { return plain_ * relative(fineness); }
  [[nodiscard]] double fineness(double resolution) const {
    return 1 + (resolution / plain_ - 1) / spread_;
  }
  // The fineness, but always above 0, and rising with the resolution.
  [[nodiscard]] double height(double resolution) const {
    return std::max({fineness(resolution), 1e-3 * resolution / plain_, 1e-30});
  }

 private:
  double plain_;
  double spread_;
};

}  // namespace pottsbp
