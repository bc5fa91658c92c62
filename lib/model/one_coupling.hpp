// The model with one J for all groups. An edge of weight w falls on the pair (i, j) with a
// probability in proportion to θ_i·θ_j, times e^(J·w) when the two share a group. Against J = 0, a
// partition then has the log-likelihood
//
//   J · (weight inside groups) - Σ_edges log(1 + t·(e^(J·w) - 1)),
//
// where t is the share of Σθ_i·θ_j that lies inside groups. Without weights this is the planted
// partition model, with J = log(ω_in / ω_out).
#pragma once

#include <cstdint>

#include "model/block_summary.hpp"

namespace pottsbp {

struct Couplings {
  double j = 0;
  double repulsion = 0;  // -J'
};

// The likelihood's second term.
double normaliser(const Network& network, double j, double pair_share);

// The J of greatest likelihood, of the same sign as `near`, from where the search for it starts.
double fit_coupling(const Network& network, const PooledSums& inside, double near);

// The -J' that goes with J: the slope of the likelihood's second term.
double repulsion_for(const Network& network, double j, double pair_share);

// The largest J at which noise does not grow in BP with q groups (Zhang and Moore 2014), so that
// all that does grow is structure.
double neutral_coupling(const Network& network, std::uint32_t q);

}  // namespace pottsbp
