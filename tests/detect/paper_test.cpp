// The paper's experiments, and the two failures that it names.
#include <algorithm>
#include <cmath>
#include <numeric>
#include <vector>

#include "checks.hpp"

namespace pottsbp::detect_test {
namespace {

Options as_in_paper(double z, double z_in) {
  return {.q = 4,
          .model = Model::uniform,
          .schedule = Schedule::paper,
          .p_in = z_in / 31,
          .p_out = (z - z_in) / 96,
          .iterations = 50'000};
}

// The mean over 20 graphs, without the worst two: about one graph in 200 hides two of its groups.
double four_groups_accuracy(double z, double z_in, Options options) {
  std::vector<double> scores;
  for (options.seed = 1; options.seed <= 20; ++options.seed) {
    const LabeledGraph truth = generate_four_groups({.z = z, .z_in = z_in, .seed = options.seed});
    scores.push_back(newman_accuracy(solve(truth.graph, options).labels, truth.labels));
  }
  std::sort(scores.begin(), scores.end());
  return std::accumulate(scores.begin() + 2, scores.end(), 0.0) / 18;
}

TEST(FourGroups, NeedNoOptionsWhereHalfOfTheEdgesStayInside) {
  int found = 0;
  for (std::uint64_t seed = 1; seed <= 200; ++seed)
    found += solve(generate_four_groups({.z_in = 8, .seed = seed}).graph).community_count == 4;
  EXPECT_GT(found, 100);
}

TEST(FourGroups, AreFoundByThePapersProcedure) {
  EXPECT_GT(four_groups_accuracy(16, 9, as_in_paper(16, 9)), 0.95);
  EXPECT_GT(four_groups_accuracy(4, 3.5, as_in_paper(4, 3.5)), 0.92);
  EXPECT_GT(four_groups_accuracy(16, 9, {.q = 4}), 0.95);
  EXPECT_GT(four_groups_accuracy(16, 9, {}), 0.95);
}

TEST(FourGroups, AreFoundWithItsFixedCouplingsAndByMeanField) {
  Options options = as_in_paper(16, 10);
  options.method = Method::mean_field;
  EXPECT_GT(four_groups_accuracy(16, 10, options), 0.95);
  options.method = Method::bp;
  options.p_in = options.p_out = std::nullopt;
  options.j = std::log(6);
  options.j_prime = std::log(1e-10) / 128;
  EXPECT_GT(four_groups_accuracy(16, 10, options), 0.97);
}

TEST(PaperSchedule, KeepsThreeQuartersOfTheOldValue) {
  // Node 1 starts certain of group 1, and its equation gives that 1/4. Each update cuts the gap
  // to three quarters, and so after any number of them the gap is a whole power of that.
  Options options{.q = 2,
                  .model = Model::uniform,
                  .method = Method::mean_field,
                  .schedule = Schedule::paper,
                  .j = std::log(3),
                  .j_prime = 0,
                  .iterations = 24,
                  .pins = {{0, 0}},
                  .init = {{1, 1}}};
  const Result result = solve(star(1), options);
  const double updates = std::log((probability_of(result, 1, 1) - 0.25) / 0.75) / std::log(0.75);
  EXPECT_NEAR(updates, std::round(updates), 1e-3);
  EXPECT_TRUE(updates > 0.5 && updates < 24.5) << updates;
  EXPECT_EQ(result.statistics.damping, 0.75);
}

TEST(PaperSchedule, SaysWhenTheIterationsWereTooFew) {
  Options options = as_in_paper(16, 10);
  options.iterations = 5000;
  const Result result = solve(generate_four_groups({.z_in = 10}).graph, options);
  EXPECT_EQ(result.status, Status::not_converged);
  EXPECT_TRUE(mention(result.warnings, "iterations"));
}

TEST(Line, SplitsIntoHalves) {
  for (const NodeId nodes : {10, 20, 50, 100}) {
    const LabeledGraph line = generate_line(nodes);
    EXPECT_EQ(accuracy(solve(line.graph, {.q = 2}), line), 1) << nodes;
    EXPECT_EQ(accuracy(solve(line.graph, {.q = 2, .model = Model::uniform}), line), 1) << nodes;
  }
}

TEST(Line, SplitsIntoHalvesOnThePapersSchedule) {
  const LabeledGraph line = generate_line(20);
  Options options{.q = 2, .model = Model::uniform, .schedule = Schedule::paper, .node_updates = 10};
  // From noise, one start in seven freezes with its border elsewhere.
  int exact = 0;
  for (options.seed = 1; options.seed <= 15; ++options.seed) {
    exact += accuracy(solve(line.graph, options), line) == 1 ? 1 : 0;
  }
  EXPECT_GE(exact, 8);
  const LabeledGraph longer = generate_line(50);
  options.j = 4;
  options.j_prime = -0.4;
  EXPECT_EQ(accuracy(solve(longer.graph, options), longer), 1);
}

void expect_karate_factions(Options options) {
  const LabeledGraph club = karate();
  for (options.seed = 1; options.seed <= 5; ++options.seed) {
    const Result result = solve(club.graph, options);
    EXPECT_GE(std::lround(34 * accuracy(result, club)), 33) << "seed " << options.seed;
    const auto least = std::min_element(result.confidence.begin(), result.confidence.end());
    EXPECT_EQ(least - result.confidence.begin() + 1, 10) << "seed " << options.seed;
    EXPECT_EQ(result.status, Status::converged) << "seed " << options.seed;
  }
}

TEST(Karate, HasAtMostOneErrorAndMember10IsTheLeastCertain) { expect_karate_factions({.q = 2}); }

TEST(Karate, SoItHasOnThePapersSchedule) {
  expect_karate_factions({.q = 2, .schedule = Schedule::paper, .node_updates = 10});
}

TEST(Karate, SoItHasInThePapersModel) {
  expect_karate_factions({.q = 2,
                          .model = Model::uniform,
                          .schedule = Schedule::paper,
                          .p_in = 0.25,
                          .p_out = 0.035,
                          .node_updates = 10});
}

TEST(NegativeJ, FindsGroupsThatAvoidEachOther) {
  for (const std::uint32_t q : {2, 3}) {
    const LabeledGraph truth = planted(150, q, 14, 20);
    for (const Schedule schedule : {Schedule::sweep, Schedule::paper}) {
      const Result result = solve(truth.graph, {.q = q, .schedule = schedule, .j = -2});
      EXPECT_GT(accuracy(result, truth), 0.97) << q;
      EXPECT_EQ(result.status, Status::converged) << q;
    }
  }
  const LabeledGraph truth = planted(600, 2, 14, 20);
  EXPECT_GT(accuracy(solve(truth.graph, {.j = -2}), truth), 0.97);
}

// On a line, undamped beliefs all swing from one group to the other.
Options overshooting() { return {.q = 2, .model = Model::uniform, .j = 3, .j_prime = -0.6}; }

TEST(Oscillation, GetsMoreDampingAndIsReported) {
  const LabeledGraph line = generate_line(20);
  const Result result = solve(line.graph, overshooting());
  EXPECT_TRUE(mention(result.adjustments, "damping"));
  EXPECT_THAT(result.warnings, testing::IsEmpty());
  EXPECT_EQ(accuracy(result, line), 1);
}

TEST(Oscillation, UnderGivenDampingIsWarnedAbout) {
  Options options = overshooting();
  options.damping = 0;
  const Result result = solve(generate_line(20).graph, options);
  EXPECT_EQ(result.status, Status::not_converged);
  EXPECT_TRUE(mention(result.warnings, "oscillate") && mention(result.warnings, "damping"));
  EXPECT_TRUE(result.adjustments.empty());
}

TEST(Oscillation, ThatDampingCannotStopIsWarnedAbout) {
  // At this J a random graph is a spin glass, in which BP has no stable fixed point.
  const Result result = solve(erdos_renyi(400, 10), {.q = 2, .j = 2, .damping = 0.8});
  EXPECT_NE(result.status, Status::converged);
  EXPECT_FALSE(result.warnings.empty());
}

TEST(UnbrokenSymmetry, UnderGivenCouplingsIsWarnedAbout) {
  for (const Schedule schedule : {Schedule::sweep, Schedule::paper}) {
    const Result result =
        solve(generate_four_groups().graph, {.q = 4, .schedule = schedule, .j = 0.1});
    EXPECT_NE(result.status, Status::converged);
    EXPECT_TRUE(mention(result.warnings, "symmetry") && mention(result.warnings, "couplings"));
    EXPECT_NEAR(mean_confidence(result), 0.25, 0.01);
  }
}

TEST(UnbrokenSymmetry, GetsStrongerCouplingsButARandomGraphStaysWithoutStructure) {
  for (const Schedule schedule : {Schedule::sweep, Schedule::paper}) {
    const Result result =
        solve(erdos_renyi(300, 6), {.q = 3, .schedule = schedule, .max_sweeps = 60});
    EXPECT_EQ(result.status, Status::no_structure);
    EXPECT_TRUE(mention(result.adjustments, "couplings"));
    EXPECT_EQ(result.community_count, 3);
    EXPECT_GT(result.modularity, 0.2);
  }
}

TEST(GivenCouplings, NeverPassOffARandomGraphsSplitAsReal) {
  const Graph graph = erdos_renyi(400, 6);
  for (const double j : {1.0, 2.0, 6.0}) {
    for (const Method method : {Method::bp, Method::mean_field}) {
      EXPECT_NE(solve(graph, {.q = 2, .method = method, .j = j}).status, Status::converged) << j;
    }
  }
}

TEST(GivenCouplings, OneMayBeGivenAndTheOtherLearned) {
  const LabeledGraph truth = generate_four_groups();
  const Result given_j = solve(truth.graph, {.q = 4, .j = 2});
  EXPECT_EQ(accuracy(given_j, truth), 1);
  EXPECT_LT(given_j.j_prime, 0);
  const Result given_j_prime = solve(truth.graph, {.q = 4, .j_prime = -0.3});
  EXPECT_EQ(accuracy(given_j_prime, truth), 1);
  EXPECT_NEAR(given_j_prime.j, std::log(9), 0.3);
}

}  // namespace
}  // namespace pottsbp::detect_test
