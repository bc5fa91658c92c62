// Groups of points as normal distributions, each with its own mean, and all with one covariance.
#pragma once

#include <cstdint>
#include <span>

#include "core/labels.hpp"
#include "features/embedding.hpp"

namespace pottsbp {

struct Mixture {
  std::uint32_t groups = 0;
  // A point's log-odds are its product with the first rows, plus the last row.
  Tall odds;
  std::vector<float> log_shares;
  // The mean log-likelihood, less the cost of the means, up to a constant for these points.
  double evidence = 0;
};

// Expectation-maximisation from labels without gaps.
Mixture fit_mixture(const GraphWalk& walk, const Tall& points, std::span<const CommunityId> labels);

struct Field {
  Tall beliefs;
  double share_of_points;  // Of the log-odds. The rest comes from the neighbours.
};

// Mean-field steps of a Potts model on the walk's graph, with the mixture as each node's field.
// They learn both the mixture and the coupling.
Field settle_field(const GraphWalk& walk, const Tall& points, const Mixture& start);

// How much more likely the points are around a mean for each community than around one for all, in
// nats, after paying for the means. They are taken for normal, with one covariance.
double gain_of_means(const GraphWalk& walk, const Tall& points, const Labels& labels);

}  // namespace pottsbp
