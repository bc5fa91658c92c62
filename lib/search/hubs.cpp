#include "search/hubs.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <vector>

#include "machine/parallel.hpp"

namespace pottsbp {
namespace {

// Two for each doubling of the degree.
constexpr std::size_t degree_classes = 64;

std::size_t degree_class(std::uint64_t degree) {
  return static_cast<std::size_t>(std::bit_width(degree * degree | 1)) - 1;
}

// For each two classes, the chance of an edge over the number that the model expects. That chance
// is 1 - exp(-x·x'), for the x that give the classes their degrees.
std::vector<double> crowding(std::span<const double> nodes, std::span<const double> degrees,
                             double edges) {
  const std::size_t count = nodes.size();
  std::vector<double> x(count);
  for (std::size_t one = 0; one < count; ++one) x[one] = degrees[one] / std::sqrt(2 * edges);
  const auto chance = [&](std::size_t one, std::size_t other) {
    return -std::expm1(-x[one] * x[other]);
  };
  constexpr int rounds = 30;
  for (int round = 0; round < rounds; ++round) {
    for (std::size_t one = 0; one < count; ++one) {
      double degree = 0;
      for (std::size_t other = 0; other < count; ++other)
        degree += (nodes[other] - (other == one ? 1 : 0)) * chance(one, other);
      if (degree > 0) x[one] *= std::pow(degrees[one] / degree, 2.0 / 3);
    }
  }
  std::vector<double> ratios(count * count);
  for (std::size_t cell = 0; cell < ratios.size(); ++cell) {
    const double expected = degrees[cell / count] * degrees[cell % count] / (2 * edges);
    ratios[cell] = expected > 0 ? chance(cell / count, cell % count) / expected : 0;
  }
  return ratios;
}

}  // namespace

double evidence_from_hubs(const Instance& instance, const Solution& solution) {
  const Network& network = instance.network;
  const std::stop_token& stop = instance.context.stop;
  const std::size_t groups = solution.rows.groups();
  if (network.model != Model::degree_corrected || groups > tuning::dense_limit ||
      std::pow(network.highest_degree, 2) < tuning::crowded_pair * 2 * network.edges) {
    return 0;
  }
  // For each class: the mass in each group and its sum of squares, the nodes, and their degrees.
  const std::size_t classes = std::min(
      degree_class(static_cast<std::uint64_t>(network.highest_degree)) + 1, degree_classes);
  std::vector<double> sums = sum_by_key(
      std::vector<double>((2 * groups + 2) * classes), network.node_count(), stop,
      [&](std::size_t at, std::vector<double>& part) {
        const auto node = static_cast<NodeId>(at);
        double* const column = &part[std::min(degree_class(network.degree(node)), classes - 1)];
        solution.rows.for_each_belief(node, [&](CommunityId group, float belief) {
          const double mass = belief * network.propensity[node];
          column[group * classes] += mass;
          column[(groups + group) * classes] += mass * mass;
        });
        column[2 * groups * classes] += 1;
        column[(2 * groups + 1) * classes] += static_cast<double>(network.degree(node));
      });
  network.peers().sum(sums);
  const auto row = [&](std::size_t index) {
    return std::span(sums).subspan(index * classes, classes);
  };
  for (std::size_t at = 0; at < classes; ++at)
    row(2 * groups + 1)[at] /= std::max(row(2 * groups)[at], 1.0);
  const std::vector<double> ratios = crowding(row(2 * groups), row(2 * groups + 1), network.edges);

  // The groups' pairs, counted by the edges that they can hold.
  BlockSummary summary = solution.summary;
  const double scale = network.all_pairs() / (network.mass * network.mass);
  for (std::size_t group = 0; group < groups; ++group) {
    double pairs = 0;
    for (std::size_t cell = 0; cell < ratios.size(); ++cell)
      pairs += row(group)[cell / classes] * row(group)[cell % classes] * ratios[cell];
    for (std::size_t at = 0; at < classes; ++at)
      pairs -= row(groups + group)[at] * ratios[at * classes + at];
    summary[group].self_mass = std::pow(summary[group].mass, 2) - scale * pairs;
  }
  return fit_labels(network, solution.summary).evidence - fit_labels(network, summary).evidence;
}

}  // namespace pottsbp
