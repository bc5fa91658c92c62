// The arithmetic of graphs with billions of nodes and edges, on sums that stand for them.
#include <limits>

#include "core/fixed_point.hpp"
#include "hierarchy/contraction.hpp"
#include "hierarchy/moving_masses.hpp"
#include "model/block_model.hpp"
#include "steps.hpp"

namespace pottsbp::detect_test {
namespace {

GroupSums times(double factor, const GroupSums& sums) {
  return {factor * sums.mass,    factor * sums.self_mass, factor * sums.size,
          factor * sums.members, factor * sums.edges,     factor * sums.weight};
}

TEST(Billions, OfNodesKeepTheMassOfALightNodeAndOfAll) {
  for (const std::uint64_t nodes :
       {2ULL, 1ULL << 22, (1ULL << 22) + 1, 1'000'000'000ULL, (1ULL << 32) - 1}) {
    SCOPED_TRACE(nodes);
    const auto total = static_cast<double>(nodes);
    const double units = fixed_point_units(total);
    with_mass_type(nodes, [&]<typename Mass>(Mass /*zero*/) {
      using Masses = MovingMasses<Mass>;
      const auto kept = [&](double mass) {
        return static_cast<double>(Masses::of(static_cast<std::int64_t>(mass * units)));
      };
      EXPECT_GT(kept(0.01), 0);
      EXPECT_NEAR(kept(total) / kept(1) / total, 1, 0.005);
      EXPECT_NEAR(Masses::penalty(3, units) * kept(1) * kept(total) / (3 * total), 1, 0.005);
    });
  }
}

TEST(Billions, OfEdgesAreCutIntoEvenTasks) {
  constexpr std::uint64_t degree = 1'000'000;
  std::vector<std::uint64_t> offsets(100'001, degree);
  EXPECT_EQ(exclusive_prefix_sum(offsets, {}), 100'001 * degree);
  const std::vector<NodeId> first = cut_tasks(offsets);
  ASSERT_GT(first.size(), 256);
  EXPECT_EQ(first.back(), 100'000);
  for (std::size_t task = 1; task < first.size(); ++task)
    ASSERT_LE(first[task] - first[task - 1], 100'000 / 256) << task;
  EXPECT_EQ(last_at_most(std::span<const std::uint64_t>(offsets), 77'777 * degree + 5, 0), 77'777);
}

TEST(Billions, OfEdgesAreCountedExactlyInAContraction) {
  constexpr float factor = 1 << 24;
  const LabeledGraph truth = planted(3000, 60, 12, 0.02);
  Steps steps(truth.graph);
  Level level = steps.partition(truth.labels).groups;
  Labels thirds(level.node_count());
  for (NodeId group = 0; group < thirds.size(); ++group) thirds[group] = group % 3;
  const Level small = contract(level, thirds, 3, {});

  for (float& weight : level.own_weights) weight *= factor;
  for (GroupSums& sums : level.summary) sums = times(factor, sums);
  const Level large = contract(level, thirds, 3, {});
  for (NodeId group = 0; group < 3; ++group) {
    EXPECT_GT(large.summary[group].edges, 0x1p32);
    EXPECT_EQ(large.summary[group].edges, factor * small.summary[group].edges);
    EXPECT_EQ(large.summary[group].size, factor * small.summary[group].size);
    EXPECT_EQ(edges_to_others(large)[group], factor * edges_to_others(small)[group]);
  }
}

TEST(Billions, OfNodesHaveTheEvidencePerNodeOfMillions) {
  const LabeledGraph truth = planted(4000, 4, 16, 0.1);
  const auto evidence_per_copy = [&](double copies) {
    Steps steps(truth.graph);
    BlockSummary summary = steps.partition(truth.labels).groups.summary;
    for (GroupSums& sums : summary) sums = times(copies, sums);
    Network network(steps.instance().context, steps.network().adjacency, {});
    for (double* total : {&network.nodes, &network.linked_nodes, &network.edges,
                          &network.net_weight, &network.mass, &network.squared_mass})
      *total *= copies;
    return fit_labels(network, summary).evidence / copies;
  };
  EXPECT_GT(evidence_per_copy(1e3), 4000);
  // Only the price of the model is spread over more nodes.
  EXPECT_NEAR(evidence_per_copy(1e6) / evidence_per_copy(1e3), 1, 0.01);
}

}  // namespace
}  // namespace pottsbp::detect_test
