// The number of communities, the starts, and what is said of a graph without structure.
#include <cmath>

#include "modes.hpp"

namespace pottsbp::detect_test {
namespace {

using Searching = InEachMode;

TEST_P(Searching, FindsClearGroups) {
  const LabeledGraph truth = clear_groups();
  const Result result = solve(truth.graph, options_);
  EXPECT_GT(accuracy(result, truth), 0.98);
  EXPECT_EQ(result.community_count, GetParam().groups);
  EXPECT_EQ(result.status, Status::converged);
  EXPECT_TRUE(result.warnings.empty()) << result.warnings[0];
}

INSTANTIATE_TEST_SUITE_P(Modes, Searching, testing::ValuesIn(all_modes()), mode_name);

TEST(Learning, FindsThePlantedCouplingAndCalibratedConfidence) {
  for (const Model model : {Model::degree_corrected, Model::uniform}) {
    const LabeledGraph truth = planted(10'000, 3, 8, 0.25);
    const Result result = solve(truth.graph, {.q = 3, .model = model});
    EXPECT_NEAR(result.j, std::log(4), 0.07);
    EXPECT_GT(accuracy(result, truth), 0.75);
    EXPECT_NEAR(mean_confidence(result), accuracy(result, truth), 0.02);
  }
}

TEST(Learning, FindsUnevenGroups) {
  const LabeledGraph truth = uneven_groups({600, 250, 100, 50}, 0.1, 0.003);
  for (Options options : {Options{}, Options{.q = 4}}) {
    for (const Model model : {Model::uniform, Model::automatic}) {
      options.model = model;
      const Result result = solve(truth.graph, options);
      EXPECT_GT(accuracy(result, truth), 0.97);
      EXPECT_EQ(result.model, Model::uniform);
    }
    options.model = Model::degree_corrected;
    EXPECT_EQ(solve(truth.graph, options).model, Model::degree_corrected);
  }
}

TEST(FreeQ, KeepsSmallGroupsApartFromLargeOnes) {
  const LabeledGraph truth = generate_lfr({.nodes = 20'000, .mixing = 0.5});
  EXPECT_GT(accuracy(solve(truth.graph), truth), 0.96);
}

TEST(FreeQ, FindsFaintGroupsFromARandomStart) {
  const LabeledGraph truth = planted(10'000, 4, 16, 0.36);
  const Result result = solve(truth.graph);
  EXPECT_EQ(result.community_count, 4);
  EXPECT_EQ(result.start, Start::random);
  EXPECT_GT(accuracy(result, truth), 0.7);
}

TEST(FreeQ, ReachesTheEvidenceOfTheTrueQWhereTheCountIsTooLow) {
  for (const auto& [nodes, q, ratio] : {std::tuple{3000, 12, 0.085}, {2000, 16, 0.06}}) {
    const LabeledGraph truth = planted(nodes, q, 12, ratio);
    EXPECT_GT(solve(truth.graph).evidence, 0.98 * solve(truth.graph, {.q = q}).evidence) << q;
  }
}

TEST(FreeQ, SplitsTheGroupsThatAPoorStartHasJoined) {
  const LabeledGraph truth = generate_lfr({.nodes = 20'000, .mean_degree = 10, .mixing = 0.55});
  EXPECT_GT(adjusted_mutual_information(solve(truth.graph).labels, truth.labels), 0.9);
}

TEST(FreeQ, FindsARingOfAThousandCliques) {
  const LabeledGraph ring = cliques(std::vector<NodeId>(1000, 10), Cliques::in_a_ring);
  for (const Options& options : {Options{}, Options{.q = 1000}}) {
    const Result result = solve(ring.graph, options);
    EXPECT_EQ(accuracy(result, ring), 1);
    EXPECT_EQ(result.start, Start::multilevel);
    EXPECT_EQ(result.status, Status::converged);
  }
}

TEST(FreeQ, FindsPowerLawGroups) {
  const LabeledGraph truth = generate_lfr({.nodes = 5000, .mixing = 0.4, .max_group_size = 200});
  EXPECT_GT(adjusted_mutual_information(solve(truth.graph).labels, truth.labels), 0.97);
}

// Moves in rounds join more small groups by chance than moves one at a time.
TEST(FreeQ, KeepsHundredsOfPowerLawGroupsApartInADeterministicRun) {
  const LabeledGraph truth = generate_lfr({.nodes = 100'000});
  const Result result = solve(truth.graph, {.deterministic = true});
  EXPECT_GT(adjusted_mutual_information(result.labels, truth.labels), 0.99);
}

TEST(FreeQ, DoesNotCallKarateOneGroup) {
  EXPECT_GT(adjusted_mutual_information(solve(karate().graph).labels, karate().labels), 0.5);
}

TEST(FreeQ, KeepsUnconnectedPiecesApart) {
  const LabeledGraph truth =
      side_by_side(side_by_side(planted(300, 3, 12, 0.05), planted(200, 2, 12, 0.05)),
                   cliques({2, 2, 3, 1, 1, 4}, Cliques::apart));
  const Result result = solve(truth.graph);
  EXPECT_EQ(result.community_count, 11);
  EXPECT_GT(accuracy(result, truth), 0.98);
  EXPECT_GT(solve(truth.graph, {.q = 5}).disconnected_communities, 0);
}

TEST(NoStructure, IsTheAnswerForRandomGraphs) {
  for (const NodeId nodes : {200, 2000}) {
    for (const double degree : {3, 16}) {
      const Graph power_law = generate_lfr({.nodes = nodes,
                                            .mean_degree = degree,
                                            .min_group_size = nodes,
                                            .max_group_size = nodes})
                                  .graph;
      for (const Graph& graph : {erdos_renyi(nodes, degree), power_law}) {
        EXPECT_EQ(solve(graph).status, Status::no_structure) << nodes << ' ' << degree;
      }
    }
  }
}

TEST(NoStructure, StaysTheAnswerWithQButTheSplitIsGiven) {
  const Graph graph = erdos_renyi(600, 8);
  for (const Options& options :
       {Options{.q = 2}, Options{.q = 5}, Options{.q = 80},
        Options{.q = 3, .model = Model::uniform}, Options{.q = 3, .method = Method::mean_field},
        Options{.q = 2, .restarts = 3}, Options{.q = 2, .damping = 0.5}}) {
    const Result result = solve(graph, options);
    EXPECT_EQ(result.status, Status::no_structure) << options.q.value();
    EXPECT_GT(result.modularity, 0.1) << options.q.value();
  }
}

TEST(NoStructure, StaysTheAnswerFromAWarmStartOrAtAnotherResolution) {
  const Graph graph = erdos_renyi(600, 8);
  const Result split = solve(graph, {.q = 4});
  Options options;
  for (NodeId node = 0; node < 600; ++node) options.init.push_back({node, split.labels[node]});
  EXPECT_EQ(solve(graph, options).status, Status::no_structure);
  EXPECT_EQ(solve(graph, {.resolution = 2}).status, Status::no_structure);
}

TEST(NoStructure, IsNotClaimedOfARunThatWasCutShort) {
  const Graph graph = planted(5000, 2, 4, 0.17).graph;
  ASSERT_EQ(solve(graph, {.q = 2}).status, Status::converged);
  for (Options options : {Options{}, Options{.q = 2}}) {
    options.max_sweeps = 2;
    const Result result = solve(graph, options);
    EXPECT_EQ(result.status, Status::not_converged) << "q " << options.q.value_or(0);
    EXPECT_TRUE(mention(result.warnings, "sweeps")) << "q " << options.q.value_or(0);
  }
}

TEST(GivenQ, MayBeAboveOrBelowTheTruth) {
  const LabeledGraph truth = planted(1200, 6, 14, 0.03);
  const Result fewer = solve(truth.graph, {.q = 3});
  EXPECT_EQ(fewer.community_count, 3);
  EXPECT_GT(accuracy(fewer, truth), 0.49);
  const Result more = solve(truth.graph, {.q = 9});
  EXPECT_NE(more.status, Status::no_structure);
  EXPECT_GT(adjusted_mutual_information(more.labels, truth.labels), 0.85);
}

TEST(GivenQ, LeavesNoGroupMergedOrSplitFromAnySeed) {
  const LabeledGraph truth = planted(4000, 12, 10, 0.04);
  for (std::uint64_t seed = 1; seed <= 4; ++seed) {
    EXPECT_GT(accuracy(solve(truth.graph, {.q = 12, .seed = seed}), truth), 0.96) << seed;
  }
}

TEST(MaxQ, CapsTheSearchAndOtherwiseChangesLittle) {
  const LabeledGraph ring = cliques(std::vector<NodeId>(100, 8), Cliques::in_a_ring);
  const LabeledGraph eight = planted(1600, 8, 12, 0.04);
  for (const std::uint32_t most : {1, 2, 5, 70}) {
    const std::uint32_t found = solve(ring.graph, {.max_q = most}).community_count;
    EXPECT_TRUE(found <= most && 2 * found > most) << found << " of " << most;
    EXPECT_EQ(solve(eight.graph, {.max_q = most}).community_count, std::min(most, 8U));
  }
}

TEST(Restarts, SearchMoreAndLoseNoEvidence) {
  const Graph graph =
      generate_lfr({.nodes = 300, .mean_degree = 8, .mixing = 0.4, .max_group_size = 60}).graph;
  // The uniform model searches with the given q. Otherwise the result is a cut of the search's
  // best.
  for (Options options : {Options{}, Options{.q = 6, .model = Model::uniform}}) {
    const Result once = solve(graph, options);
    options.restarts = 2;
    const Result often = solve(graph, options);
    EXPECT_GT(often.statistics.sweeps, once.statistics.sweeps);
    EXPECT_GE(often.evidence, once.evidence - 0.5);
  }
}

TEST(Resolution, GivesFinerOrCoarserGroups) {
  const Graph graph = cliques(std::vector<NodeId>(60, 6), Cliques::in_a_ring).graph;
  const Result picked = solve(graph);
  EXPECT_EQ(picked.community_count, 60);
  EXPECT_EQ(solve(graph, {.resolution = 1}).labels, picked.labels);
  const std::uint32_t coarse = solve(graph, {.resolution = 0.02}).community_count;
  EXPECT_TRUE(coarse > 1 && coarse < 40) << coarse;
  EXPECT_GT(solve(graph, {.resolution = 20}).community_count, 60);
}

TEST(Resolution, RaisesTheCountStepByStep) {
  const Graph graph = karate().graph;
  std::uint32_t coarser = 1;
  for (const double resolution : {0.5, 1.0, 2.0, 4.0, 1e3}) {
    const std::uint32_t count = solve(graph, {.resolution = resolution}).community_count;
    EXPECT_GE(count, coarser) << resolution;
    coarser = count;
  }
  EXPECT_EQ(coarser, 34);
}

}  // namespace
}  // namespace pottsbp::detect_test
