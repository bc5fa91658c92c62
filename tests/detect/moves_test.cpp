// Each move of the search, from a state that was made wrong on purpose.
#include "hierarchy/mergers.hpp"
#include "hierarchy/splits.hpp"
#include "search/improve.hpp"
#include "search/regrouping.hpp"
#include "search/relabeling.hpp"
#include "search/starts.hpp"
#include "steps.hpp"

namespace pottsbp::detect_test {
namespace {

Labels mapped(Labels labels, const std::function<CommunityId(NodeId, CommunityId)>& new_label) {
  for (NodeId node = 0; node < labels.size(); ++node) labels[node] = new_label(node, labels[node]);
  return labels;
}

Labels joined_in_pairs(const Labels& labels) {
  return mapped(labels, [](NodeId, CommunityId group) { return group / 2; });
}

Labels cut_in_halves(const Labels& labels) {
  return mapped(labels, [](NodeId node, CommunityId group) { return 2 * group + node % 2; });
}

Solution refined(Steps& steps, const Labels& labels) {
  const Instance instance = steps.instance();
  return refine(instance, state_of(instance, steps.partition(labels)),
                plan_run(instance.request, Phase::refining));
}

TEST(Contraction, AddsSmallWeightsToALargeSum) {
  Steps steps(star(1001));
  Level level = steps.base();
  std::vector<float> weights(level.neighbors.size(), 1);
  weights[0] = weights[1001] = 1 << 24;
  level.weights = weights.data();
  Labels labels(1002, 1);
  labels[0] = 0;
  const Level coarse = contract(level, labels, 2, {});
  EXPECT_EQ(coarse.weight(0), (1 << 24) + 1000);
  EXPECT_EQ(coarse.weight(1), (1 << 24) + 1000);
}

TEST(Mergers, JoinTheHalvesOfGroupsAndNoMore) {
  const LabeledGraph truth = uneven_groups({120, 60, 30, 16}, 0.7, 0.01);
  Steps steps(truth.graph);
  auto partition = steps.partition(cut_in_halves(truth.labels));
  const double evidence = merge_by_evidence(partition, {});
  EXPECT_EQ(best_match_accuracy(partition.labels, truth.labels), 1);
  EXPECT_NEAR(evidence, fit_level(steps.partition(truth.labels).groups).evidence, 1e-6);
}

TEST(Splits, PartJoinedGroupsAndLeaveTrueOnesWhole) {
  const LabeledGraph truth = uneven_groups({120, 16, 60, 30, 50, 50}, 0.6, 0.01);
  Steps steps(truth.graph);
  for (const Labels& start : {joined_in_pairs(truth.labels), Labels(truth.labels)}) {
    EXPECT_GT(
        best_match_accuracy(split_groups(steps.base(), start, steps.seed(), {}), truth.labels),
        0.99);
  }
}

TEST(Regrouping, DetachesPiecesAndProposesNothingAtTheTruth) {
  const LabeledGraph truth = cliques({12, 9, 20, 7, 10, 15}, Cliques::in_a_ring);
  Steps steps(truth.graph);
  const Labels apart = mapped(truth.labels, [](NodeId, CommunityId group) { return group % 3; });
  const auto certain_of = [&](const Labels& labels) {
    RunState state = state_of(steps.instance(), make_partition(steps.base(), labels, {}));
    return Solution{.rows = std::move(state.rows), .model = {}, .origin = state.origin};
  };
  Solution wrong = certain_of(apart);
  Solution right = certain_of(truth.labels);
  const auto mended = regroup_labels(steps.instance(), wrong, Cut::into_connected_pieces, 1);
  ASSERT_TRUE(mended);
  EXPECT_EQ(best_match_accuracy(mended->labels, truth.labels), 1);
  for (const Cut cut : {Cut::into_connected_pieces, Cut::into_modules}) {
    EXPECT_FALSE(regroup_labels(steps.instance(), right, cut, steps.seed()));
  }
}

TEST(Relabeling, FirstSplitsTheLabelThatCoversTwoGroups) {
  const LabeledGraph truth = planted(3000, 6, 12, 0.08);
  Steps steps(truth.graph);
  const Solution wrong = refined(
      steps, mapped(truth.labels, [](NodeId, CommunityId group) { return std::min(group, 4U); }));
  const std::vector<Relabeling> moves = propose_relabelings(steps.instance(), wrong);
  ASSERT_FALSE(moves.empty());
  EXPECT_TRUE(moves[0].mergers.empty());
  ASSERT_EQ(moves[0].splits.size(), 1);
  EXPECT_GT(wrong.summary[moves[0].splits[0]].size, 900);
  EXPECT_EQ(apply_relabeling(steps.instance(), wrong, moves[0], 1).rows.groups(), 6);
}

TEST(Relabeling, WithQGivenKeepsTheNumberOfLabels) {
  const LabeledGraph truth = planted(3000, 6, 12, 0.08);
  Steps steps(truth.graph, {.q = 8});
  const std::vector<Relabeling> moves =
      propose_relabelings(steps.instance(), refined(steps, truth.labels));
  ASSERT_FALSE(moves.empty());
  for (const Relabeling& move : moves) EXPECT_EQ(move.mergers.size(), move.splits.size());
}

TEST(Improving, RaisesOrLowersTheCountToTheTruth) {
  for (const std::uint32_t groups : {8, 80}) {
    const LabeledGraph truth = planted(2400, groups, 14, 0.4 / groups);
    Steps steps(truth.graph);
    for (const Labels& start : {joined_in_pairs(truth.labels), cut_in_halves(truth.labels)}) {
      Solution solution = refined(steps, start);
      solution.record.start = Start::multilevel;  // As the race marks a start from labels.
      const double before = solution.evidence;
      solution = improve(steps.instance(), std::move(solution), before, steps.seed());
      EXPECT_GE(solution.evidence, before);
      EXPECT_EQ(count_communities(solution.summary), groups);
      EXPECT_GT(
          best_match_accuracy(most_probable_labels(steps.instance(), solution.rows), truth.labels),
          0.98);
    }
  }
}

}  // namespace
}  // namespace pottsbp::detect_test
