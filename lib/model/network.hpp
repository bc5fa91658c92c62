#pragma once

#include <cstdint>
#include <span>

#include "core/context.hpp"
#include "core/request.hpp"
#include "graph/rows.hpp"
#include "machine/buffer.hpp"
#include "model/weights.hpp"

namespace pottsbp {

// What may be fitted to a graph.
enum class Freedom : bool { one_j, own_densities };

struct ModelChoice {
  Model model = Model::degree_corrected;  // Never Model::automatic.
  Freedom freedom = Freedom::own_densities;
  Weighting weighting = Weighting::balanced;

  // The first that a request allows.
  static ModelChoice of(const Request& request);
};

// A graph as a model sees it. Totals are over all processes.
struct Network {
  // `owner` must outlive it.
  Network(const Context& owner, const Adjacency& graph, ModelChoice choice);

  [[nodiscard]] NodeId node_count() const { return adjacency.node_count(); }
  [[nodiscard]] std::size_t row_count() const { return adjacency.row_count(); }
  [[nodiscard]] std::uint64_t degree(NodeId node) const {
    return offsets[node + 1] - offsets[node];
  }
  // The node in whose row a directed edge is. Takes time in the log of its distance from `from`,
  // which must not lie after it.
  [[nodiscard]] NodeId source_of(std::uint64_t edge, NodeId from = 0) const {
    return static_cast<NodeId>(last_at_most(offsets, edge, from));
  }
  [[nodiscard]] const Sharing& sharing() const { return adjacency.sharing; }
  [[nodiscard]] Peers& peers() const { return *adjacency.sharing.peers; }
  // When not, all weights are 1.
  [[nodiscard]] bool weighted() const { return !weights.values.empty(); }
  [[nodiscard]] const float* weight_data() const {
    return weighted() ? weights.values.data() : nullptr;
  }
  [[nodiscard]] float weight(std::uint64_t edge) const {
    return weighted() ? weights.values[edge] : 1.F;
  }
  [[nodiscard]] double mean_weight() const { return edges > 0 ? net_weight / edges : 0; }
  // Σ θ_i·θ_j over i ≠ j.
  [[nodiscard]] double all_pairs() const;
  // Whether so many pairs are edges that the pairs without one matter singly.
  [[nodiscard]] bool dense() const;
  // Whether it has no more edges than a forest, and so is one or nearly one.
  [[nodiscard]] bool like_a_forest() const { return edges < linked_nodes; }

  const Context* context;
  Adjacency adjacency;  // With the caller's weights.
  std::span<const std::uint64_t> offsets;
  std::span<const NodeId> neighbors;
  Model model;
  Freedom freedom;
  ScaledWeights weights;
  // θ: a pair of nodes is coupled by J'·θ_i·θ_j. It is 1 in the uniform model. Otherwise it is the
  // node's absolute weight, or under own densities its degree, over the mean of all nodes.
  Buffer<float> propensity;

  double nodes = 0;
  double linked_nodes = 0;  // Those with an edge.
  double edges = 0;         // Undirected, and of nonzero weight.
  double net_weight = 0;
  double mass = 0;          // Σθ
  double squared_mass = 0;  // Σθ²
  double highest_degree = 0;
  double branching = 0;  // <d²>/<d> - 1: the further edges at the end of an edge.
  // The chance of an edge between two nodes of the harmonic mean degree. That mean follows the
  // sparsest part, so a dense core does not make a whole graph look dense.
  double density = 0;
  // What the evidence of this model must give up to be comparable with that of the first one.
  double handicap = 0;
};

}  // namespace pottsbp
