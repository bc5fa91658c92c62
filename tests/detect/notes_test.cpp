// The figures and the sentences describe the labels, and hide no change of method.
#include <cmath>

#include "steps.hpp"

namespace pottsbp::detect_test {
namespace {

TEST(Figures, AtAnotherResolutionAreThoseOfItsLabels) {
  const Graph graph = cliques(std::vector<NodeId>(60, 6), Cliques::in_a_ring).graph;
  Steps steps(graph);
  const double best = solve(graph).evidence;
  for (const double resolution : {1e-9, 0.02, 20.0}) {
    const Result result = solve(graph, {.resolution = resolution});
    EXPECT_LT(result.evidence, best) << resolution;
    EXPECT_NEAR(result.evidence, fit_level(steps.partition(result.labels).groups).evidence,
                0.1 * best)
        << resolution;
    EXPECT_FALSE(mention(result.warnings, "fewer")) << resolution;
  }
}

TEST(Figures, SpareLabelsEarnNoEvidence) {
  const double factions = solve(karate().graph).evidence;
  for (const std::uint32_t q : {5, 10, 30}) {
    EXPECT_LT(solve(karate().graph, {.q = q}).evidence, factions) << q;
  }
}

TEST(Figures, CouplingsArePooledUnderOwnDensities) {
  const LabeledGraph truth = cliques({30, 8, 14, 10}, Cliques::in_a_ring);
  const Result result = solve(truth.graph, {.model = Model::degree_corrected});
  Steps steps(truth.graph);
  const BlockModel model = fit_level(steps.partition(truth.labels).groups).model;
  ASSERT_TRUE(model.own);
  EXPECT_NEAR(result.j, model.pooled.j, 0.05);
  EXPECT_NEAR(result.j_prime, -model.pooled.repulsion, 0.01);
}

TEST(Notes, AQAboveTheNodesNamesBoth) {
  const Result result = solve(karate().graph, {.q = 1'000'000});
  EXPECT_TRUE(mention(result.warnings, "q is 1000000, but the graph has only 34 nodes"));
}

TEST(Notes, NoStructureCountsTheComponents) {
  const LabeledGraph noise{erdos_renyi(300, 14), Partition(300)};
  EXPECT_THAT(solve(noise.graph).warnings, testing::IsEmpty());
  const Result result =
      solve(side_by_side(noise, cliques({2, 1}, Cliques::apart)).graph, {.max_q = 1});
  ASSERT_EQ(result.status, Status::no_structure);
  EXPECT_TRUE(mention(result.warnings, "3 connected components"));
}

TEST(Notes, NoStructureNamesTheRepeatsThatWereMerged) {
  const std::vector<Edge> once = edges_of(cliques({30}, Cliques::apart).graph);
  std::vector<Edge> edges = once;
  edges.insert(edges.end(), once.begin(), once.end());
  EXPECT_THAT(solve(Graph::from_edges(30, edges)).warnings, testing::IsEmpty())
      << "both directions";
  for (const Edge& edge : once) {
    if (edge.source % 3 == edge.target % 3) edges.insert(edges.end(), 4, edge);
  }
  EXPECT_TRUE(mention(solve(Graph::from_edges(30, edges)).warnings, "--duplicates sum"));
  EXPECT_EQ(solve(Graph::from_edges(30, edges, {}, {Duplicates::sum})).community_count, 3);
}

TEST(Notes, ShortMemoryRefusesOrSaysSoOrChangesNothing) {
  const Graph graph = planted(1500, 24, 12, 0.03).graph;
  for (Options options : {Options{}, Options{.q = 24}}) {
    const Result roomy = solve(graph, options);
    int refused = 0;
    for (std::uint64_t limit = 300'000; limit < 20'000'000; limit *= 2) {
      options.memory_limit = limit;
      try {
        const Result result = solve(graph, options);
        if (!mention(result.adjustments, "Memory was short")) expect_identical(result, roomy);
      } catch (const MemoryError&) {
        ++refused;
      }
    }
    EXPECT_TRUE(refused > 0 && refused < 7) << refused;
  }
}

}  // namespace
}  // namespace pottsbp::detect_test
