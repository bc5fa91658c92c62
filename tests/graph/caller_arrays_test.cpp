// Graphs from arrays as a caller has them: borrowed rows, float weights and 64-bit ids.
#include <algorithm>
#include <limits>
#include <map>
#include <set>

#include "graph/helpers.hpp"
#include "pottsbp/detect.hpp"
#include "pottsbp/generate.hpp"

namespace pottsbp::testing_support {
namespace {

using ::testing::HasSubstr;
using WideIds = std::vector<std::uint64_t>;

TEST(BorrowedRows, AreTheCallersAndGiveTheSameResultWhichOutlivesThem) {
  const Graph own = generate_lfr({.nodes = 1500, .mean_degree = 12, .mixing = 0.3}).graph;
  const Result wanted = detect(own, {.threads = 1});
  Result found;
  {
    const auto offsets = to_vector(own.offsets());
    const auto neighbors = to_vector(own.neighbors());
    const Graph borrowed = Graph::borrow_csr(offsets, neighbors);
    EXPECT_EQ(borrowed.offsets().data(), offsets.data());
    EXPECT_EQ(borrowed.neighbors().data(), neighbors.data());
    found = detect(borrowed, {.threads = 1});
    EXPECT_EQ(detect(borrowed, {.q = 4, .threads = 1}).labels,
              detect(own, {.q = 4, .threads = 1}).labels);
    EXPECT_TRUE(same_graph(borrowed, own));
  }
  EXPECT_EQ(found.labels, wanted.labels);
  EXPECT_EQ(cut(own, found, {.q = 3, .threads = 1}).labels,
            cut(own, wanted, {.q = 3, .threads = 1}).labels);
}

TEST(BorrowedRows, AreRefusedUnlessTheyAreThoseOfAGraph) {
  const auto fault = [](const WideIds& offsets, const std::vector<NodeId>& neighbors,
                        const std::vector<double>& weights = {}) {
    return message_of<InputError>([&] { Graph::borrow_csr(offsets, neighbors, weights); });
  };
  EXPECT_THAT(fault({}, {}), HasSubstr("no offsets"));
  EXPECT_THAT(fault({0, 3, 2}, {1, 0}), HasSubstr("node 1 ends before it begins"));
  EXPECT_THAT(fault({0, 1, 2}, {2, 0}), HasSubstr("neighbour 2, which is past the last node"));
  EXPECT_THAT(fault({0, 1, 1}, {1}), HasSubstr("but not the reverse"));
  EXPECT_THAT(fault({0, 1}, {0}), HasSubstr("which is itself"));
  EXPECT_THAT(fault({0, 2, 3, 4}, {2, 1, 0, 0}), HasSubstr("out of order"));
  EXPECT_THAT(fault({0, 1, 2}, {1, 0}, {1, 2}), HasSubstr("another weight"));
  EXPECT_THAT(fault({0, 1, 2}, {1, 0}, {1}), HasSubstr("1 weights, expected none or 2"));
}

TEST(FloatWeights, GiveTheGraphOfTheSameDoubles) {
  Random random(3);
  const auto edges = random_edges(3000, 50'000, random);
  std::vector<float> floats(edges.size());
  for (float& weight : floats) weight = static_cast<float>(random.below(1000)) / 8;
  const Graph wanted =
      Graph::from_edges(3000, edges, std::vector<double>(floats.begin(), floats.end()));
  EXPECT_TRUE(same_graph(Graph::from_edges(3000, edges, floats), wanted));
  floats.assign(wanted.weights().begin(), wanted.weights().end());
  EXPECT_TRUE(same_graph(Graph::from_csr(wanted.offsets(), wanted.neighbors(), floats), wanted));
  const Graph borrowed = Graph::borrow_csr(wanted.offsets(), wanted.neighbors(), std::span(floats));
  floats = std::vector<float>();
  EXPECT_EQ(borrowed.neighbors().data(), wanted.neighbors().data());
  EXPECT_TRUE(same_graph(borrowed, wanted));
  EXPECT_FALSE(Graph::from_edges(3000, edges, {}, {}).weighted());
}

TEST(WideIdEdges, AreNumberedInAscendingOrderAndMapBack) {
  for (const NodeId pool_size : {1U, 40U, 90'000U}) {
    Random random(pool_size);
    WideIds pool{std::numeric_limits<std::uint64_t>::max(), 0};
    // Some differ only in their high bits.
    while (pool.size() < pool_size)
      pool.push_back(pool.size() % 2 == 0 ? std::uint64_t{pool.size()} << 40
                                          : mix_bits(pool.size()));
    WideIds sources;
    WideIds targets;
    for (const Edge edge : random_edges(pool_size, std::size_t{3} * pool_size, random)) {
      sources.push_back(pool[edge.source % 3 == 0 ? 0 : edge.source]);
      targets.push_back(pool[edge.target]);
    }
    const auto weights = random_weights(sources.size(), random);
    const Graph graph = with_threads(4, [&] { return Graph::from_ids(sources, targets, weights); });

    std::set<std::uint64_t> ids(sources.begin(), sources.end());
    ids.insert(targets.begin(), targets.end());
    ASSERT_EQ(to_vector(graph.ids()), WideIds(ids.begin(), ids.end()));
    std::map<std::uint64_t, NodeId> rank;
    for (const std::uint64_t id : ids) rank.emplace(id, rank.size());
    std::vector<Edge> edges(sources.size());
    for (std::size_t at = 0; at < edges.size(); ++at)
      edges[at] = {rank[sources[at]], rank[targets[at]]};
    EXPECT_TRUE(same_graph(graph, Graph::from_edges(graph.node_count(), edges, weights)));
    EXPECT_EQ(graph.node_of(targets[0]), rank[targets[0]]);
    EXPECT_EQ(graph.node_of(12345), std::nullopt);
  }
  EXPECT_EQ(Graph::from_ids({}, {}).node_count(), 0);
}

TEST(WideIdEdges, HaveTheirFaultsNamedByIds) {
  const WideIds sources{700, 5'000'000'000};
  const WideIds targets{5'000'000'000, 700};
  const std::vector<float> weights{1, std::numeric_limits<float>::infinity()};
  EXPECT_THAT(message_of<InputError>([&] { Graph::from_ids(sources, targets, weights); }),
              HasSubstr("edge 1 joins nodes 5000000000 and 700 with a weight that is not finite"));
  EXPECT_THAT(
      message_of<InputError>([&] { Graph::from_ids(sources, targets, {}, {Duplicates::error}); }),
      HasSubstr("nodes 700 and 5000000000 is given more than once"));
  EXPECT_THAT(message_of<InputError>([&] { Graph::from_ids(sources, {}); }),
              HasSubstr("2 sources, but 0 targets"));
}

}  // namespace
}  // namespace pottsbp::testing_support
