// Pins, warm starts and group sizes. solve() checks that every pin holds.
#include <numeric>
#include <set>

#include "modes.hpp"

namespace pottsbp::detect_test {
namespace {

// A caller's numbers, which have gaps and are in no order of size.
CommunityId own_number(CommunityId group) { return 1000 - 7 * group; }

// The first `count` nodes of each of the first `groups` groups.
std::vector<Assignment> first_members(const Partition& labels, std::uint32_t groups, NodeId count) {
  std::vector<NodeId> taken(groups);
  std::vector<Assignment> chosen;
  for (NodeId node = 0; node < labels.size(); ++node) {
    if (labels[node] < groups && taken[labels[node]]++ < count) {
      chosen.push_back({node, own_number(labels[node])});
    }
  }
  return chosen;
}

double share_kept(const Result& result, const std::vector<Assignment>& expected) {
  double kept = 0;
  for (const auto& [node, community] : expected) kept += result.labels[node] == community ? 1 : 0;
  return kept / static_cast<double>(expected.size());
}

class Knowledge : public InEachMode {
 protected:
  [[nodiscard]] std::vector<Assignment> all_members(std::uint32_t groups) const {
    return first_members(truth_.labels, groups, ~0U);
  }

  const LabeledGraph truth_ = clear_groups();
  const std::uint32_t groups_ = GetParam().groups;
};

TEST_P(Knowledge, OnePinEachNamesTheCommunities) {
  options_.pins = first_members(truth_.labels, groups_, 1);
  EXPECT_GT(share_kept(solve(truth_.graph, options_), all_members(groups_)), 0.97);
}

TEST_P(Knowledge, PinsMayNameOnlySomeCommunities) {
  for (const std::uint32_t named : {1U, groups_ / 2}) {
    options_.pins = first_members(truth_.labels, named, 3);
    const Result result = solve(truth_.graph, options_);
    EXPECT_GT(share_kept(result, all_members(named)), 0.95) << named;
    EXPECT_GT(accuracy(result, truth_), 0.97) << named;
  }
}

TEST_P(Knowledge, AWrongPinHoldsAndMisleadsNoOneElse) {
  options_.pins = first_members(truth_.labels, groups_, 5);
  options_.pins[0].community = own_number((truth_.labels[options_.pins[0].node] + 1) % groups_);
  EXPECT_GT(share_kept(solve(truth_.graph, options_), all_members(groups_)), 0.97);
}

TEST_P(Knowledge, EveryNodeMayBePinned) {
  options_.pins = all_members(groups_);
  const Result result = solve(truth_.graph, options_);
  EXPECT_EQ(result.community_count, groups_);
  EXPECT_EQ(result.status, Status::converged);
}

TEST_P(Knowledge, AWarmStartKeepsItsNumbersAndLosesItsMistakes) {
  options_.init = all_members(groups_);
  for (std::size_t at = 0; at + 1 < options_.init.size(); at += 8) {
    options_.init[at].community = options_.init[at + 1].community;
  }
  const Result result = solve(truth_.graph, options_);
  EXPECT_GT(share_kept(result, all_members(groups_)), 0.97);
  EXPECT_EQ(result.start, Start::warm);
}

TEST_P(Knowledge, AWarmStartSurvivesGainedNodes) {
  for (const double known : {0.7, 0.2}) {
    options_.init = all_members(groups_);
    options_.init.resize(static_cast<std::size_t>(known * truth_.graph.node_count()));
    EXPECT_GT(share_kept(solve(truth_.graph, options_), all_members(groups_)), 0.96) << known;
  }
}

TEST_P(Knowledge, AWarmStartSurvivesLostNodes) {
  const NodeId left = truth_.graph.node_count() * 17 / 20;
  std::vector<Edge> edges = edges_of(truth_.graph);
  std::erase_if(edges, [&](Edge edge) { return edge.target >= left; });
  const Result before = solve(truth_.graph, options_);
  for (NodeId node = 0; node < left; ++node) options_.init.push_back({node, before.labels[node]});
  EXPECT_GT(share_kept(solve(Graph::from_edges(left, edges), options_), options_.init), 0.97);
}

TEST_P(Knowledge, AWarmStartSurvivesAGainedCommunity) {
  options_.init = all_members(groups_ - 1);
  const Result result = solve(truth_.graph, options_);
  EXPECT_GT(share_kept(result, options_.init), 0.97);
  EXPECT_GT(accuracy(result, truth_), 0.97);
  EXPECT_EQ(result.community_count, groups_);
}

TEST_P(Knowledge, PinsAndAWarmStartGoTogether) {
  options_.pins = first_members(truth_.labels, 2, 2);
  options_.init = all_members(groups_);
  EXPECT_GT(share_kept(solve(truth_.graph, options_), options_.init), 0.97);
}

TEST_P(Knowledge, GroupSizesImplyQ) {
  options_.q.reset();
  options_.group_sizes.assign(groups_, 25);
  if (options_.resolution) {
    EXPECT_THROW(solve(truth_.graph, options_), OptionError);
    return;
  }
  const Result result = solve(truth_.graph, options_);
  EXPECT_EQ(result.community_count, groups_);
  EXPECT_GT(accuracy(result, truth_), 0.97);
}

INSTANTIATE_TEST_SUITE_P(Modes, Knowledge, testing::ValuesIn(all_modes()), mode_name);

TEST(Pinning, RevealsGroupsThatAreTooFaintToFindWithout) {
  const LabeledGraph truth = planted(3000, 2, 4, 0.4);
  Options options{.q = 2};
  EXPECT_EQ(solve(truth.graph, options).status, Status::no_structure);
  options.pins = first_members(truth.labels, 2, 450);
  // The pins alone, with a coin for the others, get 0.65.
  EXPECT_GT(share_kept(solve(truth.graph, options), first_members(truth.labels, 2, ~0U)), 0.74);
}

TEST(Pinning, MayNameMoreCommunitiesThanDenseRowsHold) {
  const LabeledGraph truth = cliques(std::vector<NodeId>(300, 6), Cliques::in_a_ring);
  Options options;
  for (CommunityId group = 0; group < 300; ++group) options.pins.push_back({6 * group + 2, group});
  EXPECT_EQ(solve(truth.graph, options).labels, truth.labels);
  options.q = 300;
  EXPECT_EQ(solve(truth.graph, options).labels, truth.labels);
}

TEST(Pinning, MayJoinGroupsThatAreFarApart) {
  const LabeledGraph truth = cliques(std::vector<NodeId>(6, 8), Cliques::in_a_ring);
  const Result result = solve(
      truth.graph, {.pins = {{1, 5}, {2, 5}, {3, 5}, {4, 5}, {25, 5}, {26, 5}, {27, 5}, {28, 5}}});
  EXPECT_EQ(result.labels[6], 5);
  EXPECT_EQ(result.labels[30], 5);
}

TEST(WarmStart, NumbersANewCommunityApartFromOneThatHasGone) {
  const LabeledGraph truth = cliques({10, 10, 10, 10}, Cliques::in_a_ring);
  Options options;
  for (NodeId node = 0; node < 30; ++node) options.init.push_back({node, 1 + node / 10});
  options.init[5].community = 0;
  const Result result = solve(truth.graph, options);
  EXPECT_EQ(result.labels[5], 1);
  EXPECT_EQ(result.labels[35], 4);
}

TEST(WarmStart, FromAUselessPartitionStillFindsTheGroups) {
  const LabeledGraph truth = planted(600, 4, 12, 0.05);
  for (const NodeId parts : {1, 4, 600}) {
    for (Options options : {Options{}, Options{.q = 4}}) {
      for (NodeId node = 0; node < 600; ++node) options.init.push_back({node, node % parts});
      EXPECT_GT(accuracy(solve(truth.graph, options), truth), 0.97)
          << parts << " parts, q " << options.q.value_or(0);
    }
  }
}

TEST(GroupSizes, AreThePriorOfAnIsolatedNodeInAnyUnitAndOrder) {
  const LabeledGraph core = uneven_groups({40, 160, 200}, 0.25, 0.005);
  const Graph graph = side_by_side(core, {no_edges(1), {0}}).graph;
  for (const std::vector<double>& sizes :
       {std::vector{0.1, 0.4, 0.5}, std::vector{5e307, 1e307, 4e307}}) {
    const Result result = solve(graph, {.model = Model::degree_corrected, .group_sizes = sizes});
    EXPECT_GT(best_match_accuracy({result.labels.data(), 400}, core.labels), 0.99);
    EXPECT_NEAR(probability_of(result, 400, result.labels[0]), 0.1, 1e-4);
    EXPECT_NEAR(probability_of(result, 400, result.labels[399]), 0.5, 1e-4);
  }
}

TEST(GroupSizes, HelpThePapersModelWithUnevenGroups) {
  const LabeledGraph truth = uneven_groups({800, 200}, 0.012, 0.003);
  Options options{.q = 2, .model = Model::uniform, .p_in = 0.012, .p_out = 0.003};
  const double without = accuracy(solve(truth.graph, options), truth);
  options.group_sizes = {4, 1};
  const double with = accuracy(solve(truth.graph, options), truth);
  EXPECT_GT(with, 0.9);
  EXPECT_GT(with, without);
}

}  // namespace
}  // namespace pottsbp::detect_test
