// The parts of the hierarchy, without any search.
#include "hierarchy/linkage.hpp"

#include <algorithm>

#include "hierarchy/misfit.hpp"
#include "hierarchy/reattach.hpp"
#include "hierarchy/tiling.hpp"
#include "machine/random.hpp"
#include "steps.hpp"

namespace pottsbp::detect_test {
namespace {

// Joins the closest two groups, found by trying all pairs, until `count` are left.
Labels link_by_brute_force(const Network& network, std::size_t count) {
  const NodeId nodes = network.node_count();
  Labels labels = separate_labels(nodes);
  for (std::size_t left = nodes; left > count; --left) {
    std::vector<double> masses(nodes);
    std::vector<double> weights(std::size_t{nodes} * nodes);
    for (NodeId node = 0; node < nodes; ++node) {
      masses[labels[node]] += network.propensity[node];
      for (std::uint64_t edge = network.offsets[node]; edge < network.offsets[node + 1]; ++edge) {
        const CommunityId other = labels[network.neighbors[edge]];
        if (other != labels[node])
          weights[std::size_t{labels[node]} * nodes + other] += network.weight(edge);
      }
    }
    for (std::size_t at = 0; at < weights.size(); ++at) {
      if (weights[at] > 0) weights[at] /= masses[at / nodes] * masses[at % nodes];
    }
    const auto best =
        static_cast<NodeId>(std::max_element(weights.begin(), weights.end()) - weights.begin());
    std::replace(labels.begin(), labels.end(), best % nodes, best / nodes);
  }
  return labels;
}

TEST(Linkage, EqualsBruteForceAtEveryCut) {
  const auto weight_of = [](Edge edge) { return 0.1 + Random(edge.source, edge.target).uniform(); };
  Steps steps(with_weights(erdos_renyi(60, 9), weight_of));
  const std::vector<Join> joins = link_nodes(steps.base(), {}, {});
  ASSERT_EQ(joins.size(), 59);
  for (const std::size_t count : {2, 3, 7, 20, 45}) {
    const Labels labels = apply_joins(60, std::span(joins).first(60 - count));
    EXPECT_EQ(best_match_accuracy(labels, link_by_brute_force(steps.network(), count)), 1) << count;
  }
}

// All links tie, so a round may join only one pair. Work in each round for every group would not
// end.
TEST(Linkage, JoinsALongEvenRing) {
  constexpr NodeId nodes = 200'000;
  std::vector<Edge> edges(nodes);
  for (NodeId node = 0; node < nodes; ++node) edges[node] = {node, (node + 1) % nodes};
  Steps steps(Graph::from_edges(nodes, edges));
  EXPECT_EQ(link_nodes(steps.base(), {}, {}).size(), nodes - 1);
}

TEST(Linkage, KeepsToFamiliesAndSizes) {
  const LabeledGraph truth = cliques({9, 9, 9, 9}, Cliques::in_a_ring);
  Steps steps(truth.graph);
  EXPECT_EQ(apply_joins(36, link_nodes(steps.base(), {.families = truth.labels}, {})),
            Labels(truth.labels));
  const Labels limited = apply_joins(36, link_nodes(steps.base(), {.max_size = 5}, {}));
  for (const CommunityId group : limited)
    EXPECT_LE(std::count(limited.begin(), limited.end(), group), 5);
  EXPECT_LE(label_bound(limited), 12);
}

TEST(Linkage, JoinsAllLeavesOfALargeStar) {
  Steps steps(star(50'000));
  const std::vector<Join> joins = link_nodes(steps.base(), {}, {});
  EXPECT_EQ(joins.size(), 50'000);
  EXPECT_EQ(label_bound(apply_joins(50'001, joins)), 1);
}

TEST(CutOffPieces, JoinTheirNeighboursOrLoseTheirLabel) {
  Steps steps(
      Graph::from_edges(8, std::vector<Edge>{{0, 1}, {1, 2}, {2, 3}, {3, 4}, {4, 5}, {5, 6}}));
  Labels labels{0, 0, 0, 1, 1, 0, 0, 1};
  reattach_pieces(steps.network(), {}, {}, labels, {});
  EXPECT_EQ(labels, (Labels{0, 0, 0, 1, 1, 1, 1, no_group}));
}

TEST(Tiling, BlocksHaveNeitherBundlesNorMisfit) {
  for (const LabeledGraph& truth : {planted(4000, 200, 10, 0.002), planted(400, 4, 40, 0.3),
                                    generate_lfr({.nodes = 5000, .max_group_size = 100}),
                                    cliques(std::vector<NodeId>(200, 6), Cliques::in_a_ring)}) {
    Steps steps(truth.graph);
    const auto partition = steps.partition(truth.labels);
    EXPECT_LT(bundling(partition.groups), 0.1);
    EXPECT_EQ(misfit(partition, steps.seed()), 0);
  }
}

TEST(Tiling, PatchesOfACloudHaveBundlesTrianglesAndMisfit) {
  const Graph graph = clouds({1500}, 0).graph;
  Steps steps(graph);
  const std::vector<Join> joins = link_nodes(steps.base(), {}, {});
  const auto patches = steps.partition(apply_joins(1500, std::span(joins).first(1500 - 25)));
  EXPECT_GT(bundling(patches.groups), 1);
  EXPECT_GT(border_closure(*patches.groups.network, patches.labels, steps.seed()), 0.45);
  EXPECT_GT(misfit(patches, steps.seed()), 0.3);
}

}  // namespace
}  // namespace pottsbp::detect_test
