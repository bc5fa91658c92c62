#include "pottsbp/classify.hpp"

#include <gmock/gmock.h>

#include <algorithm>
#include <numeric>

#include "classify/diffusion.hpp"
#include "pottsbp/detect.hpp"
#include "side/points.hpp"

namespace pottsbp::detect_test {
namespace {

using testing::HasSubstr;
using testing::ThrowsMessage;

std::vector<KnownLabel> first_of_each(const Partition& truth, std::size_t count) {
  std::vector<KnownLabel> known;
  std::vector<std::size_t> taken(truth.size());
  for (NodeId node = 0; node < truth.size(); ++node) {
    if (taken[truth[node]]++ < count) known.push_back({node, truth[node]});
  }
  return known;
}

double share_right(const Classification& result, const Partition& truth) {
  return std::inner_product(truth.begin(), truth.end(), result.labels.begin(), 0.0, std::plus(),
                            std::equal_to()) /
         static_cast<double>(truth.size());
}

TEST(Classify, DiffusionIsThatOfAPlainIterationInDoubles) {
  const auto [plain, truth] = planted(300, 3, 10, 0.2);
  const Graph graph =
      with_weights(plain, [](Edge edge) { return 1 + (edge.source + edge.target) % 3; });
  const KnownNodes known(first_of_each(truth, 4), 300, 1);
  std::vector<std::array<double, 3>> exact(300);
  for (int sweep = 0; sweep < 600; ++sweep) {
    for (NodeId node = 0; node < 300; ++node) {
      std::array<double, 3> sums{};
      double strength = 1e-30;
      for (auto edge = graph.offsets()[node]; edge < graph.offsets()[node + 1]; ++edge) {
        strength += graph.weights()[edge];
        for (int k = 0; k < 3; ++k)
          sums[k] += graph.weights()[edge] * exact[graph.neighbors()[edge]][k];
      }
      const bool source = std::ranges::count(known.sources, node, &Source::node) > 0;
      for (CommunityId k = 0; k < 3; ++k)
        exact[node][k] =
            (sums[k] + (source ? (k == truth[node]) - 1.0 / 3 : 0)) / (1.02 * strength);
    }
  }
  Workers workers(1, Numa::off);
  Context context(workers, Peers::none(), Adjacency::of(graph), {});
  for (const Simd simd : kernel::supported_simd()) {
    const Tall found = diffuse(GraphWalk(context, graph, simd), Labels(300, 0), known.sources, 3);
    double error = 0;
    for (NodeId node = 0; node < 300; ++node) {
      const double length = std::hypot(exact[node][0], exact[node][1], exact[node][2]) + 1e-30;
      for (int k = 0; k < 3; ++k) error += std::abs(found[node][k] - exact[node][k] / length) / 900;
    }
    EXPECT_LT(error, 0.03) << to_string(simd);
  }
}

TEST(Classify, ConfidenceAndHeldOutAccuracyMatchTheAccuracy) {
  const auto [graph, truth] = planted(6000, 4, 10, 0.3);
  const Classification result = classify(graph, first_of_each(truth, 150));
  const double unknown_right = (share_right(result, truth) - 0.1) / 0.9;
  const double confidence =
      std::reduce(result.confidence.begin(), result.confidence.end(), 0.0) / 6000;
  EXPECT_GT(unknown_right, 0.5);
  EXPECT_NEAR(confidence, share_right(result, truth), 0.08);
  EXPECT_NEAR(result.held_out_accuracy.value_or(0), unknown_right, 0.12);
  EXPECT_EQ(result.held_out_nodes, 600);
}

TEST(Classify, AClassSpansCommunitiesAndKeepsItsNumber) {
  for (const std::size_t count : {6, 600}) {  // The second has more classes than a kernel's row.
    const auto [graph, groups] = cliques(std::vector<NodeId>(count, 6), Cliques::in_a_ring);
    Partition truth = groups;
    for (CommunityId& label : truth) label = 4'000'000'000 - label % (count / 2);
    std::vector<KnownLabel> known;
    for (NodeId node = 2; node < truth.size(); node += 6) known.push_back({node, truth[node]});
    if (count > 6) known.resize(count / 2 + 1);
    const Classification result = classify(graph, known);
    EXPECT_TRUE(
        std::equal(truth.begin(), truth.begin() + 6 * std::ssize(known), result.labels.begin()));
    EXPECT_EQ(result.class_count, count / 2);
  }
}

TEST(Classify, EachComponentHasOnlyWhatIsKnownInIt) {
  const auto [graph, truth] =
      side_by_side(planted(400, 2, 12, 0.05), cliques({5, 5}, Cliques::apart));
  std::vector<KnownLabel> known = first_of_each(Partition(truth.begin(), truth.begin() + 400), 5);
  known.push_back({400, 1});
  const Classification result = classify(graph, known);
  EXPECT_GT(share_right(result, truth), 0.93);
  EXPECT_THAT(
      std::span(result.labels).subspan(400),
      testing::ElementsAre(1, 1, 1, 1, 1, no_class, no_class, no_class, no_class, no_class));
  EXPECT_EQ(result.confidence.back(), 0);
  EXPECT_EQ(result.marginals.offsets[405], result.marginals.offsets[410]);
  EXPECT_THAT(result.warnings, testing::Contains(HasSubstr("no path")));
}

TEST(Classify, ReachesAnyDistance) {
  std::vector<Edge> path;
  for (NodeId node = 1; node < 3000; ++node) path.push_back({node - 1, node});
  const auto labels =
      classify(Graph::from_edges(3000, path), std::vector<KnownLabel>{{0, 0}, {2999, 1}}).labels;
  EXPECT_TRUE(std::ranges::is_sorted(labels));
  EXPECT_NEAR(std::ranges::count(labels, 0), 1500, 20);
}

TEST(Classify, OnlyAnUnsureLabelIsOverruled) {
  const auto [graph, truth] = cliques({30, 30}, Cliques::in_a_ring);
  std::vector<KnownLabel> known = first_of_each(truth, 12);
  known.push_back({20, 1, 0.6});
  known.push_back({50, 0});
  const Classification result = classify(graph, known);
  EXPECT_EQ(result.labels[20], 0);
  EXPECT_EQ(result.labels[50], 0);
  EXPECT_EQ(result.confidence[50], 1);
}

TEST(Classify, OneClassRanksItsGroupFirst) {
  const auto [graph, truth] = planted(1000, 10, 14, 0.03);
  std::vector<KnownLabel> known = first_of_each(truth, 6);
  std::erase_if(known, [](const KnownLabel& one) { return one.label != 3; });
  const Classification result = classify(graph, known);
  std::vector<NodeId> order(1000);
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, std::greater(), [&](NodeId node) { return result.confidence[node]; });
  order.resize(100);
  for (NodeId& node : order) node = truth[node];
  EXPECT_GT(std::ranges::count(order, 3), 88);
  EXPECT_FALSE(result.held_out_accuracy);
}

TEST(Classify, FeaturesHelpAndUselessOnesDoNoHarm) {
  const auto [graph, truth] = planted(2000, 4, 8, 0.3);
  const auto known = first_of_each(truth, 40);
  const Classification alone = classify(graph, known);
  const Classification helped = classify(graph, known, {.features = noisy_features(truth, 40, 3)});
  const Classification misled = classify(graph, known, {.features = noisy_features(truth, 40, 0)});
  EXPECT_GT(share_right(helped, truth), share_right(alone, truth) + 0.15);
  EXPECT_GT(share_right(misled, truth), share_right(alone, truth) - 0.06);
  EXPECT_GT(helped.trust.features, misled.trust.features + 0.2);
}

TEST(Classify, GivesTheSameBytesOnAnyThreads) {
  const auto [graph, truth] = planted(5000, 5, 10, 0.1);
  Options options{.threads = 1, .features = noisy_features(truth, 40, 1)};
  const Classification one = classify(graph, first_of_each(truth, 5), options);
  options.threads = 5;
  EXPECT_EQ(classify(graph, first_of_each(truth, 5), options).marginals.probabilities,
            one.marginals.probabilities);
}

TEST(Classify, RefusesWhatItCannotUse) {
  const auto refused = [](const std::vector<KnownLabel>& known, const Options& options,
                          const char* words) {
    EXPECT_THAT([&] { classify(star(4), known, options); }, ThrowsMessage<Error>(HasSubstr(words)));
  };
  refused({}, {}, "no label");
  refused({{5, 0}}, {}, "not among");
  refused({{1, 0}, {1, 2}}, {}, "two labels, 0 and 2");
  refused({{1, 0, 1.5}}, {}, "probability");
  refused({{1, 0}}, {.q = 2}, "q is an option of detect");
  refused({{1, 0}}, {.memory_limit = 10}, "memory");
  EXPECT_EQ(classify(no_edges(2), std::vector<KnownLabel>{{0, 7}, {1, 8}}).labels,
            Partition({7, 8}));
}

TEST(Pins, KeepTheNaturalLevel) {
  const auto [graph, truth] = clouds({500, 500, 500}, 20);
  const Result one = detect(graph, {.threads = 1, .pins = {{3, 7}}});
  EXPECT_EQ(one.community_count, 3);
  EXPECT_EQ(one.labels[499], 7);
  const Result two = detect(graph, {.threads = 1, .pins = {{3, 7}, {4, 8}}});
  EXPECT_EQ(two.community_count, 4);
  EXPECT_EQ(two.labels[3], 7);
  EXPECT_EQ(two.labels[4], 8);
}

}  // namespace
}  // namespace pottsbp::detect_test
