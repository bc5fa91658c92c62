#include "graphs.hpp"

#include <algorithm>
#include <cmath>
#include <complex>
#include <fstream>
#include <numbers>
#include <string>

#include "machine/random.hpp"

namespace pottsbp::detect_test {
namespace {

std::vector<Edge> read_karate_pairs(const std::string& name) {
  std::ifstream file(POTTSBP_EXAMPLES "/karate/" + name);
  std::vector<Edge> pairs;
  for (std::string line; std::getline(file, line);) {
    if (line.starts_with('#')) continue;
    pairs.push_back({static_cast<NodeId>(std::stoul(line)),
                     static_cast<NodeId>(std::stoul(line.substr(line.find(' '))))});
  }
  return pairs;
}

Partition labels_in_order(const std::vector<NodeId>& sizes) {
  Partition labels;
  for (CommunityId group = 0; group < sizes.size(); ++group) {
    labels.insert(labels.end(), sizes[group], group);
  }
  return labels;
}

LabeledGraph labeled(const std::vector<Edge>& edges, const Partition& labels) {
  return {Graph::from_edges(static_cast<NodeId>(labels.size()), edges), labels};
}

}  // namespace

std::vector<Edge> edges_of(const Graph& graph) {
  const auto offsets = graph.offsets();
  const auto neighbors = graph.neighbors();
  std::vector<Edge> edges;
  for (NodeId node = 0; node < graph.node_count(); ++node) {
    for (std::uint64_t at = offsets[node]; at < offsets[node + 1]; ++at) {
      if (node < neighbors[at]) edges.push_back({node, neighbors[at]});
    }
  }
  return edges;
}

Graph with_weights(const Graph& graph, const std::function<double(Edge)>& weight_of) {
  const std::vector<Edge> edges = edges_of(graph);
  std::vector<double> weights(edges.size());
  std::transform(edges.begin(), edges.end(), weights.begin(), weight_of);
  return Graph::from_edges(graph.node_count(), edges, weights);
}

LabeledGraph karate() {
  std::vector<Edge> edges = read_karate_pairs("edges.txt");
  for (Edge& edge : edges) edge = {edge.source - 1, edge.target - 1};
  Partition labels(34);
  for (const auto& [member, faction] : read_karate_pairs("factions.txt")) {
    labels[member - 1] = faction;
  }
  return labeled(edges, labels);
}

LabeledGraph planted(NodeId nodes, std::uint32_t q, double degree, double ratio,
                     std::uint64_t seed) {
  return generate_planted(
      {.nodes = nodes, .q = q, .mean_degree = degree, .ratio = ratio, .seed = seed});
}

Graph erdos_renyi(NodeId nodes, double degree, std::uint64_t seed) {
  return planted(nodes, 2, degree, 1, seed).graph;
}

Graph random_tree(NodeId nodes, std::uint64_t seed) {
  Random random(seed);
  std::vector<Edge> edges;
  for (NodeId node = 1; node < nodes; ++node) {
    edges.push_back({node, static_cast<NodeId>(random.below(node))});
  }
  return Graph::from_edges(nodes, edges);
}

Graph star(NodeId leaves) {
  std::vector<Edge> edges;
  for (NodeId leaf = 1; leaf <= leaves; ++leaf) edges.push_back({0, leaf});
  return Graph::from_edges(leaves + 1, edges);
}

Graph no_edges(NodeId nodes) { return Graph::from_edges(nodes, {}); }

LabeledGraph cliques(const std::vector<NodeId>& sizes, Cliques layout) {
  const Partition labels = labels_in_order(sizes);
  std::vector<Edge> edges;
  NodeId first = 0;
  for (const NodeId size : sizes) {
    for (NodeId one = first; one < first + size; ++one) {
      for (NodeId other = first; other < one; ++other) edges.push_back({one, other});
    }
    first += size;
    if (layout == Cliques::in_a_ring)
      edges.push_back({first - 1, first < labels.size() ? first : 0});
  }
  return labeled(edges, labels);
}

LabeledGraph uneven_groups(const std::vector<NodeId>& sizes, double p_in, double p_out) {
  const Partition labels = labels_in_order(sizes);
  Random random(5);
  std::vector<Edge> edges;
  for (NodeId one = 0; one < labels.size(); ++one) {
    for (NodeId other = 0; other < one; ++other) {
      if (random.uniform() < (labels[one] == labels[other] ? p_in : p_out)) {
        edges.push_back({one, other});
      }
    }
  }
  return labeled(edges, labels);
}

LabeledGraph block_graph(const std::vector<NodeId>& sizes, const BlockWeight& weight_of) {
  const Partition labels = labels_in_order(sizes);
  std::vector<Edge> edges;
  std::vector<double> weights;
  for (NodeId one = 0; one < labels.size(); ++one) {
    for (NodeId other = 0; other < one; ++other) {
      const double weight = weight_of(labels[one], labels[other]);
      if (weight == 0) continue;
      edges.push_back({one, other});
      weights.push_back(weight);
    }
  }
  return {Graph::from_edges(static_cast<NodeId>(labels.size()), edges, weights), labels};
}

LabeledGraph clouds(const std::vector<NodeId>& sizes, double distance, NodeId neighbors,
                    std::size_t planes) {
  const Partition labels = labels_in_order(sizes);
  Random random(11);
  std::vector<std::complex<double>> points;
  for (const CommunityId cloud : labels) {
    for (std::size_t plane = 0; plane < planes; ++plane) {
      const double radius = std::sqrt(-2 * std::log1p(-random.uniform()));
      points.push_back(std::polar(radius, 2 * std::numbers::pi * random.uniform()) +
                       (plane == 0 ? distance * cloud : 0));
    }
  }
  std::vector<Edge> edges;
  std::vector<std::pair<double, NodeId>> others(labels.size());
  for (NodeId node = 0; node < labels.size(); ++node) {
    for (NodeId other = 0; other < labels.size(); ++other) {
      others[other] = {0, other};
      for (std::size_t plane = 0; plane < planes; ++plane)
        others[other].first +=
            std::norm(points[node * planes + plane] - points[other * planes + plane]);
    }
    std::nth_element(others.begin(), others.begin() + neighbors, others.end());
    for (NodeId rank = 0; rank <= neighbors; ++rank) edges.push_back({node, others[rank].second});
  }
  return labeled(edges, labels);
}

LabeledGraph side_by_side(const LabeledGraph& left, const LabeledGraph& right) {
  const NodeId shift = left.graph.node_count();
  std::vector<Edge> edges = edges_of(left.graph);
  for (const Edge& edge : edges_of(right.graph)) {
    edges.push_back({edge.source + shift, edge.target + shift});
  }
  Partition labels = left.labels;
  const CommunityId used = *std::max_element(labels.begin(), labels.end()) + 1;
  for (const CommunityId label : right.labels) labels.push_back(label + used);
  return labeled(edges, labels);
}

}  // namespace pottsbp::detect_test
