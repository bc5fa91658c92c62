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
  const double coupling = std::clamp<double>(j * weight, min_coupling, max_coupling);
  // Away from 0, exp is as exact and several times faster.
  return std::abs(coupling) > 0.01 ? std::exp(coupling) - 1 : std::expm1(coupling);
}

template <typename Term>
double sum_over_weights(const Network& network, const Term& term) {
  double sum = 0;
  for (const WeightClass& group : network.weights.classes) sum += group.edges * term(group.weight);
  return sum;
}

struct Slope {
  double value;
  double slope;
};

// The x in [low, high] at which the rising `function` is 0, or the nearer end.
template <typename Function>
double find_root(double low, double high, double near, const Function& function) {
  double x = std::clamp(near, low, high);
  for (int step = 0; step < 60 && high - low > 1e-7; ++step) {
    const auto [value, slope] = function(x);
    (value < 0 ? low : high) = x;
    const double newton = x - value / slope;
    // Newton's next step would be the square of this one.
    if (std::abs(newton - x) < 1e-4 * std::min(std::abs(x), 1.0))
      return std::clamp(newton, low, high);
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
  const double target = inside.weight * (1 - doubt) + network.net_weight * pair_share * doubt;
  const double odds_against = (1 - pair_share) / pair_share;
  const auto excess = [&](double j) {
    Slope sum{-target, 0};
    for (const auto& [weight, edges] : network.weights.classes) {
      const double coupling = std::clamp<double>(j * weight, min_coupling, max_coupling);
      const double inside_share = 1 / (1 + odds_against * std::exp(-coupling));
      sum.value += edges * weight * inside_share;
      if (coupling == j * weight)
        sum.slope += edges * weight * weight * inside_share * (1 - inside_share);
    }
    return sum;
  };
  // Exact where all weights are the same.
  const double share = target / network.net_weight;
  const double guess = share > 0 && share < 1 && odds_against > 0
                           ? std::log(odds_against * share / (1 - share)) / network.mean_weight()
                           : near;
  return near < 0 ? find_root(min_coupling, -weakest_coupling, guess, excess)
                  : find_root(weakest_coupling, max_coupling, guess, excess);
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
    const double scale = branching / std::max(network.edges, 1.0);
    Slope sum{-1, 0};
    for (const auto& [weight, edges] : network.weights.classes) {
      const double gain = edge_gain(j, weight);
      const double carried = gain / (gain + q);
      sum.value += scale * edges * carried * carried;
      sum.slope += scale * edges * 2 * carried * q * weight * (gain + 1) / std::pow(gain + q, 2);
    }
    return sum;
  });
}

}  // namespace pottsbp
