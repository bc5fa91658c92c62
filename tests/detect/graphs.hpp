// Graphs whose communities are known.
#pragma once

#include <functional>
#include <vector>

#include "pottsbp/generate.hpp"

namespace pottsbp::detect_test {

using Partition = std::vector<CommunityId>;

// Each edge once, from its lower end.
std::vector<Edge> edges_of(const Graph& graph);
Graph with_weights(const Graph& graph, const std::function<double(Edge)>& weight_of);

// Member k is node k - 1.
LabeledGraph karate();
LabeledGraph planted(NodeId nodes, std::uint32_t q, double degree, double ratio,
                     std::uint64_t seed = 1);
Graph erdos_renyi(NodeId nodes, double degree, std::uint64_t seed = 1);
Graph random_tree(NodeId nodes, std::uint64_t seed);
Graph star(NodeId leaves);
Graph no_edges(NodeId nodes);

enum class Cliques { apart, in_a_ring };
LabeledGraph cliques(const std::vector<NodeId>& sizes, Cliques layout);

// Groups of the given sizes, in order. It visits all pairs, so it is for small graphs.
LabeledGraph uneven_groups(const std::vector<NodeId>& sizes, double p_in, double p_out);

// Groups of the given sizes, in order. A pair has the weight that `weight_of` gives for the groups
// of its ends, and no edge where that is 0.
using BlockWeight = std::function<double(CommunityId, CommunityId)>;
LabeledGraph block_graph(const std::vector<NodeId>& sizes, const BlockWeight& weight_of);

// Round clouds of points, `distance` standard deviations apart in a row. Each point has an edge to
// its `neighbors` nearest. Its coordinates are so many `planes`.
LabeledGraph clouds(const std::vector<NodeId>& sizes, double distance, NodeId neighbors = 12,
                    std::size_t planes = 1);

// The two graphs with no edge between them, and no label in common.
LabeledGraph side_by_side(const LabeledGraph& left, const LabeledGraph& right);

}  // namespace pottsbp::detect_test
