#include "hierarchy/misfit.hpp"

#include <algorithm>
#include <cmath>

#include "core/tuning.hpp"
#include "hierarchy/triangles.hpp"

namespace pottsbp {
namespace {

double unexplained_share(double observed, double expected, double standard_error) {
  const double explained =
      tuning::misfit_factor * expected + tuning::misfit_errors * standard_error;
  return observed > explained ? 1 - explained / observed : 0;
}

// Of each group's ends of edges.
std::vector<double> shares_inside(const Level& groups) {
  std::vector<double> shares(groups.node_count());
  for (NodeId group = 0; group < groups.node_count(); ++group) {
    const double inside = 2 * groups.summary[group].edges;
    double all = inside;
    for (std::uint64_t edge = groups.offsets[group]; edge < groups.offsets[group + 1]; ++edge) {
      all += groups.edge_count(edge);
    }
    shares[group] = all > 0 ? inside / all : 1;
  }
  return shares;
}

double excess_of_triangles(const Partition& partition, const std::vector<double>& shares,
                           std::uint64_t seed) {
  const Network& network = *partition.groups.network;
  double observed = 0;
  double expected = 0;
  double variance = 1;
  for (const auto& [one, other, triangles] :
       sample_triangles(network, partition.labels, Side::inside_groups, seed)) {
    const CommunityId group = partition.labels[one];
    const GroupSums& sums = partition.groups.summary[group];
    if (sums.mass <= 0) continue;
    // The chance that an edge of each end leads to the same node.
    const double meeting =
        std::pow(shares[group] / sums.mass, 2) * sums.self_mass +
        (network.branching + 1) / (2 * network.edges) * std::pow(1 - shares[group], 2);
    observed += triangles;
    const double mean = static_cast<double>(network.degree(one) * network.degree(other)) * meeting;
    expected += mean;
    // A triangle can be met at each of its edges, and stands for all that were not looked up.
    const std::uint64_t step = lookup_step(std::min(network.degree(one), network.degree(other)));
    variance += mean * static_cast<double>(2 + step);
  }
  return unexplained_share(observed, expected, std::sqrt(variance));
}

double excess_of_variance(const Partition& partition, const std::vector<double>& shares) {
  const Network& network = *partition.groups.network;
  const Labels& labels = partition.labels;
  double observed = 0;
  double expected = 0;
  double squares = 0;
  for (std::size_t node = 0; node < labels.size();
       node += labels.size() / tuning::variance_samples + 1) {
    const double share = shares[labels[node]];
    double edges = 0;
    double inside = 0;
    for (std::uint64_t edge = network.offsets[node]; edge < network.offsets[node + 1]; ++edge) {
      if (network.weight(edge) == 0) continue;
      edges += 1;
      inside += labels[network.neighbors[edge]] == labels[node] ? 1 : 0;
    }
    const double variance = edges * share * (1 - share);
    observed += std::pow(inside - edges * share, 2);
    expected += variance;
    squares += variance * variance;
  }
  return unexplained_share(observed, expected, std::sqrt(2 * squares + expected));
}

}  // namespace

double misfit(const Partition& partition, std::uint64_t seed) {
  const Network& network = *partition.groups.network;
  // BP is exact on a forest.
  if (network.like_a_forest()) return 0;
  const std::vector<double> shares = shares_inside(partition.groups);
  return std::max(excess_of_triangles(partition, shares, seed),
                  excess_of_variance(partition, shares));
}

}  // namespace pottsbp
