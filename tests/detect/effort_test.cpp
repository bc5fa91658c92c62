// The shortcuts of the search leave its answers as they are. Work is counted here, never timed.
#include "hierarchy/linkage.hpp"
#include "hierarchy/splits.hpp"
#include "machine/random.hpp"
#include "search/group_count.hpp"
#include "search/race.hpp"
#include "search/spectral_start.hpp"
#include "search/starts.hpp"
#include "search/verdict.hpp"
#include "solver/sparse_propagation.hpp"
#include "steps.hpp"

namespace pottsbp::detect_test {
namespace {

Solution run_from(Steps& steps, const Labels& labels, Rows rows) {
  const Instance instance = steps.instance();
  return run(instance, state_of(instance, steps.partition(labels), rows),
             plan_run(instance.request, Phase::refining));
}

std::size_t count_settled(const BeliefRows& rows, NodeId nodes) {
  std::size_t settled = 0;
  for (NodeId node = 0; node < nodes; ++node) settled += rows.has_one_candidate(node) ? 1 : 0;
  return settled;
}

TEST(SparseRows, AgreeWithDenseOnesThoughMostNodesAreSettled) {
  const LabeledGraph truth = planted(8000, 16, 9, 0.012);
  const Graph weighted = with_weights(truth.graph, [&](Edge edge) {
    return (truth.labels[edge.source] == truth.labels[edge.target] ? 1.5 : 1) +
           (edge.target % 5) / 4.0;
  });
  Labels start = truth.labels;
  for (NodeId node = 0; node < start.size(); node += 20) start[node] = node / 20 % 16;
  for (const Graph& graph : {truth.graph, weighted}) {
    Steps steps(graph);
    const Solution dense = run_from(steps, start, Rows::dense_if_cheap);
    const Solution sparse = run_from(steps, start, Rows::sparse);
    ASSERT_FALSE(dense.rows.is_sparse());
    EXPECT_GT(count_settled(sparse.rows, 8000), 3000);
    EXPECT_NEAR(sparse.evidence, dense.evidence, 0.004 * dense.evidence);
    for (CommunityId group = 0; group < 16; ++group) {
      EXPECT_NEAR(sparse.summary[group].size, dense.summary[group].size, 5);
      EXPECT_NEAR(sparse.summary[group].edges, dense.summary[group].edges, 8);
      EXPECT_NEAR(sparse.summary[group].weight, dense.summary[group].weight, 8);
    }
    EXPECT_GT(best_match_accuracy(most_probable_labels(steps.instance(), sparse.rows),
                                  most_probable_labels(steps.instance(), dense.rows)),
              0.995);
  }
}

TEST(SparseRows, HoldTheCouplingsToSettledNodesAsDenseOnesDo) {
  // The last node has one heavy edge into the first clique, and two plain ones into the
  // second.
  constexpr NodeId size = 6;
  constexpr NodeId torn = 5 * size;
  std::vector<Edge> edges{{0, torn}, {size, torn}, {size + 1, torn}};
  Labels start(torn + 1, 0);
  for (NodeId node = 0; node < torn; ++node) {
    start[node] = node / size;
    for (NodeId other = node / size * size; other < node; ++other) edges.push_back({other, node});
  }
  const Graph graph = with_weights(Graph::from_edges(torn + 1, edges), [](Edge edge) {
    return std::max(edge.source, edge.target) == torn && std::min(edge.source, edge.target) == 0
               ? 2.3
               : 1.0;
  });
  Options options;
  options.j = 24;
  options.j_prime = 0;
  for (const Rows rows : {Rows::dense_if_cheap, Rows::sparse}) {
    Steps steps(graph, options);
    const BeliefRows found = run_from(steps, start, rows).rows;
    EXPECT_EQ(found.most_probable(torn), found.most_probable(size));
  }
}

TEST(Race, IsCutShortOnAClusteredGraphOnlyWhereBeliefsAreGradedLater) {
  const Graph graph = clouds({300, 300}, 6).graph;
  const auto cuts_short = [&](const Options& options) {
    Steps steps(graph, options);
    return race(steps.instance(), {}).plan == SearchPlan::clustered;
  };
  EXPECT_TRUE(cuts_short({}));
  Options pinned;
  pinned.pins = {{0, 0}, {300, 1}};
  EXPECT_FALSE(cuts_short(pinned));
}

TEST(SparseRows, KeepTheirMessagesWhenCandidatesAreRefreshed) {
  const LabeledGraph truth = planted(6000, 30, 8, 0.02);
  Steps steps(truth.graph);
  const Instance instance = steps.instance();
  RunState state = state_of(instance, steps.partition(truth.labels), Rows::sparse);
  SparsePropagation propagation(instance, state.rows, kernel::Storage::exact, state.hard);
  const auto converge = [&] {
    for (int sweep = 0; sweep < 30; ++sweep) propagation.sweep(state.model, 0.1);
  };
  for (int round = 0; round < 4; ++round) {
    propagation.refresh_candidates(state.model);
    converge();
  }
  propagation.refresh_candidates(state.model);
  const double carried = propagation.sweep(state.model, 0.1);
  converge();
  SparsePropagation anew(instance, state.rows, kernel::Storage::exact);
  anew.refresh_candidates(state.model);
  EXPECT_LT(carried, anew.sweep(state.model, 0.1) / 2);
}

// Each hub has many leaves, and edges to the hubs of its own group and to a few others.
LabeledGraph hubs_with_leaves(NodeId groups, NodeId hubs_per_group, NodeId leaves) {
  const NodeId hubs = groups * hubs_per_group;
  std::vector<Edge> edges;
  Labels labels(std::size_t{hubs} * (leaves + 1));
  Random random(1);
  for (NodeId node = 0; node < labels.size(); ++node) {
    const NodeId hub = node % hubs;
    labels[node] = hub / hubs_per_group;
    if (node != hub) {
      edges.push_back({hub, node});
      continue;
    }
    for (NodeId other = labels[node] * hubs_per_group; other < hub; ++other)
      edges.push_back({other, hub});
    edges.push_back({hub, static_cast<NodeId>((hub + 1 + random.below(hubs - 1)) % hubs)});
  }
  return {Graph::from_edges(static_cast<NodeId>(labels.size()), edges), to_vector(labels)};
}

TEST(SparseRows, LeaveHubsStillWithoutMoreDamping) {
  const LabeledGraph truth = hubs_with_leaves(8, 5, 400);
  Steps steps(truth.graph);
  const Solution solution = run_from(steps, truth.labels, Rows::sparse);
  EXPECT_TRUE(solution.record.converged);
  EXPECT_LE(solution.record.residuals.size(), 5);
  EXPECT_EQ(solution.record.calmed_nodes, 0);
  EXPECT_EQ(solution.record.damping, tuning::default_damping);
  EXPECT_EQ(
      best_match_accuracy(most_probable_labels(steps.instance(), solution.rows), truth.labels), 1);
}

TEST(SpectralStart, HasMostLabelsRightBeforeAnySweep) {
  for (const std::uint32_t q : {2, 4, 7}) {
    const LabeledGraph truth = planted(10'000, q, 16, 0.08);
    Steps steps(truth.graph);
    GroupCount count = count_groups(steps.instance(), 64, steps.seed());
    ASSERT_EQ(count.groups, q);
    BeliefRows rows = std::move(count.patterns).value_or(BeliefRows());
    ASSERT_EQ(rows.groups(), q);
    beliefs_from_patterns(steps.instance(), steps.seed(), rows);
    EXPECT_GT(best_match_accuracy(most_probable_labels(steps.instance(), rows), truth.labels), 0.9);
  }
}

TEST(Search, WorksLittleMoreThanOneStartOnAClusteredGraphUnlessAskedTo) {
  const Graph graph = clouds({1500, 1000, 500}, 6).graph;
  const auto starts_worth = [&](std::uint32_t restarts) {
    Steps steps(graph, {.restarts = restarts});
    EXPECT_TRUE(search(steps.instance()).structure());
    return steps.instance().context.work / steps.network().edges / tuning::multilevel_work_per_edge;
  };
  EXPECT_LT(starts_worth(0), 3);
  EXPECT_GT(starts_worth(3), 4);
}

TEST(Linkage, FindsTheLargeGroupsFromASampleOfSingleEdges) {
  // Each of the 600 small groups has a few hundred links, nearly all of one edge.
  const LabeledGraph truth = planted(12'000, 3, 10, 0.1);
  Labels small = truth.labels;
  for (NodeId node = 0; node < small.size(); ++node)
    small[node] = 200 * small[node] + static_cast<CommunityId>(mix_bits(node) % 200);
  Steps steps(truth.graph);
  const pottsbp::Partition partition = steps.partition(small);
  const std::vector<Join> joins =
      link_nodes(partition.groups, {.most_links = tuning::sampled_links}, {});
  ASSERT_EQ(joins.size(), 599);
  Labels labels = partition.labels;
  relabel(labels, apply_joins(600, std::span(joins).first(597)), {});
  EXPECT_GT(best_match_accuracy(labels, truth.labels), 0.8);
}

TEST(Subgroups, AreJudgedByTheNoiseInTheirOwnGroup) {
  // The pairs of blocks differ little, beside the contrast between the groups.
  Random random(1);
  const LabeledGraph truth = block_graph({30, 30, 30, 30}, [&](CommunityId one, CommunityId other) {
    return (one / 2 == other / 2 ? 1 : 0.2) + (one == other ? 0.13 : 0) + 0.05 * random.uniform();
  });
  Steps steps(truth.graph);
  Labels pairs = truth.labels;
  for (CommunityId& label : pairs) label /= 2;
  const std::vector<std::uint8_t> both{1, 1};
  const auto found =
      find_subgroups(steps.base(), steps.partition(pairs), {}, both, steps.seed(), {});
  ASSERT_TRUE(found);
  EXPECT_EQ(best_match_accuracy(found->labels, truth.labels), 1);
}

}  // namespace
}  // namespace pottsbp::detect_test
