// The whole search across ranks, against the truth, the definitions and one process.
#include <array>
#include <cmath>
#include <functional>
#include <map>
#include <numeric>
#include <random>
#include <set>

#include "core/constants.hpp"
#include "core/pieces.hpp"
#include "detect/graphs.hpp"
#include "known.hpp"
#include "pottsbp/detect.hpp"
#include "pottsbp/score.hpp"

namespace pottsbp::mpi {
namespace {

using namespace detect_test;

struct Solved {
  Result result;
  Partition labels;  // In the order of the graph that was given.
};

// Its nodes are shuffled, so that every group lies on every rank.
class SharedGraph {
 public:
  explicit SharedGraph(LabeledGraph given) : truth(std::move(given)), ids(truth.labels.size()) {
    std::iota(ids.begin(), ids.end(), 0);
    std::shuffle(ids.begin(), ids.end(), std::mt19937(5));
    const Graph& graph = truth.graph;
    known.nodes = graph.node_count();
    for (NodeId node = 0; node < known.nodes; ++node) {
      // A loop keeps a node that has no edges.
      known.edges.push_back({ids[node], ids[node]});
      if (graph.weighted()) known.weights.push_back(1);
      for (auto edge = graph.offsets()[node]; edge < graph.offsets()[node + 1]; ++edge) {
        if (graph.neighbors()[edge] > node) continue;
        known.edges.push_back({ids[node], ids[graph.neighbors()[edge]]});
        if (graph.weighted()) known.weights.push_back(graph.weights()[edge]);
      }
    }
  }

  // Also checks what holds for every result.
  [[nodiscard]] Solved solve(const Options& options = {}) const {
    ResultPart part = known.solve(options);
    const Partition labels = in_given_order(known.all_labels(part));
    Hierarchy hierarchy = part.result.hierarchy;
    hierarchy.finest_groups = in_given_order(known.all_values(part, hierarchy.finest_groups));
    EXPECT_EQ(hierarchy.labels(hierarchy.level), labels);
    for (std::uint32_t level = 1; level <= hierarchy.levels.size(); ++level) {
      const Partition own = hierarchy.labels(level);
      EXPECT_EQ(hierarchy.levels[level - 1].community_count, sizes_of(own).size());
      EXPECT_NEAR(hierarchy.levels[level - 1].modularity, modularity(truth.graph, own), 1e-9);
      if (level > 1) {
        EXPECT_EQ(count_pairs(own, hierarchy.labels(level - 1)), sizes_of(own).size());
      }
    }
    EXPECT_EQ(part.result.community_count, sizes_of(labels).size());
    EXPECT_EQ(part.result.disconnected_communities, count_disconnected(labels));
    return {std::move(part.result), labels};
  }

  [[nodiscard]] double ami(const Partition& labels) const {
    return adjusted_mutual_information(labels, truth.labels);
  }

  static std::map<CommunityId, std::size_t> sizes_of(const Partition& labels) {
    std::map<CommunityId, std::size_t> sizes;
    for (const CommunityId label : labels) ++sizes[label];
    return sizes;
  }

  LabeledGraph truth;
  std::vector<NodeId> ids;
  Known known;

 private:
  [[nodiscard]] Partition in_given_order(const Partition& labels) const {
    Partition ordered;
    for (const NodeId id : ids) ordered.push_back(labels[id]);
    return ordered;
  }

  static std::size_t count_pairs(const Partition& one, const Partition& other) {
    std::set<std::pair<CommunityId, CommunityId>> pairs;
    for (std::size_t node = 0; node < one.size(); ++node) pairs.emplace(one[node], other[node]);
    return pairs.size();
  }

  [[nodiscard]] std::size_t count_disconnected(const Labels& labels) const {
    const Array<NodeId> pieces = connected_pieces(Adjacency::of(truth.graph), &labels, {});
    std::map<CommunityId, int> counts;
    for (NodeId node = 0; node < pieces.size(); ++node)
      counts[labels[node]] += pieces[node] == node;
    return std::ranges::count_if(counts, [](const auto& entry) { return entry.second > 1; });
  }
};

LabeledGraph ring_of_cliques(NodeId count) {
  std::vector<NodeId> sizes;
  for (NodeId clique = 0; clique < count; ++clique) sizes.push_back(6 + clique % 5 * 2);
  return cliques(sizes, Cliques::in_a_ring);
}

TEST(SharedSearch, FindsMoreGroupsThanDenseRowsHold) {
  const SharedGraph graph(side_by_side(ring_of_cliques(300), {no_edges(3), {0, 1, 2}}));
  const Solved found = graph.solve();
  EXPECT_EQ(found.result.community_count, 303);
  EXPECT_GT(graph.ami(found.labels), 0.9999);
  EXPECT_EQ(graph.solve({.q = 280}).result.community_count, 280);
  EXPECT_LE(graph.solve({.max_q = 270}).result.community_count, 270);
}

// The graph of its groups is too large to gather, and many nodes are in doubt.
TEST(SharedSearch, MatchesOneProcessWithSlicedLevelsAndOpenNodes) {
  LabeledGraph truth = generate_lfr(
      {.nodes = 16'000, .mean_degree = 20, .mixing = 0.5, .max_degree = 50, .max_group_size = 50});
  if (rank_count % 2 == 1) {
    truth.graph =
        with_weights(truth.graph, [](Edge edge) { return 1 + (edge.source ^ edge.target) % 3; });
  }
  const SharedGraph graph(truth);
  const Result expected = pottsbp::detect(truth.graph, {.threads = 1});
  const Solved found = graph.solve();
  EXPECT_GT(graph.ami(found.labels), graph.ami(expected.labels) - 0.01);
  EXPECT_NEAR(found.result.evidence / expected.evidence, 1, 0.01);
  EXPECT_EQ(found.result.disconnected_communities, 0);
}

TEST(SharedSearch, JoinsTilesAndGradesTheConfidence) {
  const SharedGraph graph(clouds({500, 400, 300}, 6));
  const Solved found = graph.solve();
  EXPECT_GT(graph.ami(found.labels), 0.7);
  EXPECT_LE(found.result.community_count, 6);
  EXPECT_GT(found.result.hierarchy.levels.back().community_count, 10);
  const Solved fine = graph.solve({.level = finest_level});
  const Result expected = pottsbp::detect(graph.truth.graph, {.threads = 1, .level = finest_level});
  const auto mean = [](const std::vector<float>& values) {
    return std::reduce(values.begin(), values.end(), 0.0) / static_cast<double>(values.size());
  };
  EXPECT_LT(mean(fine.result.confidence), 0.97);
  EXPECT_NEAR(mean(fine.result.confidence), mean(expected.confidence), 0.03);
}

TEST(SharedSearch, CutsBelowAndAboveTheFineGroups) {
  const SharedGraph graph(clouds({200, 150}, 6, 8));
  std::uint32_t before = 0;
  for (const double resolution : {0.2, 4.0, 300.0}) {
    const Result result = graph.solve({.resolution = resolution, .deterministic = true}).result;
    EXPECT_GE(result.community_count, before);
    EXPECT_EQ(result.disconnected_communities, 0);
    before = result.community_count;
  }
  EXPECT_GT(before, 40);
  for (const std::uint32_t q : {5, 120, 350}) {
    const Result result = graph.solve({.q = q}).result;
    EXPECT_EQ(result.community_count, q);
    EXPECT_EQ(result.disconnected_communities, 0);
  }
}

TEST(SharedSearch, SplitsOnlyWhatIsTooLarge) {
  const SharedGraph graph(ring_of_cliques(20));
  const Solved found = graph.solve({.max_size = 10});
  EXPECT_EQ(found.result.disconnected_communities, 0);
  const auto sizes = SharedGraph::sizes_of(found.labels);
  const auto true_sizes = SharedGraph::sizes_of(graph.truth.labels);
  for (NodeId node = 0; node < found.labels.size(); ++node) {
    const std::size_t whole = true_sizes.at(graph.truth.labels[node]);
    EXPECT_LE(sizes.at(found.labels[node]), 10);
    EXPECT_TRUE(whole > 10 || sizes.at(found.labels[node]) == whole);
  }
}

TEST(SharedSearch, ChoosesTheUniformModelWhereOneProcessDoes) {
  const SharedGraph graph(uneven_groups({400, 100}, 0.05, 0.005));
  ASSERT_EQ(pottsbp::detect(graph.truth.graph).model, Model::uniform);
  EXPECT_EQ(graph.solve().result.model, Model::uniform);
}

TEST(SharedSearch, KeepsTheNumbersOfAWarmStartAndOfPins) {
  SharedGraph graph(ring_of_cliques(70));
  for (NodeId node = 0; node < graph.ids.size(); node += node % 7 == 0 ? 2 : 1) {
    graph.known.init.push_back({graph.ids[node], 2 * graph.truth.labels[node] + 1});
  }
  graph.known.pins = {{graph.ids[0], 1}, {graph.ids.back(), 139}};
  graph.known.init.push_back({graph.known.nodes, 0});
  const Solved found = graph.solve();
  EXPECT_EQ(found.result.start, Start::warm);
  EXPECT_THAT(found.result.warnings, testing::ElementsAre(testing::HasSubstr("skipped (1 of")));
  for (NodeId node = 0; node < graph.ids.size(); ++node) {
    ASSERT_EQ(found.labels[node], 2 * graph.truth.labels[node] + 1);
  }
}

// Ranks are dealt equal shares of the edges, so a hub leaves some of them without any node.
TEST(SharedSearch, TakesRanksWithoutNodesAlongEveryPath) {
  const Graph path = Graph::from_edges(3, std::vector<Edge>{{0, 1}, {1, 2}}, std::vector{1.0, 2.0});
  for (const Graph& small : {path, star(40)}) {
    SharedGraph graph({small, Partition(small.node_count())});
    EXPECT_EQ(graph.solve().result.status, Status::no_structure);
    EXPECT_EQ(graph.solve({.q = 3, .max_sweeps = 3}).result.community_count, 3);
    EXPECT_EQ(graph.solve({.max_size = 1}).result.community_count, small.node_count());
    graph.known.pins = {{0, 0}, {1, 1}};
    graph.known.init = {{2, 1}};
    EXPECT_GE(graph.solve({.max_sweeps = 3}).result.community_count, 2);
  }
}

LabeledGraph any_small_graph(std::mt19937& random) {
  const auto size = static_cast<NodeId>(3 + random() % 150);
  const auto unlabelled = [](const Graph& graph) {
    return LabeledGraph{graph, Partition(graph.node_count())};
  };
  const std::array<std::function<LabeledGraph()>, 6> kinds{
      [&] { return ring_of_cliques(3 + size / 10); },
      [&] { return planted(100 + 4 * size, 3, 6, 0.15, random()); },
      [&] {
        return clouds({size + 20, 40}, 4, 5);
      },
      [&] { return unlabelled(random_tree(size, random())); },
      [&] { return unlabelled(erdos_renyi(size, 1.5, random())); },
      [&] {
        return uneven_groups({size / 4 + 5, 12}, 0.9, 0.3);
      }};
  LabeledGraph graph = kinds[random() % kinds.size()]();
  if (random() % 3 == 0) graph = side_by_side(graph, kinds[random() % kinds.size()]());
  if (random() % 3 == 0) {
    const double lowest = random() % 2 == 0 ? 1 : -1;
    graph.graph = with_weights(
        graph.graph, [&](Edge edge) { return lowest + (edge.source + 3 * edge.target) % 5; });
  }
  return graph;
}

Options any_options(std::mt19937& random, Known& known) {
  const auto sometimes = [&] { return random() % 6 == 0; };
  Options options{.seed = random(), .threads = random() % 16 == 0 ? 2 : 1, .max_sweeps = 6};
  if (sometimes()) options.q = 1 + random() % 30;
  if (sometimes()) options.max_q = 1 + random() % 40;
  if (sometimes()) options.resolution = std::pow(2, static_cast<double>(random() % 12) - 4);
  if (sometimes()) options.level = 1 + random() % 6;
  if (sometimes()) options.max_size = 1 + random() % 20;
  if (sometimes()) options.model = Model::uniform;
  if (sometimes()) options.method = Method::mean_field;
  if (sometimes()) options.j = random() % 3 == 0 ? -1 : 1.5;
  if (sometimes() && sometimes()) options.group_sizes = {1, 2, 3};
  options.restarts = sometimes() ? 1 : 0;
  options.deterministic = sometimes();
  for (std::vector<Assignment>* list : {&known.pins, &known.init}) {
    if (!sometimes()) continue;
    const NodeId step = list == &known.pins ? known.nodes / 2 : 1 + random() % 3;
    for (NodeId node = 0; node < known.nodes; node += step) list->push_back({node, node % 3});
  }
  return options;
}

TEST(SharedSearch, KeepsItsPromisesUnderRandomOptions) {
  for (int trial = 0; trial < 12; ++trial) {
    SCOPED_TRACE(trial);
    std::mt19937 random(100 * trial + rank_count);
    SharedGraph graph(any_small_graph(random));
    const Options options = any_options(random, graph.known);
    Options alone = options;
    alone.pins = graph.known.pins;
    alone.init = graph.known.init;
    Result expected;
    try {
      expected = pottsbp::detect(graph.known.whole(), alone);
    } catch (const OptionError&) {
      EXPECT_THROW((void)graph.known.solve(options), OptionError);
      continue;
    }
    EXPECT_EQ(expected.hierarchy.labels(expected.hierarchy.level), expected.labels);
    const Solved found = graph.solve(options);
    const bool open = !options.j && options.model != Model::uniform && alone.pins.empty() &&
                      options.group_sizes.empty();
    if (options.q && open && expected.community_count == *options.q &&
        expected.status == Status::converged) {
      EXPECT_EQ(found.result.community_count, *options.q);
    }
    if (open && !graph.truth.graph.weighted() && !options.q && !options.max_q && !options.level &&
        found.result.status != Status::no_structure && found.result.evidence > 0 &&
        found.result.j > 0) {
      EXPECT_EQ(found.result.disconnected_communities, 0);
    }
    for (const auto& [community, size] : SharedGraph::sizes_of(found.labels)) {
      EXPECT_LE(size, options.max_size.value_or(no_group));
    }
  }
}

TEST(SharedSearch, ThrowsOnAllRanksFromAnyPointOfTheSearch) {
  const SharedGraph graph(ring_of_cliques(70));
  int reports = 0;
  (void)graph.solve({.progress = [&](const Progress&) { ++reports; }});
  for (const int last : {1, 2, reports - 1, reports}) {
    int left = last;
    const auto fail = [&](const Progress&) {
      if (--left == 0 && is_last_rank()) throw InputError("enough");
    };
    EXPECT_THROW((void)graph.known.solve({.progress = fail}), InputError);
  }
}

}  // namespace
}  // namespace pottsbp::mpi
