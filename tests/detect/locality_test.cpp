// The answer for a part of a graph does not depend on what it hardly touches.
#include <algorithm>
#include <cmath>
#include <functional>
#include <map>
#include <set>
#include <string>

#include "checks.hpp"
#include "machine/random.hpp"
#include "pottsbp/error.hpp"

namespace pottsbp::detect_test {
namespace {

LabeledGraph one_group(Graph graph) {
  Partition labels(graph.node_count());
  return {std::move(graph), std::move(labels)};
}

// Side by side, with some edges between random nodes of the two.
LabeledGraph tied(const LabeledGraph& left, const LabeledGraph& right, int ties,
                  std::uint64_t seed) {
  LabeledGraph both = side_by_side(left, right);
  std::vector<Edge> edges = edges_of(both.graph);
  Random random(seed);
  const NodeId first = left.graph.node_count();
  for (int tie = 0; tie < ties; ++tie) {
    edges.push_back({static_cast<NodeId>(random.below(first)),
                     first + static_cast<NodeId>(random.below(right.graph.node_count()))});
  }
  both.graph = Graph::from_edges(both.graph.node_count(), edges);
  return both;
}

// Of the first nodes, which are those of `part`.
double accuracy_on(const LabeledGraph& part, const Result& result) {
  return best_match_accuracy(std::span(result.labels).first(part.labels.size()), part.labels);
}

// The best Jaccard index of a community with these nodes.
double overlap(const std::set<NodeId>& nodes, const Partition& labels) {
  std::map<CommunityId, double> shared;
  for (const NodeId node : nodes) ++shared[labels[node]];
  double best = 0;
  for (const auto& [label, count] : shared) {
    const auto size = static_cast<double>(std::ranges::count(labels, label) + nodes.size());
    best = std::max(best, count / (size - count));
  }
  return best;
}

using Maker = std::function<LabeledGraph(std::uint64_t seed)>;

const std::map<std::string, Maker>& companies() {
  static const std::map<std::string, Maker> all{
      {"clique",
       [](std::uint64_t seed) { return cliques({30 + 40 * NodeId(seed)}, Cliques::apart); }},
      {"dense", [](std::uint64_t) { return uneven_groups({120}, 0.6, 0); }},
      {"noise", [](std::uint64_t seed) { return one_group(erdos_renyi(2000, 12, seed)); }},
      {"clouds",
       [](std::uint64_t) {
         return clouds({150, 150, 150, 150}, 7);
       }},
      {"blocks", [](std::uint64_t seed) { return planted(2000, 20, 16, 0.01, seed); }}};
  return all;
}

TEST(Locality, APartKeepsItsGroupsInAnyCompany) {
  const std::map<std::string, Maker> parts{
      {"faint", [](std::uint64_t seed) { return planted(3000, 4, 16, 0.25, seed); }},
      {"clear", [](std::uint64_t seed) { return planted(200, 4, 16, 0.05, seed); }}};
  for (const auto& [name, make] : parts) {
    for (std::uint64_t seed = 1; seed <= 2; ++seed) {
      const LabeledGraph part = make(seed);
      const double alone = accuracy(solve(part.graph), part);
      ASSERT_GT(alone, 0.9) << name;
      for (const auto& [company, make_company] : companies()) {
        const Result result = solve(tied(part, make_company(seed), 3, seed).graph);
        EXPECT_GT(accuracy_on(part, result), alone - 0.05) << name << " beside " << company;
      }
    }
  }
}

TEST(Locality, AComponentHasExactlyTheAnswerThatItHasAlone) {
  for (const LabeledGraph& part : {karate(), planted(600, 3, 12, 0.15)}) {
    const Result alone = solve(part.graph);
    for (const LabeledGraph& company :
         {cliques({150}, Cliques::apart), cliques(std::vector<NodeId>(2000, 2), Cliques::apart)}) {
      const Result result = solve(side_by_side(part, company).graph);
      EXPECT_EQ(accuracy_on({part.graph, alone.labels}, result), 1);
      EXPECT_TRUE(std::ranges::equal(alone.confidence,
                                     std::span(result.confidence).first(alone.labels.size())));
      EXPECT_GE(result.evidence, alone.evidence);
      EXPECT_EQ(result.statistics.regions, alone.statistics.regions);
    }
  }
}

TEST(Locality, WithoutStructureTheCommunitiesAreTheComponents) {
  const Graph graph = erdos_renyi(3000, 2.5);
  const Result result = solve(graph);
  EXPECT_EQ(result.status, Status::no_structure);
  EXPECT_GT(result.community_count, 200);
  EXPECT_EQ(result.disconnected_communities, 0);
  EXPECT_EQ(solve(graph, {.max_q = 5}).community_count, 5);
}

TEST(Locality, FindsACliqueInsideNoiseOnEitherSideOfTheTreeLikeSize) {
  for (const NodeId nodes : {3000, 30'000}) {
    std::vector<Edge> edges = edges_of(erdos_renyi(nodes, 10));
    std::set<NodeId> clique;
    for (NodeId node = 0; node < 25 * 100; node += 100) {
      for (const NodeId other : clique) edges.push_back({other, node});
      clique.insert(node);
    }
    const Result result = solve(Graph::from_edges(nodes, edges));
    EXPECT_EQ(result.status, Status::converged) << nodes;
    EXPECT_GT(overlap(clique, result.labels), 0.9) << nodes;
  }
}

TEST(Locality, ADenseCoreStaysWholeBesideSmallCliques) {
  for (const NodeId core : {60, 150, 400}) {
    LabeledGraph truth = uneven_groups({core}, 0.7, 0);
    for (std::uint64_t clique = 0; clique < 4; ++clique)
      truth = tied(truth, cliques({6}, Cliques::apart), 1, clique);
    EXPECT_GT(accuracy(solve(truth.graph), truth), 0.98) << core;
  }
}

TEST(NaturalLevel, KeepsSeparateCloudsApartHoweverManyThereAre) {
  for (const std::size_t count : {5, 20, 100}) {
    const LabeledGraph truth = clouds(std::vector<NodeId>(count, 100), 7, 15);
    const Result result = solve(truth.graph);
    EXPECT_GT(accuracy(result, truth), 0.8) << count;
    EXPECT_GE(result.community_count, count);
  }
}

TEST(NaturalLevel, KeepsSmallCloudsWholeInManyDimensions) {
  for (const std::size_t planes : {5, 15}) {
    const LabeledGraph truth = clouds({90, 110, 130, 150, 170, 190}, 20, 10, planes);
    EXPECT_EQ(accuracy(solve(truth.graph), truth), 1) << planes;
  }
}

TEST(Locality, TheClearestOfManyFaintGroupsDoNotHideTheOthers) {
  const LabeledGraph truth = generate_lfr({.nodes = 30'000, .mean_degree = 10, .mixing = 0.6});
  const Result result = solve(truth.graph);
  EXPECT_GT(adjusted_mutual_information(result.labels, truth.labels), 0.6);
}

TEST(Chance, HubsThatCrowdEachOtherAreNoStructure) {
  for (std::uint64_t seed = 1; seed <= 3; ++seed) {
    Random random(seed);
    constexpr NodeId nodes = 10'000;
    const auto draw = [&] { return static_cast<NodeId>(nodes * std::pow(random.uniform(), 6)); };
    std::vector<Edge> edges(60'000);
    for (Edge& edge : edges) edge = {draw(), draw()};
    EXPECT_EQ(solve(Graph::from_edges(nodes, edges)).status, Status::no_structure) << seed;
  }
}

TEST(Chance, AFewHeavyEdgesAtRandomAreNoStructure) {
  for (const NodeId nodes : {5000, 20'000}) {
    Random random(nodes);
    const Graph graph = with_weights(erdos_renyi(nodes, 10),
                                     [&](Edge) { return random.uniform() < 0.1 ? 100.0 : 1.0; });
    EXPECT_EQ(solve(graph).status, Status::no_structure) << nodes;
  }
}

TEST(ForcedSplit, CutsTheTailOffATriangle) {
  const Graph graph =
      Graph::from_edges(5, std::vector<Edge>{{0, 1}, {0, 2}, {1, 2}, {2, 3}, {3, 4}});
  for (std::uint64_t seed = 0; seed < 5; ++seed)
    EXPECT_EQ(solve(graph, {.q = 2, .seed = seed}).labels, (Partition{0, 0, 0, 1, 1}));
}

TEST(Cut, AtTheNaturalLevelChangesNothing) {
  const Graph graph = tied(clouds({300, 300}, 4), planted(600, 3, 12, 0.1), 2, 1).graph;
  const Result whole = solve(graph);
  const Result coarse = cut(graph, whole, {.q = 2});
  for (const Result& again :
       {cut(graph, whole, {}), cut(graph, whole, {.q = whole.community_count})}) {
    EXPECT_EQ(again.labels, whole.labels);
    EXPECT_EQ(again.evidence, whole.evidence);
  }
  EXPECT_EQ(coarse.community_count, 2);
  EXPECT_GT(best_match_accuracy(cut(graph, coarse, {}).labels, whole.labels), 0.98);
}

TEST(Cut, RefusesTheResultOfAnotherGraphOfTheSameSize) {
  const Result other = solve(planted(600, 3, 12, 0.1, 2).graph);
  EXPECT_THROW(cut(planted(600, 3, 12, 0.1, 1).graph, other, {.q = 2}), OptionError);
}

TEST(Plan, FollowsFromWhatTheGraphLooksLike) {
  EXPECT_EQ(solve(cliques({5, 6}, Cliques::apart).graph).plan, SearchPlan::none);
  EXPECT_EQ(solve(planted(30'000, 2, 6, 0.2).graph).plan, SearchPlan::tree_like);
  EXPECT_EQ(solve(planted(3000, 2, 6, 0.3).graph).plan, SearchPlan::faint);
  EXPECT_EQ(solve(planted(2000, 20, 16, 0.02).graph).plan, SearchPlan::blocks);
  EXPECT_EQ(solve(clouds({1500}, 0).graph).plan, SearchPlan::clustered);
}

}  // namespace
}  // namespace pottsbp::detect_test
