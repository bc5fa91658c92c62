#include "hierarchy/tiling.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <vector>

#include "core/tuning.hpp"
#include "graph/rows.hpp"
#include "hierarchy/triangles.hpp"

namespace pottsbp {
namespace {

// The x for which x_a·x_b over all pairs a ≠ b gives each group its number of edges to others.
std::vector<double> fit_propensities(const std::vector<double>& cuts, double total) {
  std::vector<double> values = cuts;
  for (double& value : values) value /= std::sqrt(total);
  bool moving = true;
  for (int round = 0; moving && round < tuning::bundling_rounds; ++round) {
    const double sum = std::accumulate(values.begin(), values.end(), 0.0);
    moving = false;
    for (std::size_t group = 0; group < values.size(); ++group) {
      const double before = values[group];
      values[group] = std::sqrt(before * cuts[group] / std::max(sum - before, 1e-9));
      moving |= std::abs(values[group] - before) > tuning::bundling_tolerance * before;
    }
  }
  return values;
}

double mean_closure(const std::vector<SampledEdge>& sample) {
  double sum = 0;
  for (const SampledEdge& edge : sample) {
    if (edge.lower_degree > 1) sum += edge.triangles / static_cast<double>(edge.lower_degree - 1);
  }
  return sample.empty() ? 0 : sum / static_cast<double>(sample.size());
}

}  // namespace

double bundling(const Level& groups) {
  const std::vector<double> cuts = edges_to_others(groups);
  const double total = std::accumulate(cuts.begin(), cuts.end(), 0.0);
  if (total == 0) return 0;
  const std::vector<double> propensities = fit_propensities(cuts, total);
  const auto sum = sum_over_rows<double>(groups.offsets, {}, [&](NodeId group) {
    double part = 0;
    for (std::uint64_t edge = groups.offsets[group]; edge < groups.offsets[group + 1]; ++edge) {
      const double edges = groups.edge_count(edge);
      // By chance an edge is in a bundle of 1 + Poisson(expected). This is the mean of its log.
      const double expected = propensities[group] * propensities[groups.neighbors[edge]];
      const double spread = expected / (2 * (1 + expected) * (1 + expected));
      if (edges > 0) part += edges * (std::log(edges / (1 + expected)) + spread);
    }
    return part;
  });
  return std::max(groups.row_peers().total(sum) / total, 0.0);
}

double border_closure(const Network& network, const Labels& labels, std::uint64_t seed) {
  const auto closure = [&](Side side) {
    return mean_closure(sample_triangles(network, labels, side, seed));
  };
  const double inside = closure(Side::inside_groups);
  return inside > 0 ? closure(Side::between_groups) / inside : 0;
}

std::optional<double> tile_height(const Partition& partition, std::uint64_t seed) {
  if (border_closure(*partition.groups.network, partition.labels, seed) < tuning::tile_closure)
    return std::nullopt;
  const double bundled = bundling(partition.groups);
  if (bundled <= 0) return std::nullopt;
  const double per_node = evidence_of(partition.groups) / partition.groups.network->linked_nodes;
  return std::max(std::min(tuning::tile_height_times_bundling / bundled,
                           tuning::tile_height_per_nat * per_node),
                  tuning::least_tile_height);
}

}  // namespace pottsbp
