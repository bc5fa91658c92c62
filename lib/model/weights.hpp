#pragma once

#include <cstdint>
#include <vector>

#include "core/context.hpp"
#include "machine/buffer.hpp"

namespace pottsbp {

// Stands for undirected edges of nearly equal weight, in sums over all edges.
struct WeightClass {
  double weight;
  double edges;
};

// Weights in units of their mean absolute value, zeros aside, so that their own unit is lost.
struct ScaledWeights {
  Buffer<float> values;              // Per directed edge, and padded. Empty when all would be 1.
  std::vector<WeightClass> classes;  // By rising weight.
  double lowest = 1;
  double highest = 1;
  double largest_given = 1;  // In the caller's unit.
  double outliers = 0;       // The edges that had a weight beyond tuning::weight_cap.
  double variance = 0;
  // The least variance of a normal distribution whose tails are no lighter than the weights'.
  // Scored with it, no shape of noise passes for structure.
  double dispersion = 0;
};

// See balance.hpp for the last two.
enum class Weighting : std::uint8_t { as_given, capped, saturated, balanced };

ScaledWeights scale_weights(const Context& context, const Adjacency& graph, Weighting weighting);

}  // namespace pottsbp
