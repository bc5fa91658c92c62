// What an update does where the right answer is plain.
#include <algorithm>
#include <cmath>
#include <numeric>

#include "machine/random.hpp"
#include "watched.hpp"

namespace pottsbp::detect_test {
namespace {

using enum Change::Kind;
using testing::ElementsAre;
using testing::Field;
using testing::HasSubstr;
using testing::ThrowsMessage;

auto is(Change::Kind kind, CommunityId community, NodeId size) {
  return testing::AllOf(Field(&Change::kind, kind), Field(&Change::community, community),
                        Field(&Change::size, size));
}

// Nodes 0 to 19 are community 0, 20 to 37 are 1, 38 to 53 are 2, 54 to 67 are 3, and 68 to 79
// are 4.
Graph ring() { return cliques({20, 18, 16, 14, 12}, Cliques::in_a_ring).graph; }

std::vector<Edge> present(const Watched& watched, std::vector<Edge> edges) {
  std::erase_if(edges,
                [&](Edge edge) { return !watched.tracker.has_edge(edge.source, edge.target); });
  return edges;
}

TEST(Update, WithoutAChangeKeepsTheResult) {
  for (const Options& options : {Options{}, Options{.max_size = 20}, Options{.q = 5}}) {
    Watched watched(clouds({300, 200}, 4, 8).graph, options);
    const Result cold = watched.result;
    watched.expect_unchanged();
    EXPECT_TRUE(watched.tracker.update({.added = std::vector{edges_of(watched.tracker.graph())[0]}})
                    .empty());
    EXPECT_TRUE(watched.tracker.update_to(watched.tracker.graph()).empty());
    watched.expect_unchanged();
    const Result now = watched.tracker.result();
    EXPECT_EQ(now.status, cold.status);
    EXPECT_NEAR(now.evidence, cold.evidence, 1e-6);
    EXPECT_NEAR(now.modularity, cold.modularity, 1e-9);
    EXPECT_NEAR(now.log_likelihood, cold.log_likelihood, 1e-6);
  }
}

TEST(Update, MergesTwoCommunitiesAndLaterSplitsThemUnderANewNumber) {
  Watched watched(ring());
  const std::vector<Edge> between = all_pairs({20, 38}, {54, 68});
  std::vector<Change> changes = watched.update({.added = between});
  ASSERT_THAT(changes, ElementsAre(is(merged, 1, 32), is(gone, 3, 0)));
  EXPECT_THAT(changes[0].others, ElementsAre(3));
  EXPECT_THAT(changes[1].others, ElementsAre(1));
  changes = watched.update({.removed = std::span(between).subspan(3)});
  ASSERT_THAT(changes, ElementsAre(is(split, 1, 18), is(created, 5, 14)));
  EXPECT_THAT(changes[0].others, ElementsAre(5));
  EXPECT_THAT(changes[1].others, ElementsAre(1));
}

TEST(Update, DoesNotMergeAboveTheSizeCap) {
  Watched watched(ring(), {.max_size = 20});
  watched.update({.added = all_pairs({20, 38}, {54, 68})});
  EXPECT_EQ(watched.result.community_count, 5);
  EXPECT_EQ(watched.result.status, Status::converged);
}

TEST(Update, KeepsAGivenNumberOfCommunities) {
  Watched watched(ring(), {.q = 5});
  watched.update({.added = all_pairs({20, 38}, {54, 68})});
  EXPECT_EQ(watched.result.community_count, 5);
  watched.update({.added = all_pairs(80, 90), .new_nodes = 10});
  EXPECT_EQ(watched.result.community_count, 5);
}

// Each removal cuts off small components, which must not take the places of the groups.
TEST(Update, KeepsTheGroupsOfAGivenNumberWhenPiecesBreakOff) {
  for (std::uint64_t seed = 1; seed <= 3; ++seed) {
    for (const Options& options : {Options{.q = 6}, Options{.max_q = 6}}) {
      Watched watched(planted(1800, 6, 4, 0.01, seed).graph, options);
      const double first = watched.result.modularity;
      for (int batch = 0; batch < 5; ++batch) {
        std::vector<Edge> removed;
        int place = 0;
        for (const auto& [pair, weight] : watched.edges) {
          if (++place % 12 == 0) removed.push_back({pair.first, pair.second});
        }
        watched.update({.removed = removed});
        EXPECT_GT(watched.result.modularity, first - 0.1) << seed << ", batch " << batch;
      }
    }
  }
}

TEST(Update, KeepsACoarseCutWhenNodesLoseTheirEdges) {
  const LabeledGraph groups = uneven_groups({200, 90, 60, 40, 30}, 0.3, 0.03);
  for (const Options& options : {Options{.q = 2}, Options{.max_q = 2}}) {
    Watched watched(groups.graph, options);
    const double first = watched.result.modularity;
    std::vector<Edge> removed;
    for (const auto& [pair, weight] : watched.edges) {
      if (pair.first % 40 == 0 || pair.second % 40 == 0)
        removed.push_back({pair.first, pair.second});
    }
    std::vector<Edge> added = edges_of(erdos_renyi(420, 10));
    std::erase_if(added, [](Edge edge) { return edge.source % 40 == 0 || edge.target % 40 == 0; });
    watched.update({.added = added, .removed = removed});
    EXPECT_GT(watched.result.modularity, first / 2);
  }
}

TEST(Update, MovesANodeOnlyWhenThatIsClearlyBetter) {
  Watched watched(ring());
  EXPECT_TRUE(
      watched.update({.added = all_pairs({5, 6}, {38, 44}), .removed = all_pairs({5, 6}, {9, 20})})
          .empty());
  EXPECT_LT(watched.result.confidence[5], watched.result.confidence[6]);
  EXPECT_THAT(watched.update({.added = all_pairs({5, 6}, {44, 54})}),
              ElementsAre(is(changed, 0, 19), is(changed, 2, 17)));
  EXPECT_GT(watched.result.confidence[5], 0.7);
}

TEST(Update, PlacesNewNodesAndNewCommunities) {
  Watched watched(ring());
  std::vector<Edge> added = all_pairs(82, 92);
  added.insert(added.end(), {{80, 40}, {80, 41}, {80, 3}, {81, 80}, {82, 0}});
  EXPECT_THAT(watched.update({.added = added, .new_nodes = 13}),
              ElementsAre(is(changed, 2, 18), is(created, 5, 10), is(created, 6, 1)));
  EXPECT_THAT(watched.update({.added = std::vector<Edge>{{92, 70}}}),
              ElementsAre(is(merged, 4, 13), is(gone, 6, 0)));
}

TEST(Update, LeavesANodeWithoutEdgesAlone) {
  Watched watched(ring());
  std::vector<Edge> removed = present(watched, all_pairs({0, 7}, {7, 8}));
  std::ranges::copy(present(watched, all_pairs({7, 8}, {8, 80})), std::back_inserter(removed));
  EXPECT_THAT(watched.update({.removed = removed}),
              ElementsAre(is(split, 0, 19), is(created, 5, 1)));
}

TEST(Update, LeavesFarCommunitiesAsTheyAre) {
  const LabeledGraph far = clouds({400, 300}, 4, 8);
  Watched watched(side_by_side(far, planted(400, 4, 12, 0.05)).graph, {.max_size = 40});
  const Result before = watched.result;
  std::vector<Edge> added = edges_of(planted(400, 8, 12, 0.05, 7).graph);
  for (Edge& edge : added) edge = {edge.source + 700, edge.target + 700};
  EXPECT_FALSE(watched.update({.added = added}).empty());
  for (std::uint32_t level = 1; level <= watched.tracker.level_count(); ++level) {
    const Partition old = before.hierarchy.labels(level);
    EXPECT_TRUE(
        std::equal(old.begin(), old.begin() + 700, watched.result.hierarchy.labels(level).begin()));
  }
}

TEST(Update, TakesWeightsInANewUnitForTheSame) {
  const Graph graph = clouds({200, 200}, 4, 8).graph;
  const auto in_unit = [&](double unit) {
    return with_weights(graph, [=](Edge edge) { return unit * (1 + edge.target % 4); });
  };
  Watched watched(in_unit(1));
  std::vector<NodeId> ids(400);
  std::iota(ids.begin(), ids.end(), 0);
  EXPECT_TRUE(watched.update_to(in_unit(1e6), ids).empty());
}

TEST(Update, TreatsRepeatedEdgesAsAsked) {
  const std::vector<Edge> edge{{1, 0}};
  const std::vector<double> weight{5};
  for (const auto& [rule, expected] : {std::pair(Duplicates::automatic, 7),
                                       {Duplicates::first, 2},
                                       {Duplicates::min, 2},
                                       {Duplicates::max, 5}}) {
    Watched watched(with_weights(ring(), [](Edge /*edge*/) { return 2.0; }));
    watched.tracker.update({edge, weight}, {rule});
    EXPECT_EQ(watched.tracker.graph().weights()[0], expected);
    watched.tracker.update({edge, weight, edge}, {Duplicates::error});
    EXPECT_EQ(watched.tracker.graph().weights()[0], 5);
  }
  Watched counted(ring());
  counted.tracker.update({edge}, {Duplicates::sum});
  counted.edges[{0, 1}] = 2;
  EXPECT_TRUE(weighted_edges_of(counted.tracker.graph()) == counted.edges);
}

TEST(Update, RefusesABadBatchAsAWhole) {
  Watched watched(ring());
  const std::vector<Edge> good{{0, 50}};
  const auto refuses = [&](const Batch& batch, const char* words,
                           Duplicates rule = Duplicates::automatic) {
    EXPECT_THAT([&] { watched.tracker.update(batch, {rule}); },
                ThrowsMessage<InputError>(HasSubstr(words)));
    watched.expect_unchanged();
    EXPECT_FALSE(watched.tracker.weighted());
  };
  refuses({.added = good, .removed = std::vector<Edge>{{0, 1}, {2, 60}}, .new_nodes = 2},
          "removed edge 1 joins nodes 2 and 60, but the graph has no such edge");
  refuses({.added = std::vector<Edge>{{0, 81}}, .new_nodes = 1}, "only 81 nodes");
  refuses({good, std::vector{2.0}}, "the graph has none");
  refuses({good, std::vector{std::nan("")}}, "not finite", Duplicates::sum);
  refuses({std::vector<Edge>{{0, 1}}}, "already", Duplicates::error);
  refuses({.new_nodes = ~0U}, "limit");
  EXPECT_THROW(watched.tracker.update_to(ring(), std::vector<NodeId>(80, 3)), InputError);
  EXPECT_THROW((void)watched.tracker.members(5), OptionError);
  EXPECT_THROW((void)watched.tracker.community_of(80), OptionError);
  EXPECT_THROW((void)watched.tracker.community_of(0, 99), OptionError);
}

TEST(Tracker, RefusesWhatItCannotKeepTo) {
  const Result result = solve(ring());
  EXPECT_THROW(Tracker(ring(), result, {.pins = {{0, 0}}}), OptionError);
  EXPECT_THROW(Tracker(ring(), result, {.j = 1}), OptionError);
  EXPECT_THROW(Tracker(erdos_renyi(80, 6), result), OptionError);
  Result edited = result;
  edited.labels[0] = 3;
  EXPECT_THROW(Tracker(ring(), edited), OptionError);
}

// In 20 batches.
Result turned_into(const Graph& first, const Graph& last, const Options& options = {}) {
  Tracker tracker(first, solve(first, options), varied(options));
  std::vector<Edge> removed = edges_of(first);
  std::vector<Edge> added = edges_of(last);
  const WeightedEdges staying = weighted_edges_of(last);
  std::erase_if(removed, [&](Edge edge) { return staying.contains({edge.source, edge.target}); });
  Random(1).shuffle(std::span(removed));
  Random(2).shuffle(std::span(added));
  constexpr std::size_t batches = 20;
  for (std::size_t batch = 0; batch < batches; ++batch) {
    const auto part = [&](std::span<const Edge> all) {
      return all.first(all.size() * (batch + 1) / batches).subspan(all.size() * batch / batches);
    };
    tracker.update({.added = part(added), .removed = part(removed)}, {.threads = 1});
  }
  return tracker.result();
}

TEST(Drift, EndsAsWellAsANewSearch) {
  const std::vector<LabeledGraph> graphs{
      planted(1200, 3, 12, 0.1, 1), planted(1200, 24, 12, 0.015, 2), planted(1200, 2, 8, 0.25, 3)};
  for (std::size_t from = 0; from < graphs.size(); ++from) {
    const LabeledGraph& last = graphs[(from + 1) % graphs.size()];
    const Result followed = turned_into(graphs[from].graph, last.graph);
    EXPECT_EQ(followed.status, Status::converged) << from;
    EXPECT_GT(accuracy(followed, last), accuracy(solve(last.graph), last) - 0.04) << from;
  }
}

TEST(Drift, FromNoEdgesEndsNearTheLevelOfANewSearch) {
  const LabeledGraph last = clouds({300, 300, 300, 300}, 9, 10, 4);
  const Result followed = turned_into(no_edges(1200), last.graph);
  EXPECT_GT(followed.modularity, solve(last.graph).modularity - 0.06);
}

// Under these options, the first few edges leave one community or only components.
TEST(Drift, FromAStartWithoutGroupsFindsThemUnderAnyLimit) {
  const LabeledGraph last = planted(800, 4, 12, 0.03);
  for (const Options& options : {Options{.q = 4}, Options{.max_q = 4}, Options{.min_size = 50}}) {
    for (const double degree : {1, 3})
      EXPECT_GT(accuracy(turned_into(erdos_renyi(800, degree), last.graph, options), last), 0.95)
          << degree;
  }
}

TEST(Drift, FindsStructureThatArisesAndSaysWhenItHasGone) {
  const LabeledGraph groups = planted(1000, 4, 12, 0.08);
  const Graph noise = erdos_renyi(1000, 12, 5);
  const Result arisen = turned_into(noise, groups.graph);
  EXPECT_EQ(arisen.status, Status::converged);
  EXPECT_GT(accuracy(arisen, groups), 0.95);
  EXPECT_EQ(turned_into(groups.graph, noise).status, Status::no_structure);
}

}  // namespace
}  // namespace pottsbp::detect_test
