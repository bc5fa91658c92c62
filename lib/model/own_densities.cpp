#include "model/own_densities.hpp"

#include <algorithm>
#include <cmath>

#include "core/tuning.hpp"
#include "machine/parallel.hpp"

namespace pottsbp {
namespace {

// Counts start at half an edge, which keeps every density finite.
constexpr double prior_edges = 0.5;

// φ
double count_dispersion(const Network& network) {
  return network.dense() ? std::max(1 - network.density, tuning::least_count_dispersion) : 1;
}

double weight_shift(const Network& network, double weight, double edges) {
  return network.weighted() ? (weight - edges * network.mean_weight()) / (edges + prior_edges) : 0;
}

struct GroupFit {
  double ratio = 1;
  double intercept = 0;
  double slope = 0;
};

GroupFit fit_group(const Network& network, const Outside& outside, const GroupSums& group) {
  const double dispersion = count_dispersion(network);
  // A group with hardly any pairs gets the density at which it would keep the usual share of its
  // edges inside, or else that of a clique.
  const double propensity = (group.mass + 1e-3) / (group.size + 1e-3);
  const double pairs_per_edge =
      std::max(std::max(group.mass, 1.0) / network.mass / std::max(outside.edges_inside, 1.0),
               2 * propensity * propensity / network.all_pairs());
  const double density = (group.edges + prior_edges) /
                         (group.pairs() / network.all_pairs() + prior_edges * pairs_per_edge);
  GroupFit fit{.ratio = std::max(density / outside.density, 1.0)};
  fit.intercept = std::log(fit.ratio) / dispersion;
  if (fit.intercept > max_coupling) {
    fit = {.ratio = std::exp(max_coupling * dispersion), .intercept = max_coupling};
  }
  const double shift = weight_shift(network, group.weight, group.edges);
  if (shift > outside.weight_shift) {
    fit.slope = (shift - outside.weight_shift) / network.weights.dispersion;
    fit.intercept -= fit.slope * (network.mean_weight() + (shift + outside.weight_shift) / 2);
  }
  return fit;
}

// Σ t_r·(ρ_r - 1)
double excess_density(const Network& network, const OwnDensities& model,
                      const BlockSummary& summary) {
  const double sum = sum_of(summary.size(), [&](std::size_t group) {
    return summary[group].pairs() * (model.ratios[group] - 1);
  });
  return sum / network.all_pairs();
}

double normaliser_for(const Network& network, const Outside& outside, double excess) {
  double per_edge = std::log1p(excess) / count_dispersion(network);
  if (network.weighted())
    per_edge += std::pow(outside.weight_shift, 2) / (2 * network.weights.dispersion);
  return network.edges * per_edge;
}

// Calls term(groups) for eight at a time. A product of their counts cannot overflow, and spares
// seven logarithms.
template <typename Term>
auto sum_by_eights(const BlockSummary& summary, const Term& term) {
  return sum_of(block_count(summary.size(), 8), tuning::groups_per_task / 8,
                [&](std::size_t eight) {
                  return term(std::span(summary).subspan(
                      8 * eight, std::min<std::size_t>(8, summary.size() - 8 * eight)));
                });
}

double cost_of_few(const Network& network, std::span<const GroupSums> groups) {
  GroupSums product{.edges = 1};
  for (const GroupSums& group : groups) product.edges *= std::max(group.edges, 1.0);
  return cost_of_group(network, product);
}

}  // namespace

Outside fit_outside(const Network& network, const GroupSums& inside, double pair_share) {
  const double edges = std::max(network.edges - inside.edges, 0.0);
  return {(edges + prior_edges) / (1 - pair_share + prior_edges / network.edges),
          std::min(weight_shift(network, network.net_weight - inside.weight, edges), 0.0),
          inside.edges};
}

double best_own_score(const Network& network, const Outside& outside, const BlockSummary& summary) {
  const auto [gain, excess] = sum_by_eights(summary, [&](std::span<const GroupSums> groups) {
                                Sums<2> sums{{-cost_of_few(network, groups), 0}};
                                for (const GroupSums& group : groups) {
                                  const GroupFit fit = fit_group(network, outside, group);
                                  sums += {{fit.intercept * group.edges + fit.slope * group.weight,
                                            group.pairs() * (fit.ratio - 1)}};
                                }
                                return sums;
                              }).values;
  return gain - normaliser_for(network, outside, excess / network.all_pairs());
}

double cost_of_groups(const Network& network, const BlockSummary& summary) {
  return sum_by_eights(
      summary, [&](std::span<const GroupSums> groups) { return cost_of_few(network, groups); });
}

OwnDensities fit_own_densities(const Network& network, const BlockSummary& summary) {
  OwnDensities model{fit_outside(network, total_of(summary), pool(network, summary).pair_share),
                     Array<GroupCouplings>::unwritten(summary.size()),
                     Array<double>::unwritten(summary.size())};
  run_blocks(summary.size(), tuning::groups_per_task, {}, [&](std::size_t begin, std::size_t end) {
    for (std::size_t group = begin; group < end; ++group) {
      const GroupFit fit = fit_group(network, model.outside, summary[group]);
      model.ratios[group] = fit.ratio;
      model.couplings[group] = {static_cast<float>(fit.intercept), static_cast<float>(fit.slope)};
    }
  });
  // The slope of the likelihood's second term.
  const double repulsion = 2 * network.edges / network.all_pairs() / count_dispersion(network) /
                           (1 + excess_density(network, model, summary));
  for_each_index(summary.size(), {}, [&](std::size_t group) {
    model.couplings[group].repulsion = static_cast<float>(repulsion * (model.ratios[group] - 1));
  });
  return model;
}

double energy(const OwnDensities& model, const BlockSummary& summary) {
  return sum_of(summary.size(), [&](std::size_t group) {
    const GroupCouplings& couplings = model.couplings[group];
    return couplings.intercept * summary[group].edges + couplings.slope * summary[group].weight;
  });
}

double normaliser(const Network& network, const OwnDensities& model, const BlockSummary& summary) {
  return normaliser_for(network, model.outside, excess_density(network, model, summary));
}

double cost_of_group(const Network& network, const GroupSums& group) {
  return (network.weighted() ? 2 : 1) * std::log(std::max(group.edges, 1.0)) / 2;
}

double gain_of_group(const Network& network, const Outside& outside, const GroupSums& group) {
  const GroupFit fit = fit_group(network, outside, group);
  const double expected = outside.density * group.pairs() / network.all_pairs();
  return fit.intercept * group.edges + fit.slope * group.weight -
         (fit.ratio - 1) * expected / count_dispersion(network);
}

}  // namespace pottsbp
