#include <gmock/gmock.h>

#include <algorithm>
#include <limits>

#include "detect/checks.hpp"
#include "pottsbp/detect.hpp"
#include "pottsbp/score.hpp"
#include "side/points.hpp"

namespace pottsbp::detect_test {
namespace {

using testing::Contains;
using testing::HasSubstr;
using testing::ThrowsMessage;

double ami_of(const Result& result, const Partition& truth) {
  return adjusted_mutual_information(result.labels, truth);
}

Result with_features(const Graph& graph, const Features& features, Options options = {}) {
  options.features = features;
  options.deterministic = true;
  return detect(graph, options);
}

TEST(Features, AndEdgesTogetherBeatEither) {
  const auto [graph, truth] = planted(3000, 4, 10, 0.3);
  const Features features = noisy_features(truth, 12, 2.2F);
  const Result both = with_features(graph, features, {.q = 4});
  const Result edges = with_features(graph, {}, {.q = 4});
  const Result values = with_features(no_edges(3000), features, {.q = 4});
  EXPECT_GT(ami_of(both, truth), std::max(ami_of(edges, truth), ami_of(values, truth)) + 0.08);
  EXPECT_NEAR(both.modularity, modularity(graph, both.labels), 1e-9);
  EXPECT_NEAR(both.trust.edges + both.trust.features, 1, 1e-9);
  EXPECT_EQ(both.hierarchy.labels(both.hierarchy.level), both.labels);
  EXPECT_EQ(cut(graph, both, {.q = 2}).community_count, 2);
}

TEST(Features, LeaveAWarmStartThatIsAsGoodAndReplaceAWorseOne) {
  const auto [graph, truth] = planted(2000, 4, 10, 0.3);
  const Features features = noisy_features(truth, 12, 2.2F);
  const Result first = with_features(graph, features, {.q = 4});
  for (const NodeId step : {200, 2}) {
    Options options{.q = 4};
    Partition start = first.labels;
    for (NodeId node = 0; node < start.size(); ++node) {
      if (node % step == 0) start[node] = (start[node] + 1) % 4;
      options.init.push_back({node, start[node]});
    }
    const Result next = with_features(graph, features, options);
    expect_valid_marginals(next);
    EXPECT_EQ(next.labels == start, step == 200);
    EXPECT_GT(ami_of(next, first.labels), 0.9);
  }
}

TEST(Features, GiveAHeldStartItsOwnEvidence) {
  const auto [graph, truth] = planted(2000, 4, 10, 0.2);
  const Features features = noisy_features(truth, 12, 3);
  const Options plain{.q = 4, .deterministic = true};
  const Result first = with_features(graph, features, plain);
  double last = first.evidence;
  for (const NodeId step : {400, 100}) {
    Options options = plain;
    for (NodeId node = 0; node < first.labels.size(); ++node)
      options.init.push_back({node, (first.labels[node] + (node % step == 0 ? 1 : 0)) % 4});
    const Result held = with_features(graph, features, options);
    EXPECT_EQ(held.labels[0], options.init[0].community);
    EXPECT_LT(held.evidence, last);
    EXPECT_GT(held.evidence, 0.8 * first.evidence);
    last = held.evidence;
  }
}

TEST(Features, ThatIgnoreTheEdgesChangeNothing) {
  const auto [graph, truth] = planted(1500, 3, 12, 0.1);
  Partition other = truth;
  Random(3).shuffle(std::span(other));
  const Result result = with_features(graph, noisy_features(other, 10, 8));
  EXPECT_EQ(result.labels, with_features(graph, {}).labels);
  EXPECT_EQ(result.trust.features, 0);
}

TEST(Features, DecideWhereTheEdgesAreNoise) {
  const auto [graph, truth] = planted(1200, 4, 8, 1);
  const Result result = with_features(graph, noisy_features(truth, 10, 8));
  EXPECT_GT(ami_of(result, truth), 0.95);
  EXPECT_GT(result.trust.features, 0.9);
  EXPECT_EQ(with_features(graph, noisy_features(truth, 20, 0)).status, Status::no_structure);
  const Result capped = with_features(graph, noisy_features(truth, 10, 8), {.max_size = 100});
  EXPECT_LE(std::ranges::count(capped.labels, 0), 100);
}

TEST(Features, SplitGroupsThatTheEdgesDoNot) {
  auto [graph, truth] = planted(2000, 4, 10, 0.22);
  for (std::size_t node = 0; node < truth.size(); ++node) truth[node] = 2 * truth[node] + node % 2;
  EXPECT_GT(ami_of(with_features(graph, noisy_features(truth, 8, 8)), truth), 0.95);
}

TEST(Features, NeedNoPreparation) {
  const auto [graph, truth] = planted(900, 3, 6, 1);
  std::vector<float> values = noisy_points(truth, 6, 8);
  for (std::size_t at = 0; at < values.size(); at += 6) {
    values[at] *= 1e-12F;
    values[at + 1] += 1e4F;
    values[at + 3] *= 1e20F;
    values[at + 4] = 7;
    if (at % 60 == 0) values[at + 5] = std::numeric_limits<float>::quiet_NaN();
  }
  const Result result = with_features(
      graph, Features::from_dense(6, values, {"a", "b", "c", "d", "e", "f"}), {.q = 3});
  EXPECT_GT(ami_of(result, truth), 0.9);
  EXPECT_THAT(result.warnings, Contains(HasSubstr("1 of 6, such as \"e\"")));
  EXPECT_THAT(result.warnings, Contains(HasSubstr("missing values, 90")));
}

TEST(Features, SparseWordsTakeNoDenseMemory) {
  const auto [graph, truth] = planted(2000, 4, 6, 0.5);
  constexpr std::uint32_t words = 200'000;
  std::vector<std::uint64_t> offsets{0};
  std::vector<std::uint32_t> indices;
  Random random(2);
  for (const CommunityId topic : truth) {
    for (std::uint32_t slot = 0; slot < 20; ++slot) {
      indices.push_back(slot * (words / 20) +
                        (slot < 10 ? 10 * topic + random.below(10) : random.below(words / 20)));
    }
    offsets.push_back(indices.size());
  }
  const auto features =
      Features::from_csr(words, offsets, indices, std::vector<float>(indices.size(), 1));
  // The dense matrix would take 1.6 GB.
  EXPECT_GT(ami_of(with_features(graph, features, {.q = 4, .memory_limit = 50 << 20}), truth), 0.9);
}

TEST(Features, GiveTheSameBytesOnAnyThreads) {
  const auto [graph, truth] = planted(5000, 4, 10, 0.35);
  const Features features = noisy_features(truth, 40, 3);
  const Result one = with_features(graph, features, {.threads = 1});
  EXPECT_GT(one.trust.features, 0);
  EXPECT_EQ(with_features(graph, features, {.threads = 4}).confidence, one.confidence);
}

TEST(Features, FitAnyTinyGraph) {
  for (const NodeId nodes : {1, 2, 3, 7, 40}) {
    const Partition groups(nodes, 0);
    for (const Graph& graph : {no_edges(nodes), random_tree(nodes, 1)}) {
      for (const std::uint32_t columns : {1, 50}) {
        const Features features = noisy_features(groups, columns, 0);
        EXPECT_EQ(with_features(graph, features).labels.size(), nodes);
        EXPECT_EQ(with_features(graph, features, {.q = 3}).community_count, std::min(nodes, 3U));
      }
    }
  }
}

TEST(Features, AreChecked) {
  const auto refused = [](const std::function<void()>& work, const char* words) {
    EXPECT_THAT(work, ThrowsMessage<Error>(HasSubstr(words)));
  };
  const std::vector<float> values{1, 2, 3, std::numeric_limits<float>::infinity()};
  const auto three = std::span(values).first(3);
  const std::vector<std::uint64_t> offsets{0, 3};
  refused([&] { Features::from_dense(2, values); }, "row 1, column 1");
  refused([&] { Features::from_dense(2, three); }, "no rows of 2");
  refused(
      [&] {
        Features::from_csr(5, offsets, std::vector{1U, 2U, 1U}, three);
      },
      "column 1 twice");
  refused([&] { Features::from_csr(5, offsets, std::vector{1U, 2U, 5U}, three); }, "only 5");
  refused([&] { with_features(star(5), Features::from_dense(1, three)); }, "3 rows");
  refused(
      [&] {
        with_features(star(2), Features::from_dense(1, three), {.pins = {{0, 0}}});
      },
      "pins");
}

}  // namespace
}  // namespace pottsbp::detect_test
