// solve() checks that the levels nest, differ, and hold the labels, and that q is exact.
#include <algorithm>
#include <array>
#include <numeric>

#include "checks.hpp"
#include "machine/random.hpp"

namespace pottsbp::detect_test {
namespace {

double best_level_index(const Result& result, const Partition& truth) {
  double best = 0;
  for (std::uint32_t level = 1; level <= result.hierarchy.levels.size(); ++level) {
    best = std::max(best, adjusted_rand_index(result.hierarchy.labels(level), truth));
  }
  return best;
}

// `tops` groups of `parts` groups of 30 nodes. The labels are those of the small groups.
LabeledGraph nested(CommunityId tops, CommunityId parts, double p_within_top, double p_out) {
  Random random(3);
  return block_graph(
      std::vector<NodeId>(std::size_t{tops} * parts, 30), [&](CommunityId one, CommunityId other) {
        const double p = one == other ? 0.6 : (one / parts == other / parts ? p_within_top : p_out);
        return random.uniform() < p ? 1.0 : 0.0;
      });
}

Partition divided(Partition labels, CommunityId divisor) {
  for (CommunityId& label : labels) label /= divisor;
  return labels;
}

TEST(Levels, HoldBothScalesOfANestedGraph) {
  const LabeledGraph truth = nested(5, 6, 0.03, 0.001);
  const Result result = solve(truth.graph);
  EXPECT_GT(adjusted_rand_index(result.labels, truth.labels), 0.98);
  EXPECT_GT(best_level_index(result, divided(truth.labels, 6)), 0.98);
}

TEST(Levels, HoldSubgroupsThatAreCloselyLinked) {
  const LabeledGraph truth = nested(8, 2, 0.2, 0.001);
  const Result result = solve(truth.graph);
  EXPECT_GT(best_level_index(result, truth.labels), 0.95);
  EXPECT_GT(best_level_index(result, divided(truth.labels, 2)), 0.98);
}

TEST(Levels, KeepNodesWithoutEdgesApartBesideSubgroups) {
  const LabeledGraph truth = side_by_side(nested(8, 2, 0.2, 0.001), {no_edges(3), {0, 1, 2}});
  const Result result = solve(truth.graph);
  EXPECT_LT(result.hierarchy.level, result.hierarchy.levels.size());
  EXPECT_GT(best_level_index(result, truth.labels), 0.95);
  EXPECT_GT(solve(truth.graph, {.resolution = 1.5}).community_count, result.community_count - 1);
}

TEST(Levels, GoDownToAFewAndAtMostDouble) {
  for (const Graph& graph :
       {cliques(std::vector<NodeId>(300, 6), Cliques::in_a_ring).graph,
        generate_lfr({.nodes = 4000, .max_group_size = 100}).graph, clouds({700, 700}, 4).graph}) {
    const auto levels = solve(graph).hierarchy.levels;
    EXPECT_LE(levels[0].community_count, 4);
    for (std::size_t level = 1; level < levels.size(); ++level) {
      EXPECT_LE(levels[level].community_count, 2 * levels[level - 1].community_count + 1);
    }
  }
}

TEST(Levels, EachCanBePickedWithoutChangingAny) {
  const Graph graph = clouds({400, 400, 400}, 5).graph;
  const Hierarchy natural = solve(graph).hierarchy;
  const auto count = static_cast<std::uint32_t>(natural.levels.size());
  ASSERT_GT(count, 3);
  for (std::uint32_t level = 1; level <= count; ++level) {
    const Result picked = solve(graph, {.level = level == count ? finest_level : level});
    EXPECT_EQ(picked.hierarchy.level, level);
    EXPECT_EQ(picked.labels, natural.labels(level));
    EXPECT_EQ(picked.hierarchy.labels(finest_level), natural.labels(finest_level));
    EXPECT_EQ(picked.disconnected_communities, 0);
  }
  EXPECT_TRUE(mention(solve(graph, {.level = 99}).warnings, "no level 99"));
  EXPECT_THROW(static_cast<void>(natural.labels(count + 1)), OptionError);
}

TEST(NaturalLevel, IsCoarserThanTheTilesOfClouds) {
  const LabeledGraph truth = clouds({300, 300, 300, 300, 300, 300}, 6, 20);
  const Result result = solve(truth.graph);
  EXPECT_GT(adjusted_rand_index(result.labels, truth.labels), 0.9);
  EXPECT_GT(result.hierarchy.levels.back().community_count, 3 * result.community_count);
  EXPECT_EQ(result.status, Status::converged);
}

TEST(GivenQ, KeepsComponentsWholeAndCommunitiesConnected) {
  const LabeledGraph truth = clouds({900, 200, 80, 25}, 100);
  EXPECT_EQ(accuracy(solve(truth.graph, {.q = 4}), truth), 1);
  for (const std::uint32_t q : {2, 3}) {
    const Result result = solve(truth.graph, {.q = q});
    for (NodeId node = 1; node < truth.labels.size(); ++node) {
      ASSERT_TRUE(truth.labels[node] != truth.labels[node - 1] ||
                  result.labels[node] == result.labels[node - 1]);
    }
  }
  for (const std::uint32_t q : {5, 12, 300}) {
    EXPECT_EQ(solve(truth.graph, {.q = q}).disconnected_communities, 0) << q;
  }
}

TEST(GivenQ, IsConnectedWhateverTheEvidence) {
  for (const Graph& graph : {karate().graph, random_tree(500, 1),
                             cliques(std::vector<NodeId>(12, 6), Cliques::in_a_ring).graph}) {
    for (const std::uint32_t q : {2, 5, 10, 30}) {
      EXPECT_EQ(solve(graph, {.q = q}).disconnected_communities, 0)
          << graph.node_count() << ", q " << q;
    }
  }
  EXPECT_TRUE(
      mention(solve(karate().graph, {.q = 10}).warnings, "of the 10 communities are backed"));
}

TEST(GivenQ, IsNotSpentOnTinyComponents) {
  const LabeledGraph core = planted(600, 6, 14, 0.02);
  const Graph graph =
      side_by_side(core, cliques({1, 1, 2, 3, 3, 4, 3, 3, 3}, Cliques::apart)).graph;
  const Result result = solve(graph, {.q = 6});
  EXPECT_GT(best_match_accuracy({result.labels.data(), 600}, core.labels), 0.98);
}

TEST(GivenQ, SaysWhenSmallComponentsMakeLargeGroupsMerge) {
  const Graph graph =
      side_by_side(planted(600, 3, 14, 0.02), cliques({3, 4}, Cliques::apart)).graph;
  EXPECT_TRUE(mention(solve(graph, {.q = 3}).warnings, "components take 2 of the 3"));
  EXPECT_FALSE(mention(solve(graph, {.q = 5}).warnings, "components take"));
}

TEST(Resolution, IsContinuousAtOneAndNeverLowersTheCount) {
  for (const Graph& graph : {clouds({400, 400, 400}, 4).graph, nested(4, 5, 0.03, 0.002).graph}) {
    const Result natural = solve(graph);
    std::uint32_t coarser = 1;
    for (const double resolution :
         {0.01, 0.1, 0.5, 0.9, 1 - 1e-6, 1 + 1e-6, 1.1, 2.0, 10.0, 1e3, 1e6}) {
      const Result result = solve(graph, {.resolution = resolution});
      EXPECT_GE(result.community_count, std::exchange(coarser, result.community_count))
          << resolution;
      EXPECT_EQ(result.disconnected_communities, 0) << resolution;
      if (std::abs(resolution - 1) < 1e-3) {
        EXPECT_EQ(result.labels, natural.labels);
      }
    }
    EXPECT_EQ(coarser, graph.node_count());
  }
}

TEST(MaxSize, SplitsOnlyWhatIsTooLargeIntoConnectedParts) {
  const LabeledGraph truth = uneven_groups({200, 90, 30, 20}, 0.4, 0.002);
  const Result result = solve(truth.graph, {.max_size = 40});
  EXPECT_EQ(result.disconnected_communities, 0);
  EXPECT_LE(result.community_count, 16);
  EXPECT_EQ(best_match_accuracy({&result.labels[290], 50}, {&truth.labels[290], 50}), 1);
  EXPECT_EQ(best_level_index(result, truth.labels), 1);
  EXPECT_EQ(solve(truth.graph, {.max_size = 200}).labels, solve(truth.graph).labels);
  EXPECT_EQ(solve(erdos_renyi(300, 8), {.max_size = 50}).status, Status::no_structure);
}

TEST(MaxSize, JudgesItsOwnCutAfterOneThatLostTheStructure) {
  const LabeledGraph truth = uneven_groups({40, 40, 40, 40}, 0.4, 0.02);
  const Result joined = solve(truth.graph, {.resolution = 1e-6});
  EXPECT_EQ(joined.status, Status::no_structure);
  ASSERT_EQ(joined.warnings.size(), 1);
  EXPECT_TRUE(joined.warnings[0].starts_with("The graph has structure"));

  const Result limited = solve(truth.graph, {.resolution = 1e-6, .max_size = 45});
  EXPECT_EQ(limited.status, Status::converged);
  EXPECT_GT(limited.evidence, solve(truth.graph).evidence / 2);
  EXPECT_TRUE(limited.warnings.empty());
}

TEST(Cut, GivesOtherCountsWithFarLessWork) {
  const LabeledGraph truth = nested(5, 6, 0.03, 0.001);
  const Result earlier = solve(truth.graph, {.restarts = 3});
  for (const Options& options :
       {Options{.q = 5}, Options{.q = 45}, Options{.resolution = 0.1}, Options{.max_size = 20}}) {
    const Result result = cut(truth.graph, earlier, options);
    expect_valid(truth.graph, options, result);
    EXPECT_NE(result.community_count, earlier.community_count);
    EXPECT_LT(result.statistics.sweeps, earlier.statistics.sweeps);
  }
  EXPECT_GT(
      adjusted_rand_index(cut(truth.graph, earlier, {.q = 5}).labels, divided(truth.labels, 6)),
      0.98);
  EXPECT_THROW(cut(karate().graph, earlier, {}), OptionError);
  EXPECT_THROW(cut(truth.graph, earlier, {.j = 1}), OptionError);
}

TEST(Confidence, IsGradedWhereCloudsOverlap) {
  const LabeledGraph truth = clouds({600, 600}, 4);
  const Result result = solve(truth.graph, {.q = 2});
  const bool swapped =
      std::inner_product(result.labels.begin(), result.labels.end(), truth.labels.begin(), 0,
                         std::plus(), std::equal_to()) < 600;
  std::array<double, 2> nodes{};
  std::array<double, 2> sure{};
  for (NodeId node = 0; node < 1200; ++node) {
    const std::size_t right = (result.labels[node] == truth.labels[node]) != swapped ? 1 : 0;
    nodes[right] += 1;
    sure[right] += result.confidence[node] >= 0.99F ? 1 : 0;
  }
  EXPECT_GT(nodes[1], 1100);
  EXPECT_GT(sure[1] / nodes[1], 0.7);
  EXPECT_LT(sure[0] / nodes[0], 0.6);
}

TEST(Confidence, StaysCertainOfCliques) {
  EXPECT_GT(mean_confidence(solve(cliques({30, 8, 14, 10}, Cliques::in_a_ring).graph)), 0.999);
}

}  // namespace
}  // namespace pottsbp::detect_test
