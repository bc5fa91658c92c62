// Watched checks each update, so these tests only have to make many kinds of them.
#include <algorithm>
#include <numeric>
#include <stop_token>
#include <thread>

#include "machine/random.hpp"
#include "watched.hpp"

namespace pottsbp::detect_test {
namespace {

struct DrawnBatch {
  DrawnBatch(const Watched& watched, Random& random, double share)
      : new_nodes(static_cast<NodeId>(random.next() % 4)) {
    const NodeId nodes = watched.tracker.node_count() + new_nodes;
    const auto any_node = [&] { return static_cast<NodeId>(random.next() % nodes); };
    if (nodes == 0) return;
    // One node loses all its edges, and a few nodes draw together.
    const NodeId leaving = any_node();
    for (const auto& [pair, weight] : watched.edges) {
      if (random.uniform() < share || pair.first == leaving || pair.second == leaving)
        removed.push_back({pair.second, pair.first});
      if (random.uniform() < share)
        added.push_back({random.next() % 2 == 0 ? pair.first : nodes - 1, any_node()});
    }
    const NodeId first = any_node();
    std::ranges::copy(
        all_pairs(first, std::min(first + static_cast<NodeId>(random.next() % 12), nodes)),
        std::back_inserter(added));
    for (std::size_t edge = 0; watched.tracker.weighted() && edge < added.size(); ++edge)
      weights.push_back(static_cast<double>(random.next() % 8) - 1);
  }

  [[nodiscard]] Batch batch() const { return {added, weights, removed, new_nodes}; }

  NodeId new_nodes;
  std::vector<Edge> added;
  std::vector<double> weights;
  std::vector<Edge> removed;
};

Graph graph_of_kind(int kind) {
  switch (kind) {
    case 0:
      return clouds({150, 100, 60}, 5, 5).graph;
    case 1:
      return planted(300, 6, 8, 0.03).graph;
    case 2:
      return random_tree(200, 3);
    case 3:
      return erdos_renyi(200, 3);
    case 4:
      return with_weights(clouds({120, 120}, 4, 6).graph,
                          [](Edge edge) { return 1.0 + edge.source % 5; });
    case 5:
      return side_by_side(karate(), cliques({6, 6, 2, 1, 9, 3}, Cliques::apart)).graph;
    case 6:
      return star(60);
    default:
      return {};
  }
}

Options options_of_kind(int kind) {
  const std::array<Options, 7> all{{{},
                                    {.max_size = 12},
                                    {.min_size = 8},
                                    {.q = 3},
                                    {.max_q = 4},
                                    {.level = finest_level},
                                    {.max_size = 30, .min_size = 4}}};
  return all.at(static_cast<std::size_t>(kind));
}

class RandomBatches : public testing::TestWithParam<int> {};

TEST_P(RandomBatches, KeepAllPromises) {
  for (int kind = 0; kind < 7; ++kind) {
    SCOPED_TRACE("options " + std::to_string(kind));
    Watched watched(graph_of_kind(GetParam()), options_of_kind(kind));
    Random random(varied({}).seed + static_cast<std::uint64_t>(kind));
    for (const double share : {0.0, 0.01, 0.01, 0.05, 0.3, 0.0, 0.02, 0.9, 0.02}) {
      watched.update(DrawnBatch(watched, random, share).batch());
      ASSERT_FALSE(HasFailure()) << "at a share of " << share;
    }
  }
}

TEST_P(RandomBatches, AWholeGraphMayDropAddAndReorderNodes) {
  for (int kind = 0; kind < 7; ++kind) {
    SCOPED_TRACE("options " + std::to_string(kind));
    Watched watched(graph_of_kind(GetParam()), options_of_kind(kind));
    Random random(varied({}).seed);
    for (const int next : {GetParam(), 4, 1}) {
      const Graph graph = graph_of_kind(next);
      std::vector<NodeId> ids(watched.tracker.node_count());
      std::iota(ids.begin(), ids.end(), 0);
      ids.resize(std::max<std::size_t>(ids.size(), graph.node_count()) + 20, new_node);
      random.shuffle(std::span(ids).subspan(ids.size() / 2));
      ids.resize(graph.node_count());
      watched.update_to(graph, ids);
      watched.update(DrawnBatch(watched, random, 0.01).batch());
      ASSERT_FALSE(HasFailure()) << "on the way to graph " << next;
    }
  }
}

INSTANTIATE_TEST_SUITE_P(Graphs, RandomBatches, testing::Range(0, 8));

// Wherever the stop lands, the update has either happened as a whole or not at all.
TEST(StoppedUpdate, LeavesAllAsItWas) {
  Watched watched(clouds({400, 400, 300}, 5, 8).graph);
  watched.update({});
  Random random(varied({}).seed);
  const DrawnBatch drawn(watched, random, 0.2);
  int stopped = 0;
  for (int delay = 0;; delay = 2 * delay + 50) {
    const std::stop_source source;
    const std::jthread stopper([&] {
      std::this_thread::sleep_for(std::chrono::microseconds(delay));
      source.request_stop();
    });
    if (delay == 0) source.request_stop();
    try {
      watched.tracker.update(drawn.batch(), {.stop = source.get_token()});
      break;
    } catch (const Cancelled&) {
      ++stopped;
      watched.expect_unchanged();
    }
  }
  EXPECT_GT(stopped, 0);
  watched.result = watched.tracker.result();
  watched.edges = weighted_edges_of(watched.tracker.graph());
  watched.update(DrawnBatch(watched, random, 0.05).batch());
}

TEST(Updates, GiveTheSameOnAnyNumberOfThreads) {
  const Graph graph = clouds({900, 700, 500}, 5, 10).graph;
  const Options options = varied({.deterministic = true});
  Watched one(graph, {.deterministic = true});
  Tracker other(graph, one.result, options);
  Random random(options.seed);
  for (const double share : {0.01, 0.1, 0.1}) {
    const DrawnBatch drawn(one, random, share);
    one.update(drawn.batch());
    other.update(drawn.batch(), {.threads = 3});
    EXPECT_TRUE(other.result().labels == one.result.labels);
    EXPECT_TRUE(other.result().confidence == one.result.confidence);
  }
}

}  // namespace
}  // namespace pottsbp::detect_test
