#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "pottsbp/graph.hpp"
#include "track/growing_rows.hpp"

namespace pottsbp::track {

// The strength is the weight as the model sees it: saturated, and 1 for a typical edge. It is a
// multiple of a power of two, so that sums do not drift however often edges come and go.
struct Link {
  NodeId node;
  float strength;
};

// Gives a pair of nodes an edge of this weight, or none.
struct Edit {
  NodeId one;
  NodeId other;
  std::optional<double> weight;
  float strength = 0;
};

// The geometric mean of the absolute weights, zeros aside, which no single edge can shift far.
double typical_weight(const Graph& graph);
float strength_of(double weight, double typical);

// A graph whose edges can be set one by one, in time that follows the degrees of their ends.
class ChangingGraph {
 public:
  ChangingGraph(const Graph& graph, double typical);

  [[nodiscard]] NodeId node_count() const { return static_cast<NodeId>(volumes_.size()); }
  [[nodiscard]] std::uint64_t edge_count() const { return edges_; }
  [[nodiscard]] bool weighted() const { return weights_.has_value(); }
  // By ascending node.
  [[nodiscard]] std::span<const Link> links(NodeId node) const { return links_[node]; }
  [[nodiscard]] double weight_at(NodeId node, std::size_t place) const {
    return weights_ ? (*weights_)[node][place] : 1;
  }
  // The edit that would give this pair what it has now.
  [[nodiscard]] Edit find(NodeId one, NodeId other) const;

  // The strength of a node's attracting edges, and its sum over all nodes.
  [[nodiscard]] double volume(NodeId node) const { return volumes_[node]; }
  [[nodiscard]] double volume() const { return volume_; }
  [[nodiscard]] double squared_volumes() const { return squared_volumes_; }
  // The variance of a pair's strength over its mean: 1 on a sparse graph without weights, and far
  // less on a matrix with a baseline.
  [[nodiscard]] double dispersion() const;
  [[nodiscard]] double typical_weight() const;

  // Nodes that go must have no edges.
  void resize(NodeId count);
  // Its edges must all weigh 1.
  void set_weighted(bool weighted);
  void apply(const Edit& edit);

  [[nodiscard]] Graph to_graph() const;
  // Of some nodes, in ascending order.
  [[nodiscard]] Graph subgraph(std::span<const NodeId> nodes) const;

 private:
  [[nodiscard]] std::size_t place_of(NodeId node, NodeId other) const;
  void count(const Edit& edit, int times);

  GrowingRows<Link> links_;
  std::optional<GrowingRows<double>> weights_;
  std::vector<double> volumes_;
  std::uint64_t edges_ = 0;
  double volume_ = 0;
  double squared_volumes_ = 0;
  double squared_strengths_ = 0;
  double log_weights_ = 0;
  double nonzero_edges_ = 0;
};

}  // namespace pottsbp::track
