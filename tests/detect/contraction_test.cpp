// The sums that the multilevel search keeps, against plain maps.
#include <map>

#include "core/pieces.hpp"
#include "core/tally.hpp"
#include "machine/random.hpp"
#include "steps.hpp"

namespace pottsbp::detect_test {
namespace {

struct Sums {
  double edges = 0;
  double weight = 0;
};

void expect_true_sums(const Network& network, const pottsbp::Partition& partition) {
  std::map<std::pair<CommunityId, CommunityId>, Sums> between;
  BlockSummary inside(partition.count());
  for (NodeId node = 0; node < network.node_count(); ++node) {
    const CommunityId own = partition.labels[node];
    inside[own] += GroupSums::of_node(network.propensity[node], network.degree(node) > 0 ? 1 : 0);
    for (std::uint64_t edge = network.offsets[node]; edge < network.offsets[node + 1]; ++edge) {
      const CommunityId other = partition.labels[network.neighbors[edge]];
      const double weight = network.weight(edge);
      if (weight == 0) continue;
      if (other == own) {
        inside[own] += {.edges = 0.5, .weight = weight / 2};
      } else {
        between[{own, other}].edges += 1;
        between[{own, other}].weight += weight;
      }
    }
  }
  const Level& level = partition.groups;
  ASSERT_EQ(level.neighbors.size(), between.size());
  for (CommunityId group = 0; group < partition.count(); ++group) {
    const GroupSums& sums = level.summary[group];
    ASSERT_EQ(sums.size, inside[group].size);
    ASSERT_EQ(sums.edges, inside[group].edges);
    ASSERT_NEAR(sums.weight, inside[group].weight, 1e-3 + 1e-5 * sums.edges);
    ASSERT_NEAR(sums.mass, inside[group].mass, 1e-6);
    ASSERT_NEAR(static_cast<double>(level.mass(group)) / level.units_per_mass, sums.mass, 1e-6);
    for (std::uint64_t edge = level.offsets[group]; edge < level.offsets[group + 1]; ++edge) {
      const Sums expected = between[{group, level.neighbors[edge]}];
      ASSERT_EQ(level.edge_count(edge), expected.edges);
      ASSERT_NEAR(level.weight(edge), expected.weight, 1e-3 + 1e-5 * expected.edges);
    }
  }
}

Graph with_mixed_weights(const Graph& graph) {
  return with_weights(graph, [](Edge edge) {
    return static_cast<double>(mix_bits(edge.source * std::uint64_t{100'003} + edge.target) % 8) -
           1;
  });
}

TEST(MajorityLabels, CountsNoGroupAsALabel) {
  for (const NodeId nodes : {12, 120000}) {
    Labels parts(nodes);
    Labels labels(nodes);
    for (NodeId node = 0; node < nodes; ++node) {
      parts[node] = 2 * node / nodes;
      labels[node] = (parts[node] == 0) == (node % (nodes / 2) < nodes / 3) ? no_group : 7;
    }
    const Labels majority = majority_labels(parts, 2, labels, {}, Peers::none());
    EXPECT_EQ(majority[0], no_group);
    EXPECT_EQ(majority[1], 7);
  }
}

TEST(Contraction, FromANearbyPartitionHasTheTrueSums) {
  const LabeledGraph truth = planted(6000, 60, 12, 0.002);
  for (const Graph& graph : {truth.graph, with_mixed_weights(truth.graph)}) {
    Steps steps(graph);
    const pottsbp::Partition nearby = steps.partition(truth.labels);
    expect_true_sums(steps.network(), nearby);
    Random random(steps.seed());
    for (const double share : {0.0, 0.01, 0.05, 0.5}) {
      // Groups merge in pairs, and some nodes leave for old groups and new ones.
      Labels labels = truth.labels;
      for (CommunityId& label : labels) {
        label = random.uniform() < share ? static_cast<CommunityId>(random.below(100)) : label / 2;
      }
      expect_true_sums(steps.network(), make_partition(steps.base(), labels, &nearby, {}));
    }
  }
}

TEST(Contraction, OfGroupsThatSeveralTasksShareHasTheTrueSums) {
  const LabeledGraph truth = planted(60'000, 2, 12, 0.3);
  Labels labels = truth.labels;
  for (NodeId node = 0; node < 50; ++node) labels[node] = 2 + node % 7;
  for (const Graph& graph : {truth.graph, with_mixed_weights(truth.graph)}) {
    Steps steps(graph);
    expect_true_sums(steps.network(), steps.partition(labels));
  }
}

TEST(Tally, SumsInTheOrderOfArrivalAsArrayAndAsHashTable) {
  for (const std::size_t groups : {1000, 1'000'000}) {
    Tally<> tally(groups);
    Random random(groups);
    for (const std::size_t additions : {0, 1, 30, 5000, 7}) {
      std::map<CommunityId, float> expected;
      Labels order;
      tally.reserve(additions);
      for (std::size_t made = 0; made < additions; ++made) {
        const auto group = static_cast<CommunityId>(random.below(500) * (groups / 500));
        const float value = random.below(3) == 0 ? -1 : 1;
        if (!expected.contains(group)) order.push_back(group);
        expected[group] += value;
        tally.add(group, value);
      }
      std::erase_if(order, [&](CommunityId group) { return expected[group] == 0; });
      Labels visited;
      tally.drain([&](CommunityId group, float sum) {
        EXPECT_EQ(sum, expected[group]);
        visited.push_back(group);
      });
      EXPECT_EQ(visited, order);
    }
  }
}

TEST(Tally, KeepsItsSumsWhileItGrows) {
  Tally<> tally(1'000'000);
  for (CommunityId made = 0; made < 30'000; ++made) {
    tally.reserve_more(1);
    tally.add(made % 10'000 * 100, 1);
  }
  CommunityId next = 0;
  tally.drain([&](CommunityId group, float sum) {
    EXPECT_EQ(group, 100 * next++);
    EXPECT_EQ(sum, 3);
  });
  EXPECT_EQ(next, 10'000);
}

TEST(Pieces, AreListedWithTheirSizesAndEachGroupsLargest) {
  const Labels pieces{0, 1, 1, 3, 0, 1, 6, 3};
  const Labels labels{5, 5, 5, 2, 5, 5, no_group, 2};
  const std::vector<std::uint8_t> pinned{0, 0, 0, 0, 1, 0, 0, 0};
  const Sharing whole = Sharing::whole(8, 0);
  const std::vector<Piece> list = list_pieces(whole, pieces, labels, pinned, {});
  using testing::FieldsAre;
  EXPECT_THAT(list, testing::ElementsAre(
                        FieldsAre(0, 5, 2, true, false), FieldsAre(1, 5, 3, false, true),
                        FieldsAre(3, 2, 2, false, true), FieldsAre(6, no_group, 1, false, false)));
  EXPECT_THAT(nodes_of(whole, std::span(list).last(2), pieces, {}), testing::ElementsAre(3, 6, 7));
}

}  // namespace
}  // namespace pottsbp::detect_test
