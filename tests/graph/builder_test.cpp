#include <algorithm>
#include <limits>
#include <map>
#include <numeric>

#include "graph/graph_access.hpp"
#include "graph/helpers.hpp"
#include "machine/parallel.hpp"
#include "pottsbp/error.hpp"

namespace pottsbp::testing_support {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;
using Offsets = std::vector<std::uint64_t>;
using Ids = std::vector<NodeId>;
using Weights = std::vector<double>;

double merge_by_rule(const Weights& given, Duplicates rule) {
  if (rule == Duplicates::first) return given.front();
  if (rule == Duplicates::min) return *std::min_element(given.begin(), given.end());
  if (rule == Duplicates::max) return *std::max_element(given.begin(), given.end());
  return std::accumulate(given.begin(), given.end(), 0.0);
}

void expect_like_a_map(NodeId nodes, const std::vector<Edge>& edges, const Weights& weights,
                       Duplicates rule) {
  std::map<std::pair<NodeId, NodeId>, Weights> arcs;
  std::uint64_t loops = 0;
  for (std::size_t index = 0; index < edges.size(); ++index) {
    const auto [u, v] = edges[index];
    loops += u == v ? 1 : 0;
    if (u == v) continue;
    arcs[{u, v}].push_back(weights.empty() ? 1 : weights[index]);
    arcs[{v, u}] = arcs[{u, v}];
  }
  Offsets offsets(nodes + 1);
  Ids neighbors;
  Weights merged;
  for (const auto& [ends, given] : arcs) {
    ++offsets[ends.first + 1];
    neighbors.push_back(ends.second);
    if (!weights.empty() || rule == Duplicates::sum) merged.push_back(merge_by_rule(given, rule));
  }
  std::partial_sum(offsets.begin(), offsets.end(), offsets.begin());

  const Graph graph = Graph::from_edges(nodes, edges, weights, {.duplicates = rule});
  EXPECT_EQ(to_vector(graph.offsets()), offsets);
  EXPECT_EQ(to_vector(graph.neighbors()), neighbors);
  EXPECT_EQ(to_vector(graph.weights()), merged);
  EXPECT_EQ(graph.self_loops_dropped(), loops);
  EXPECT_EQ(graph.duplicates_merged(), edges.size() - loops - arcs.size() / 2);
}

TEST(Builder, SmallGraphsMatchAMapUnderEveryRule) {
  Random random(1);
  for (int round = 0; round < 40; ++round) {
    const auto nodes = static_cast<NodeId>(1 + random.below(40));
    const auto edges = random_edges(nodes, random.below(200), random);
    for (const Duplicates rule : {Duplicates::automatic, Duplicates::sum, Duplicates::first,
                                  Duplicates::min, Duplicates::max}) {
      expect_like_a_map(nodes, edges, {}, rule);
      expect_like_a_map(nodes, edges, random_weights(edges.size(), random), rule);
    }
  }
}

TEST(Builder, ManyBucketsAndChunksMatchAMap) {
  Random random(2);
  const auto dense = random_edges(300, 140'000, random);
  expect_like_a_map(300, dense, random_weights(dense.size(), random), Duplicates::automatic);
  auto sparse = random_edges(200'000, 20'000, random);
  expect_like_a_map(200'000, sparse, {}, Duplicates::automatic);
  for (Edge& edge : sparse) edge = {edge.source / 2, edge.source};
  std::sort(sparse.begin(), sparse.end(), [](Edge a, Edge b) { return a.target < b.target; });
  expect_like_a_map(200'000, sparse, {}, Duplicates::sum);
}

TEST(Builder, TheThreadCountChangesNothing) {
  Random random(3);
  const auto edges = random_edges(1000, 300'000, random);
  const Weights weights = random_weights(edges.size(), random);
  const auto build = [&] { return Graph::from_edges(1000, edges, weights); };
  EXPECT_TRUE(same_graph(with_threads(1, build), with_threads(5, build)));
}

TEST(Builder, AStarWithAMillionLeaves) {
  constexpr NodeId leaves = 1'000'000;
  std::vector<Edge> edges;
  for (NodeId leaf = leaves; leaf > 0; --leaf) edges.push_back({leaf, 0});
  const Graph star = Graph::from_edges(leaves + 1, edges);
  Ids expected(2 * std::size_t{leaves});
  std::iota(expected.begin(), expected.begin() + leaves, 1);
  EXPECT_EQ(star.offsets()[1], leaves);
  EXPECT_TRUE(to_vector(star.neighbors()) == expected);
}

TEST(Builder, EmptyGraphs) {
  for (const Graph& graph : {Graph(), Graph::from_edges(0, {}), Graph::from_csr(Offsets{0}, {})}) {
    EXPECT_EQ(graph.node_count(), 0U);
    EXPECT_EQ(graph.edge_count(), 0U);
    EXPECT_THAT(to_vector(graph.offsets()), ElementsAre(0));
  }
}

TEST(Builder, ErrorsNameTheFirstBadEdge) {
  const auto fault = [](const std::vector<Edge>& edges, const Weights& weights = {},
                        Duplicates rule = Duplicates::automatic) {
    return message_of<InputError>(
        [&] { Graph::from_edges(3, edges, weights, {.duplicates = rule}); });
  };
  std::vector<Edge> many(300'000, Edge{0, 1});
  many[70'000] = many[200'000] = {1, 3};
  EXPECT_THAT(fault(many), HasSubstr("edge 70000 joins nodes 1 and 3"));
  EXPECT_THAT(fault({{0, 1}}, {1, 2}), HasSubstr("2 weights, expected none or 1"));
  EXPECT_THAT(fault({{0, 1}}, {std::numeric_limits<double>::quiet_NaN()}), HasSubstr("not finite"));
  EXPECT_THAT(fault({{0, 1}, {1, 0}}, {1e308, 1e308}), HasSubstr("overflows"));
  EXPECT_THAT(fault({{2, 1}, {1, 2}}, {}, Duplicates::error),
              HasSubstr("nodes 1 and 2 is given more than once"));
}

TEST(Builder, Stops) {
  std::stop_source source;
  source.request_stop();
  EXPECT_THROW(Graph::from_edges(2, std::vector<Edge>{{0, 1}}, {}, {.stop = source.get_token()}),
               Cancelled);
}

TEST(FromCsr, AMirrorImageIsNoRepeat) {
  // Edge 0-1 is stored both ways alike, 0-2 with two weights, and 1-2 one way only.
  const Offsets offsets{0, 2, 3, 6};
  const Ids neighbors{2, 1, 0, 1, 0, 2};
  const Graph graph = Graph::from_csr(offsets, neighbors, Weights{1, 5, 5, 7, 2, 9});
  EXPECT_THAT(to_vector(graph.neighbors()), ElementsAre(1, 2, 0, 2, 0, 1));
  EXPECT_THAT(to_vector(graph.weights()), ElementsAre(5, 3, 5, 7, 3, 7));
  EXPECT_EQ(graph.duplicates_merged(), 1U);
  EXPECT_EQ(graph.self_loops_dropped(), 1U);
  EXPECT_EQ(Graph::from_csr(offsets, neighbors, {}, {.duplicates = Duplicates::error}).edge_count(),
            3U);
}

TEST(FromCsr, MirrorImagesMayDifferByRounding) {
  for (const double weight : {-0.3, 1e-40, 7e30}) {
    for (const double error : {2e-16, -1e-7, 3e-6, 1e-3}) {
      const Graph graph =
          Graph::from_csr(Offsets{0, 1, 2}, Ids{1, 0}, Weights{weight, weight * (1 + error)});
      const double wanted = error < 1e-4 ? weight : weight + weight * (1 + error);
      EXPECT_THAT(to_vector(graph.weights()),
                  ElementsAre(testing::DoubleEq(wanted), testing::DoubleEq(wanted)));
      EXPECT_EQ(graph.duplicates_merged(), error < 1e-4 ? 0 : 1);
    }
  }
}

TEST(FromCsr, RepeatsThatBothRowsHoldCountOnce) {
  const Graph graph = Graph::from_csr(Offsets{0, 2, 4}, Ids{1, 1, 0, 0}, Weights{1, 2, 2, 1});
  EXPECT_THAT(to_vector(graph.weights()), ElementsAre(3, 3));
  EXPECT_EQ(graph.duplicates_merged(), 1U);
}

TEST(FromCsr, RoundTripsWithSortedAndReversedRows) {
  Random random(4);
  const auto edges = random_edges(50'000, 80'000, random);
  const Graph graph = Graph::from_edges(50'000, edges, random_weights(edges.size(), random));
  const auto offsets = graph.offsets();
  EXPECT_TRUE(same_graph(Graph::from_csr(offsets, graph.neighbors(), graph.weights()), graph));
  Ids neighbors = to_vector(graph.neighbors());
  Weights weights = to_vector(graph.weights());
  for (NodeId node = 0; node < graph.node_count(); ++node) {
    std::reverse(neighbors.data() + offsets[node], neighbors.data() + offsets[node + 1]);
    std::reverse(weights.data() + offsets[node], weights.data() + offsets[node + 1]);
  }
  EXPECT_TRUE(same_graph(Graph::from_csr(offsets, neighbors, weights), graph));
}

TEST(FromCsr, RefusesBadArrays) {
  EXPECT_THROW(Graph::from_csr({}, {}), InputError);
  EXPECT_THROW(Graph::from_csr(Offsets{0, 9, 1}, Ids{1}), InputError);
  EXPECT_THROW(Graph::from_csr(Offsets{0, 1, 1}, Ids{2}), InputError);
}

TEST(GraphAccess, ValidationNamesEachFault) {
  const auto fault = [](const Offsets& offsets, const Ids& neighbors, const Weights& weights = {}) {
    CsrArrays arrays;
    arrays.offsets = copy_to_buffer<std::uint64_t>(offsets, {});
    arrays.neighbors = copy_to_buffer<NodeId>(neighbors, {});
    arrays.weights = copy_to_buffer<double>(weights, {});
    return message_of<InputError>([&] { GraphAccess::validate(arrays); });
  };
  constexpr double infinity = std::numeric_limits<double>::infinity();
  EXPECT_THAT(fault({0, 1, 2}, {1, 0}, {0.0, -0.0}), HasSubstr("nothing was thrown"));
  EXPECT_THAT(fault({1, 1, 2}, {1, 0}), HasSubstr("from 1 to 2, expected 0 to 2"));
  EXPECT_THAT(fault({0, 3, 2}, {1, 0}), HasSubstr("node 1 ends before it begins"));
  EXPECT_THAT(fault({0, 1, 2}, {2, 0}), HasSubstr("past the last node"));
  EXPECT_THAT(fault({0, 1, 2}, {0, 1}), HasSubstr("itself"));
  EXPECT_THAT(fault({0, 2, 4}, {1, 1, 0, 0}), HasSubstr("repeated or out of order"));
  EXPECT_THAT(fault({0, 1, 2, 3}, {1, 2, 0}), HasSubstr("not the reverse"));
  EXPECT_THAT(fault({0, 1, 2}, {1, 0}, {1, 2}), HasSubstr("another weight"));
  EXPECT_THAT(fault({0, 1, 2}, {1, 0}, {infinity, infinity}), HasSubstr("not finite"));
}

}  // namespace
}  // namespace pottsbp::testing_support
