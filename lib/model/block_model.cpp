#include "model/block_model.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "core/tuning.hpp"
#include "machine/parallel.hpp"

namespace pottsbp {
namespace {

double normaliser(const Network& network, const BlockModel& model, const BlockSummary& summary) {
  return model.own ? normaliser(network, *model.own, summary)
                   : normaliser(network, model.pooled.j, pool(network, summary).pair_share);
}

// Each parameter costs half the log of the number of edges that it is fitted to.
double cost_of_couplings(const Network& network, const BlockModel& model,
                         const BlockSummary& summary) {
  return model.own ? cost_of_groups(network, summary) : std::log(network.edges) / 2;
}

// All ways to cut the nodes into sizes are equally likely, and then all labellings with them. But
// few groups are often even: with the chance 2/q², each node just picks any of the q.
// Empty when the first choices make no two communities.
std::optional<double> log_prior(const BlockSummary& summary, double entropy) {
  const auto terms_of = [&](std::size_t index) {
    const GroupSums& group = summary[index];
    if (group.size <= 0) return Sums<6>();
    const bool needed = entropy > 0 || group.members == 0;
    const double weighted_log = needed ? group.size * std::log(group.size) : 0;
    // A label that no node chooses may well be empty, so it counts only through its share.
    return Sums<6>{{group.size, std::min(group.size, 1.0), group.members > 0 ? 1.0 : 0.0,
                    group.members > 0 ? log_factorial(group.size) : weighted_log - group.size,
                    -weighted_log, group.members > 1 ? 1.0 : 0.0}};
  };
  auto [nodes, groups, chosen, arrangements, spread, communities] =
      sum_of(summary.size(), 2 * tuning::groups_per_task, terms_of).values;
  if (communities < 2) return std::nullopt;
  spread += nodes * std::log(nodes);
  // So far as the beliefs do not tell the groups apart, sizes of 0 are among the choices, and
  // renaming the groups gives no other state.
  const double doubt = std::clamp(entropy / spread, 0.0, 1.0);
  groups = std::max(groups, chosen);
  const double places = nodes - 1 + doubt * groups;
  const double size_choices = log_factorial(places) - log_factorial(groups - 1) -
                              log_factorial(std::max(places - groups + 1, 0.0));
  const double even = 2 / (groups * groups);
  const auto [lower, higher] =
      std::minmax({std::log1p(-even) + arrangements - log_factorial(nodes) - size_choices,
                   std::log(even) - nodes * std::log(groups)});
  const double either = higher + std::log1p(std::exp(lower - higher));
  return either + (1 - doubt) * log_factorial(chosen);
}

struct ScoredModel {
  BlockModel model;
  double score = 0;
};

ScoredModel best_model(const Network& network, const BlockSummary& summary, double near) {
  ScoredModel best{fit_one_j(network, summary, near)};
  best.score = score(network, best.model, summary);
  if (network.freedom != Freedom::own_densities) return best;
  BlockModel own;
  own.own = fit_own_densities(network, summary);
  if (const double own_score = score(network, own, summary); own_score > best.score) {
    best.model.own = std::move(own.own);
    best.score = own_score;
  }
  return best;
}

double with_prior(const Network& network, double score, std::optional<double> prior) {
  return prior ? score + *prior - network.handicap : std::min(0.0, 0 - network.handicap);
}

}  // namespace

double log_factorial(double value) {
  // std::lgamma writes the global signgam, and so races.
  const auto exact = [](double of) {
    int sign = 0;
    return lgamma_r(of + 1, &sign);
  };
  // Most groups are small, and of hard labels.
  static const auto table = [&] {
    std::array<double, 256> values{};
    for (std::size_t at = 0; at < values.size(); ++at) values[at] = exact(static_cast<double>(at));
    return values;
  }();
  const bool small = value >= 0 && value < table.size();
  const int whole = small ? static_cast<int>(value) : 0;
  return whole == value ? table[static_cast<std::size_t>(whole)] : exact(value);
}

BlockModel neutral_model(const Network& network, std::uint32_t groups) {
  const double j = neutral_coupling(network, groups);
  const double share = 1.0 / groups;
  return {{j, repulsion_for(network, j, share)}, std::vector<double>(groups, share)};
}

std::vector<double> shares_of(std::vector<double> sizes) {
  const double sum = sum_of(sizes.size(), [&](std::size_t group) { return sizes[group] + 1; });
  for_each_index(sizes.size(), {},
                 [&](std::size_t group) { sizes[group] = (sizes[group] + 1) / sum; });
  return sizes;
}

BlockModel fit_one_j(const Network& network, const BlockSummary& summary, double near) {
  const PooledSums inside = pool(network, summary);
  const double j = fit_coupling(network, inside, near);
  return {{j, repulsion_for(network, j, inside.pair_share)}, shares_of(sizes_of(summary))};
}

BlockModel fit_model(const Network& network, const BlockSummary& summary, double near) {
  return best_model(network, summary, near).model;
}

double energy(const BlockModel& model, const BlockSummary& summary) {
  return model.own ? energy(*model.own, summary) : model.pooled.j * total_of(summary).weight;
}

double score(const Network& network, const BlockModel& model, const BlockSummary& summary) {
  return energy(model, summary) - normaliser(network, model, summary) -
         cost_of_couplings(network, model, summary);
}

double evidence(const Network& network, const BlockModel& model, const BlockSummary& summary,
                const BeliefTerms& terms) {
  const double soft_score = terms.pair_terms + terms.entropy - normaliser(network, model, summary) -
                            cost_of_couplings(network, model, summary);
  return with_prior(network, soft_score, log_prior(summary, terms.entropy));
}

double free_energy(const Network& network, const BlockModel& model, const BlockSummary& summary,
                   const BeliefTerms& terms) {
  const double log_shares = sum_of(summary.size(), tuning::groups_per_task, [&](std::size_t group) {
    return model.shares[group] > 0 ? summary[group].size * std::log(model.shares[group]) : 0;
  });
  return normaliser(network, model, summary) - terms.pair_terms - terms.entropy - log_shares;
}

Fit fit_labels(const Network& network, const BlockSummary& summary) {
  ScoredModel best = best_model(network, summary, 1);
  return {std::move(best.model), with_prior(network, best.score, log_prior(summary, 0))};
}

Rating rate_labels(const Network& network, const BlockSummary& summary) {
  const auto [mass, pairs, edges, weight] =
      sum_of(summary.size(), 2 * tuning::groups_per_task, [&](std::size_t index) {
        const GroupSums& group = summary[index];
        return Sums<4>{{group.mass, group.pairs(), group.edges, group.weight}};
      }).values;
  const double share = pair_share(network, mass, pairs);
  const double j = fit_coupling(network, {share, weight}, 1);
  double best =
      j * weight - normaliser(network, j, share) - cost_of_couplings(network, {}, summary);
  if (network.freedom == Freedom::own_densities)
    best = std::max(
        best,
        best_own_score(network, fit_outside(network, {.edges = edges, .weight = weight}, share),
                       summary));
  return {{j, repulsion_for(network, j, share)}, with_prior(network, best, log_prior(summary, 0))};
}

double evidence_against_rest(const Network& network, const GroupSums& group) {
  const double share = group.mass / network.mass;
  const double ties = std::max(2 * (share * network.edges - group.edges), 0.0);
  const double rest = std::max(network.edges - group.edges - ties, 0.0);
  if (group.edges <= share * share * network.edges) return 0;
  const auto gain = [&](double edges, double pair_share) {
    return edges > 0 ? edges * std::log(edges / (pair_share * network.edges)) : 0;
  };
  const double nodes = network.linked_nodes;
  return gain(group.edges, share * share) + gain(ties, 2 * share * (1 - share)) +
         gain(rest, (1 - share) * (1 - share)) + log_factorial(group.size) +
         log_factorial(nodes - group.size) - log_factorial(nodes) - std::log(nodes * group.edges);
}

GroupValue::GroupValue(const Network& network, const BlockModel& model)
    : network_(network), pooled_(model.pooled) {
  if (model.own) outside_ = model.own->outside;
  const double groups = std::max(static_cast<double>(model.shares.size()), 2.0);
  price_ = std::log(std::max(network.linked_nodes - groups + 1, 1.0) / (groups - 1) / groups);
}

double GroupValue::operator()(const GroupSums& group) const {
  const double gain =
      outside_ ? gain_of_group(network_, *outside_, group) - cost_of_group(network_, group)
               : pooled_.j * group.weight - pooled_.repulsion * group.pairs() / 2;
  return gain + log_factorial(group.size) - price_;
}

}  // namespace pottsbp
