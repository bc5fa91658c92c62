#include "model/network.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "core/tuning.hpp"
#include "graph/rows.hpp"

namespace pottsbp {
namespace {

struct DegreeMoments {
  // Nodes, linked nodes, Σ strength, Σ strength², Σ degree² and Σ 1/degree.
  std::array<double, 6> values{};
  double highest = 0;

  DegreeMoments& operator+=(const DegreeMoments& other) {
    for (std::size_t index = 0; index < values.size(); ++index) {
      values[index] += other.values[index];
    }
    highest = std::max(highest, other.highest);
    return *this;
  }
};

}  // namespace

ModelChoice ModelChoice::of(const Request& request) {
  const Model model = request.model == Model::uniform ? Model::uniform : Model::degree_corrected;
  if (request.j) return {model, Freedom::one_j, Weighting::as_given};
  const bool as_in_paper =
      model == Model::uniform || request.repulsion || request.schedule == Schedule::paper;
  return as_in_paper ? ModelChoice{model, Freedom::one_j, Weighting::capped} : ModelChoice{};
}

Network::Network(const Context& owner, const Adjacency& graph, ModelChoice choice)
    : context(&owner),
      adjacency(graph),
      offsets(graph.offsets),
      neighbors(graph.neighbors),
      model(choice.model),
      freedom(choice.freedom),
      weights(scale_weights(owner, graph, choice.weighting)),
      propensity(node_count()) {
  for (const WeightClass& group : weights.classes) {
    edges += group.edges;
    net_weight += group.edges * group.weight;
  }
  auto moments = sum_over_rows<DegreeMoments>(offsets, owner.stop, [&](NodeId node) {
    auto links = static_cast<double>(degree(node));
    double strength = links;
    if (weighted()) {
      links = strength = 0;
      for (std::uint64_t edge = offsets[node]; edge < offsets[node + 1]; ++edge) {
        links += weight(edge) != 0 ? 1 : 0;
        strength += std::abs(weight(edge));
      }
    }
    if (freedom == Freedom::own_densities) strength = links;
    if (model == Model::uniform) strength = 1;
    propensity[node] = static_cast<float>(strength);
    return DegreeMoments{{1, degree(node) > 0 ? 1.0 : 0.0, strength, strength * strength,
                          links * links, degree(node) > 0 ? 1 / std::max(links, 1.0) : 0},
                         links};
  });
  owner.peers.sum(moments.values);
  const auto [count, linked, strengths, squared_strengths, squared_links, inverse_links] =
      moments.values;
  highest_degree = moments.highest;
  owner.peers.maximize({&highest_degree, 1});
  nodes = count;
  linked_nodes = linked;
  if (edges > 0) {
    branching = squared_links / (2 * edges) - 1;
    density = std::pow(linked / inverse_links, 2) / (2 * edges - branching - 1);
  }

  const double scale = strengths > 0 ? nodes / strengths : 1;
  mass = strengths * scale;
  squared_mass = squared_strengths * scale * scale;
  for_each_index(propensity.size(), owner.stop, [&](std::size_t node) {
    propensity[node] = static_cast<float>(propensity[node] * scale);
  });
}

double Network::all_pairs() const { return std::max(mass * mass - squared_mass, 1e-30); }

bool Network::dense() const { return density > tuning::dense_above; }

}  // namespace pottsbp
