// The model in which each group has its own density and its own mean weight.
//
// An edge falls on the pair (i, j) with a probability in proportion to θ_i·θ_j, times ρ_r ≥ 1 when
// both are in group r. Its weight is normal, with the variance σ² of ScaledWeights::dispersion, and
// a mean that lies δ_r above that of all weights in group r, and δ_0 ≤ min(δ_r, 0) between groups.
// Against ρ = 1 and δ = 0, a partition then has the log-likelihood
//
//   Σ_r Σ_(edges in r) (log ρ_r / φ + (δ_r - δ_0)·(w - mean - (δ_r + δ_0)/2) / σ²)
//     - edges · (log(1 + Σ_r t_r·(ρ_r - 1)) / φ + δ_0² / 2σ²),
//
// where t_r is the share of Σθ_i·θ_j in group r. φ is 1, or on a dense graph 1 - density: a pair
// holds at most one edge, so counts vary less than those of edges that fall independently.
#pragma once

#include <vector>

#include "core/constants.hpp"
#include "model/block_summary.hpp"

namespace pottsbp {

// The pairs between groups.
struct Outside {
  double density = 0;       // Edges per unit of t.
  double weight_shift = 0;  // δ_0
  double edges_inside = 0;  // In all groups together.
};

struct OwnDensities {
  Outside outside;
  Array<GroupCouplings> couplings;
  Array<double> ratios;  // ρ
};

// `inside` is the sum of all groups, and `pair_share` their t.
Outside fit_outside(const Network& network, const GroupSums& inside, double pair_share);
OwnDensities fit_own_densities(const Network& network, const BlockSummary& summary);

// The likelihood of that fit, less the cost of its parameters. It takes one pass, and no memory.
double best_own_score(const Network& network, const Outside& outside, const BlockSummary& summary);

// The likelihood's first term, and its second.
double energy(const OwnDensities& model, const BlockSummary& summary);
double normaliser(const Network& network, const OwnDensities& model, const BlockSummary& summary);

// What the evidence pays for the parameters of all groups, and of one.
double cost_of_groups(const Network& network, const BlockSummary& summary);
double cost_of_group(const Network& network, const GroupSums& group);

// What one group adds to the log-likelihood at its best, with all else held as it is.
double gain_of_group(const Network& network, const Outside& outside, const GroupSums& group);

}  // namespace pottsbp
