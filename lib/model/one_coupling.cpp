#include "model/one_coupling.hpp"

#include <algorithm>
#include <cmath>

#include "core/constants.hpp"
#include "core/tuning.hpp"

namespace pottsbp {
namespace {

// Learning stops here, since the couplings lose their meaning at 0.
constexpr double weakest_coupling = 1e-3;

double edge_gain(double j, double weight) {
  return std::expm1(std::clamp<double>(j * weight, min_coupling, max_coupling));
}

template <typename Term>
double sum_over_weights(const Network& network, const Term& term) {
  double sum = 0;
  for (const WeightClass& group : network.weights.classes) sum += group.edges * term(group.weight);
  return sum;
}

// The x in [low, high] at which the rising `function` is 0, or the nearer end.
template <typename Function>
double find_root(double low, double high, double near, const Function& function) {
  double x = std::clamp(near, low, high);
  for (int step = 0; step < 60 && high - low > 1e-7; ++step) {
    const double value = function(x);
    (value < 0 ? low : high) = x;
    const double newton = x - value * 1e-6 / (function(x + 1e-6) - value);
    if (std::abs(newton - x) < 1e-7) break;
    x = newton > low && newton < high ? newton : (low + high) / 2;
  }
  return x;
}

}  // namespace

double normaliser(const Network& network, double j, double pair_share) {
  return sum_over_weights(network,
                          [&](double w) { return std::log1p(pair_share * edge_gain(j, w)); });
}

double fit_coupling(const Network& network, const PooledSums& inside, double near) {
  const double pair_share = inside.pair_share;
  // Half an edge of doubt keeps J finite when no edge leaves its group.
  const double doubt = 0.5 / (network.edges + 1);
  const auto expected = [&](double j) {
    return sum_over_weights(network, [&](double w) {
      const double gain = edge_gain(j, w);
      return w * pair_share * (1 + gain) / (1 + pair_share * gain);
    });
  };
  const double target = inside.weight * (1 - doubt) + network.net_weight * pair_share * doubt;
  const auto excess = [&](double j) { return expected(j) - target; };
  return near < 0 ? find_root(min_coupling, -weakest_coupling, near, excess)
                  : find_root(weakest_coupling, max_coupling, near, excess);
}

double repulsion_for(const Network& network, double j, double pair_share) {
  const double slope = sum_over_weights(network, [&](double w) {
    const double gain = edge_gain(j, w);
    return gain / (1 + pair_share * gain);
  });
  return 2 * slope / network.all_pairs();
}

double neutral_coupling(const Network& network, std::uint32_t q) {
  // On paths and cycles noise never grows, and any large J will do.
  const double branching = std::max(network.branching, tuning::path_branching);
  // Repulsive edges alone may carry too little to reach the threshold.
  const double strongest = std::log(q) + 4;
  return find_root(weakest_coupling, strongest, 1, [&](double j) {
    const double carried = sum_over_weights(network, [&](double w) {
      const double gain = edge_gain(j, w);
      return std::pow(gain / (gain + q), 2);
    });
    return branching * carried / std::max(network.edges, 1.0) - 1;
  });
}

}  // namespace pottsbp
