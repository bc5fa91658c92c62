// The table of communities, the limits on their sizes, and a warm start that is an answer already.
#include "pottsbp/communities.hpp"

#include <algorithm>

#include "watched.hpp"

namespace pottsbp::detect_test {
namespace {

std::map<CommunityId, NodeId> sizes_by_label(const Result& result) {
  std::map<CommunityId, NodeId> sizes;
  for (const CommunityId label : result.labels) ++sizes[label];
  return sizes;
}

Options starting_from(const Partition& labels, Options options) {
  for (NodeId node = 0; node < labels.size(); ++node) options.init.push_back({node, labels[node]});
  return options;
}

TEST(DescribedCommunities, HaveTheFiguresOfTheirEdgesAtEveryLevel) {
  const Graph graph = with_weights(clouds({200, 150}, 4, 6).graph,
                                   [](Edge edge) { return 0.5 + (edge.source + edge.target) % 3; });
  const Result result = solve(graph);
  ASSERT_GT(result.hierarchy.levels.size(), 1);
  for (std::uint32_t level = 1; level <= result.hierarchy.levels.size(); ++level) {
    const Partition labels = result.hierarchy.labels(level);
    const std::vector<Community> rows = describe_communities(graph, result, level);
    ASSERT_EQ(rows.size(), result.hierarchy.levels[level - 1].community_count);
    for (const Community& row : rows) {
      double inner = 0;
      double inner_edges = 0;
      double cut = 0;
      double all = 0;
      std::vector<double> to_members(labels.size());
      for (const auto& [pair, weight] : weighted_edges_of(graph)) {
        const int ends = (labels[pair.first] == row.number ? 1 : 0) +
                         (labels[pair.second] == row.number ? 1 : 0);
        all += weight;
        cut += ends == 1 ? weight : 0;
        if (ends < 2) continue;
        inner += weight;
        inner_edges += 1;
        to_members[pair.first] += weight;
        to_members[pair.second] += weight;
      }
      double confidence = 0;
      for (NodeId node = 0; node < labels.size(); ++node)
        confidence += labels[node] == row.number ? result.confidence[node] : 0;
      ASSERT_EQ(row.size, std::ranges::count(labels, row.number));
      EXPECT_NEAR(row.inner_weight, inner, 1e-9);
      EXPECT_NEAR(row.cut_weight, cut, 1e-9);
      EXPECT_NEAR(row.density * row.size * (row.size - 1) / 2, inner_edges, 1e-9);
      EXPECT_NEAR(row.conductance * std::min(2 * inner + cut, 2 * all - 2 * inner - cut), cut,
                  1e-9);
      EXPECT_NEAR(row.mean_confidence * row.size, confidence, 1e-6);
      ASSERT_EQ(row.central_members.size(), std::min(row.size, 5U));
      EXPECT_EQ(to_members[row.central_members[0]], std::ranges::max(to_members));
      EXPECT_EQ(row.parent,
                level > 1
                    ? std::optional(result.hierarchy.labels(level - 1)[row.central_members[0]])
                    : std::nullopt);
    }
  }
  EXPECT_THROW(describe_communities(graph, result, 99), OptionError);
  EXPECT_THROW(describe_communities(star(5), result), OptionError);
  EXPECT_TRUE(describe_communities({}, solve({})).empty());
}

TEST(MinSize, JoinsASmallCommunityToTheNeighborWithMostEdges) {
  // Nodes 50 to 55 have four edges to the second clique and one to the first. The last pair has
  // none.
  std::vector<Edge> edges = edges_of(cliques({20, 30, 6, 2}, Cliques::apart).graph);
  edges.insert(edges.end(), {{50, 20}, {51, 21}, {52, 22}, {53, 23}, {54, 0}});
  const Graph graph = Graph::from_edges(58, edges);
  ASSERT_EQ(solve(graph).community_count, 4);
  const Result joined = solve(graph, {.min_size = 10});
  EXPECT_THAT(sizes_by_label(joined),
              testing::ElementsAre(std::pair(0, 36), std::pair(1, 20), std::pair(2, 2)));
  EXPECT_THAT(sizes_by_label(solve(graph, {.max_size = 30, .min_size = 10})),
              testing::ElementsAre(std::pair(0, 30), std::pair(1, 26), std::pair(2, 2)));
  EXPECT_THROW(detect(graph, {.q = 2, .min_size = 3}), OptionError);
  EXPECT_THROW(detect(graph, {.max_size = 2, .min_size = 3}), OptionError);
}

TEST(MinSize, StopsWhenTheSmallOnesAreLargeEnoughTogether) {
  const Result result =
      solve(cliques(std::vector<NodeId>(60, 6), Cliques::in_a_ring).graph, {.min_size = 10});
  for (const auto& [label, size] : sizes_by_label(result))
    EXPECT_THAT(size, testing::AllOf(testing::Ge(12), testing::Le(24)));
}

TEST(MaxSize, LeavesTheStatusAsItIsWithoutIt) {
  const Result capped = solve(planted(2000, 2, 10, 0.15).graph, {.max_size = 2});
  EXPECT_LT(capped.evidence, 0);
  EXPECT_EQ(capped.status, Status::converged);
  EXPECT_TRUE(capped.warnings.empty());
  EXPECT_EQ(solve(erdos_renyi(500, 10), {.max_size = 20}).status, Status::no_structure);
}

TEST(MaxQ, SaysWhenItOverridesALevel) {
  const Graph graph = cliques(std::vector<NodeId>(30, 8), Cliques::in_a_ring).graph;
  const Result result = solve(graph, {.max_q = 7, .level = finest_level});
  EXPECT_EQ(result.community_count, 7);
  EXPECT_EQ(result.disconnected_communities, 0);
  EXPECT_TRUE(mention(result.warnings, "has 30 communities, but max_q allows 7"));
}

TEST(Resolution, SplitsAGraphWithoutStructureAndStillSaysSo) {
  const Result result = solve(erdos_renyi(500, 10), {.resolution = 1000});
  EXPECT_GT(result.community_count, 250);
  EXPECT_EQ(result.status, Status::no_structure);
}

TEST(Levels, ThatHardlyDifferAreLeftOut) {
  // Small cliques hang on a large cloud, and many components make every count large.
  const LabeledGraph main =
      side_by_side(clouds({1500}, 0, 8), cliques(std::vector<NodeId>(8, 6), Cliques::apart));
  std::vector<Edge> edges =
      edges_of(side_by_side(main, cliques(std::vector<NodeId>(400, 2), Cliques::apart)).graph);
  for (NodeId clique = 0; clique < 8; ++clique) edges.push_back({1500 + 6 * clique, 100 * clique});
  const Result result = solve(Graph::from_edges(2348, edges));
  ASSERT_GT(result.hierarchy.levels.size(), 2);
  for (std::uint32_t level = 1; level < result.hierarchy.levels.size(); ++level) {
    const auto& levels = result.hierarchy.levels;
    EXPECT_TRUE(levels[level].community_count > 1.03 * levels[level - 1].community_count ||
                best_match_accuracy(result.hierarchy.labels(level),
                                    result.hierarchy.labels(level + 1)) < 0.95)
        << level;
  }
}

TEST(WarmStart, FromARunsOwnResultChangesNothing) {
  for (const Graph& graph :
       {clouds({700, 500}, 3, 8).graph, planted(1500, 3, 6, 0.2).graph, random_tree(600, 1)}) {
    for (const Options& options : {Options{}, Options{.max_size = 30}, Options{.q = 6},
                                   Options{.resolution = 0.5}, Options{.level = finest_level}}) {
      const Result first = solve(graph, options);
      EXPECT_TRUE(solve(graph, starting_from(first.labels, options)).labels == first.labels);
    }
  }
}

TEST(WarmStart, FromAnotherSeedsResultStands) {
  const Graph graph = clouds({3000}, 0, 8).graph;
  const Result other = solve(graph, {.seed = 99, .max_size = 40});
  ASSERT_FALSE(solve(graph, {.max_size = 40}).labels == other.labels);
  const Result result = solve(graph, starting_from(other.labels, {.max_size = 40}));
  EXPECT_TRUE(result.labels == other.labels);
  EXPECT_EQ(result.start, Start::warm);
}

TEST(WarmStart, ThatIsClearlyWorseDoesNotStand) {
  const LabeledGraph truth = cliques({20, 18, 16, 14}, Cliques::in_a_ring);
  Partition joined = truth.labels;
  std::ranges::replace(joined, 1U, 0U);
  EXPECT_EQ(accuracy(solve(truth.graph, starting_from(joined, {})), truth), 1);
}

}  // namespace
}  // namespace pottsbp::detect_test
