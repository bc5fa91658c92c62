#include <algorithm>
#include <numeric>

#include "core/pieces.hpp"
#include "graph/helpers.hpp"
#include "graph/plan.hpp"
#include "graph/reorder.hpp"
#include "pottsbp/generate.hpp"

namespace pottsbp::testing_support {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;
using Nodes = std::vector<NodeId>;
using Shares = std::vector<std::uint32_t>;

Nodes flood_fill(const Graph& graph, const std::vector<CommunityId>& labels) {
  const NodeId unseen = graph.node_count();
  Nodes pieces(graph.node_count(), unseen);
  for (NodeId root = 0; root < graph.node_count(); ++root) {
    for (Nodes stack{root}; !stack.empty();) {
      const NodeId node = stack.back();
      stack.pop_back();
      if (pieces[node] != unseen || (!labels.empty() && labels[node] != labels[root])) continue;
      pieces[node] = root;
      for (auto entry = graph.offsets()[node]; entry < graph.offsets()[node + 1]; ++entry) {
        if (graph.weighted() && graph.weights()[entry] <= 0) continue;
        stack.push_back(graph.neighbors()[entry]);
      }
    }
  }
  return pieces;
}

Nodes shuffled_ids(NodeId count, Random& random) {
  Nodes ids(count);
  std::iota(ids.begin(), ids.end(), 0);
  random.shuffle<NodeId>(ids);
  return ids;
}

Graph grid(NodeId side, const Nodes& ids) {
  std::vector<Edge> edges;
  for (NodeId node = 0; node < side * side; ++node) {
    if (node % side > 0) edges.push_back({ids[node], ids[node - 1]});
    if (node >= side) edges.push_back({ids[node], ids[node - side]});
  }
  return Graph::from_edges(side * side, edges);
}

TEST(Components, MatchAFloodFill) {
  Random random(1);
  for (int round = 0; round < 60; ++round) {
    const auto nodes = static_cast<NodeId>(round < 4 ? 40'000 : 1 + random.below(300));
    const auto edges = random_edges(nodes, random.below(std::uint64_t{5} * nodes), random);
    std::vector<double> weights(round % 2 == 0 ? 0 : edges.size());
    for (double& weight : weights) weight = static_cast<double>(random.below(5)) - 1;
    const Graph graph = Graph::from_edges(nodes, edges, weights);
    // Multiples of 128, so that some labels share a slot of the sampling table.
    Labels labels(round % 3 == 0 ? 0 : nodes);
    for (CommunityId& label : labels) label = static_cast<CommunityId>(128 * random.below(3));
    EXPECT_EQ(
        with_threads(
            4, [&] { return to_vector(connected_pieces(Adjacency::of(graph), &labels, {})); }),
        flood_fill(graph, to_vector(labels)));
  }
  EXPECT_TRUE(connected_pieces(Adjacency::of(Graph()), nullptr, {}).empty());
}

TEST(Reorder, PermutingEqualsBuildingWithTheNewIds) {
  Random random(2);
  const Nodes order = shuffled_ids(500, random);
  const auto new_edges = random_edges(500, 3000, random);
  const auto weights = random_weights(new_edges.size(), random);
  auto old_edges = new_edges;
  for (Edge& edge : old_edges) edge = {order[edge.source], order[edge.target]};
  EXPECT_TRUE(same_graph(permute(Graph::from_edges(500, old_edges, weights), order),
                         Graph::from_edges(500, new_edges, weights)));
  EXPECT_TRUE(same_graph(permute(Graph::from_edges(500, old_edges), order),
                         Graph::from_edges(500, new_edges)));
}

TEST(Reorder, TheOrderIsAPermutationAtAnyThreadCount) {
  Random random(3);
  for (const NodeId nodes : {1U, 2U, 77U, 30'000U}) {
    const Graph graph =
        Graph::from_edges(nodes, random_edges(nodes, 2 * std::size_t{nodes}, random));
    Nodes order = with_threads(1, [&] { return locality_order(graph); });
    EXPECT_EQ(with_threads(5, [&] { return locality_order(graph); }), order);
    std::sort(order.begin(), order.end());
    Nodes all(nodes);
    std::iota(all.begin(), all.end(), 0);
    EXPECT_EQ(order, all);
  }
  EXPECT_TRUE(locality_order(Graph()).empty());
}

TEST(Reorder, AGridInRowsKeepsItsIds) {
  Nodes ids(std::size_t{60} * 60);
  std::iota(ids.begin(), ids.end(), 0);
  const Graph graph = grid(60, ids);
  EXPECT_EQ(count_cut_edges(graph, Nodes{0, 600, 600, 1200, 3600}), 120U);
  const NodeSplit split = split_with_small_cut(graph, Shares{1, 1});
  EXPECT_TRUE(split.order.empty());
  EXPECT_THAT(split.first_node, ElementsAre(0, 1800, 3600));
  EXPECT_EQ(split.cut_edges, 60U);
}

TEST(Reorder, AShuffledGridGetsASmallBalancedCut) {
  Random random(4);
  const Graph graph = grid(150, shuffled_ids(150 * 150, random));
  const NodeSplit split = split_with_small_cut(graph, Shares{1, 2, 1});
  EXPECT_LT(split.cut_edges, graph.edge_count() / 30);
  EXPECT_EQ(count_cut_edges(permute(graph, split.order), split.first_node), split.cut_edges);
  const auto arcs = static_cast<double>(graph.neighbors().size());
  EXPECT_NEAR(static_cast<double>(split.first_arc[1]) / arcs, 0.25, 0.01);
  EXPECT_NEAR(static_cast<double>(split.first_arc[2]) / arcs, 0.75, 0.01);
}

TEST(Reorder, CommunitiesStayTogether) {
  // In a random order 3/4 of the edges are cut; with whole groups, at most the 0.2 between them.
  const Graph graph = generate_lfr({.nodes = 10'000, .mixing = 0.2, .max_group_size = 100}).graph;
  EXPECT_LT(split_with_small_cut(graph, Shares(4, 1)).cut_edges, graph.edge_count() / 5);
}

TEST(Reorder, ALargeRandomGraphKeepsItsIdsButATreeDoesNot) {
  const Graph expander = generate_planted({.nodes = 150'000, .mean_degree = 4, .ratio = 1}).graph;
  EXPECT_TRUE(split_with_small_cut(expander, Shares(4, 1)).order.empty());
  Random random(5);
  const Nodes ids = shuffled_ids(10'000, random);
  std::vector<Edge> edges;
  for (NodeId node = 1; node < ids.size(); ++node) edges.push_back({ids[node], ids[node / 8]});
  const Graph tree = Graph::from_edges(10'000, edges);
  EXPECT_LT(split_with_small_cut(tree, Shares(4, 1)).cut_edges, edges.size() / 4);
}

TEST(Plan, DescribesDomainsRangesAndTheCut) {
  Workers workers(std::nullopt, Numa::automatic, Topology::synthetic({1, 3}));
  const std::string text = describe(make_plan(workers, generate_line(100).graph));
  EXPECT_THAT(text, HasSubstr("threads: 4\nallowed CPUs: 4\n"));
  EXPECT_THAT(text, HasSubstr("domain 0: CPUs 0, threads 1, NUMA node 0, nodes 26 from 0, "
                              "directed edges 51\ndomain 1: CPUs 3-5, threads 3, NUMA node 1, "
                              "nodes 74 from 26, directed edges 147\n"));
  EXPECT_THAT(text, HasSubstr("edges between domains: 1 of 99\n"));
  EXPECT_THAT(describe(make_plan(Workers(2, Numa::off, Topology::synthetic({1, 3})))),
              HasSubstr("domain 0: CPUs 0,3-5, threads 2\n"));
}

}  // namespace
}  // namespace pottsbp::testing_support
