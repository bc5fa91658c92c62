// The weights, the models and the evidence, without any search.
#include <cmath>

#include "machine/random.hpp"
#include "steps.hpp"

namespace pottsbp::detect_test {
namespace {

double draw_for(Edge edge) { return Random(edge.source, edge.target).uniform(); }

// Calls visit(one, other, weight) for each pair of nodes, with the weight 0 where it is no edge.
template <typename Visit>
void for_each_pair(const Network& network, const Visit& visit) {
  for (NodeId one = 0; one < network.node_count(); ++one) {
    std::vector<double> row(network.node_count());
    for (std::uint64_t edge = network.offsets[one]; edge < network.offsets[one + 1]; ++edge) {
      row[network.neighbors[edge]] = network.weight(edge);
    }
    for (NodeId other = 0; other < one; ++other) visit(one, other, row[other]);
  }
}

TEST(OwnDensities, WithoutWeightsTheLikelihoodIsThatOfPlacingEachEdge) {
  const LabeledGraph truth = uneven_groups({90, 40, 15}, 0.3, 0.01);
  Steps steps(truth.graph);
  const Network& network = steps.network();
  ASSERT_FALSE(network.dense());
  const BlockSummary summary = steps.partition(truth.labels).groups.summary;
  const OwnDensities model = fit_own_densities(network, summary);
  const auto log_ratio = [&](std::span<const double> ratios) {
    double null_total = 0;
    double total = 0;
    double sum = 0;
    for_each_pair(network, [&](NodeId one, NodeId other, double weight) {
      const double chance = double{network.propensity[one]} * network.propensity[other];
      const double ratio = truth.labels[one] == truth.labels[other] ? ratios[truth.labels[one]] : 1;
      null_total += chance;
      total += chance * ratio;
      sum += weight * std::log(ratio);
    });
    return sum - network.edges * std::log(total / null_total);
  };
  const double fitted = log_ratio(model.ratios);
  EXPECT_NEAR(energy(model, summary) - normaliser(network, model, summary), fitted, 1e-2);
  for (std::size_t group = 0; group < 3; ++group) {
    for (const double factor : {0.8, 1.25}) {
      Array<double> ratios = model.ratios;
      ratios[group] *= factor;
      EXPECT_LT(log_ratio(ratios), fitted) << group;
    }
  }
}

TEST(OwnDensities, WinOnlyWhereTheGroupsDiffer) {
  const auto own_wins = [](const LabeledGraph& truth) {
    Steps steps(truth.graph);
    return fit_level(steps.partition(truth.labels).groups).model.own.has_value();
  };
  EXPECT_FALSE(own_wins(planted(2000, 8, 10, 0.05)));
  EXPECT_TRUE(own_wins(uneven_groups({400, 60, 30}, 0.2, 0.002)));
}

TEST(OwnDensities, AreNotFittedUnderThePapersModelOrGivenCouplings) {
  const LabeledGraph truth = uneven_groups({400, 60, 30}, 0.2, 0.002);
  for (const Options& options : {Options{.model = Model::uniform}, Options{.j = 2},
                                 Options{.j_prime = -0.1}, Options{.schedule = Schedule::paper}}) {
    Steps steps(truth.graph, options);
    EXPECT_FALSE(fit_level(steps.partition(truth.labels).groups).model.own);
  }
}

TEST(Evidence, OfHardLabelsUnderOneJIsLikelihoodTimesPrior) {
  const LabeledGraph truth = uneven_groups({30, 20, 10}, 0.4, 0.05);
  Steps steps(truth.graph, {.model = Model::uniform});
  const Fit fit = fit_level(steps.partition(truth.labels).groups);
  double inside = 0;
  for (const Edge& edge : edges_of(truth.graph)) {
    inside += truth.labels[edge.source] == truth.labels[edge.target] ? 1 : 0;
  }
  const double edges = steps.network().edges;
  const double pair_share = (30. * 29 + 20 * 19 + 10 * 9) / (60 * 59);
  const double j = fit.model.pooled.j;
  const double likelihood = j * inside - edges * std::log1p(pair_share * std::expm1(j));
  // 3! namings of one labelling: among all, or among those with these of 59·58/2 choices of sizes.
  const double of_sizes =
      std::exp(std::lgamma(31) + std::lgamma(21) + std::lgamma(11) - std::lgamma(61)) /
      (59. * 58 / 2);
  const double prior = std::log(6 * (2. / 9 * std::pow(3, -60) + 7. / 9 * of_sizes));
  EXPECT_NEAR(fit.evidence, likelihood + prior - std::log(edges) / 2, 1e-6);
}

TEST(Evidence, GroupValuesForetellTheGainOfASmallMerger) {
  const LabeledGraph truth = generate_lfr({.nodes = 3000, .max_group_size = 100});
  for (const Model model : {Model::automatic, Model::uniform}) {
    Steps steps(truth.graph, {.model = model});
    Labels joined = truth.labels;
    std::replace(joined.begin(), joined.end(), 1, 0);
    const Level before = steps.partition(truth.labels).groups;
    const Level after = steps.partition(joined).groups;
    const GroupValue value_of(steps.network(), fit_level(before).model);
    const double gain = fit_level(after).evidence - fit_level(before).evidence;
    EXPECT_NEAR(
        value_of(after.summary[0]) - value_of(before.summary[0]) - value_of(before.summary[1]),
        gain, 0.15 * std::abs(gain));
  }
}

TEST(ScaledWeights, ClassesStandForAllEdges) {
  const Graph graph =
      with_weights(erdos_renyi(500, 20), [](Edge edge) { return 3 * draw_for(edge) - 1; });
  Steps steps(graph, {.model = Model::uniform});
  double expected = 0;
  for_each_pair(steps.network(), [&](NodeId, NodeId, double weight) {
    expected += std::log1p(0.3 * std::expm1(2 * weight));
  });
  EXPECT_NEAR(normaliser(steps.network(), 2, 0.3), expected, 1e-2);
}

TEST(ScaledWeights, BalancingIsSymmetricAndRemovesEachNodesScale) {
  const Graph complete = cliques({60}, Cliques::apart).graph;
  const auto scale_of = [](NodeId node) { return std::exp(2 * Random(node).uniform()); };
  Steps steps(with_weights(
      complete, [&](Edge edge) { return scale_of(edge.source) * scale_of(edge.target); }));
  const Network& network = steps.network();
  for_each_pair(network, [&](NodeId one, NodeId other, double weight) {
    EXPECT_NEAR(weight, 1, 1e-3);
    EXPECT_EQ(weight, network.weight(network.offsets[other] + one - 1));
  });
}

TEST(ScaledWeights, NoTiltOfTheWeightsBeatsTheDispersion) {
  for (const double power : {-1.0, 0.2, 1.0, 4.0}) {
    Steps steps(with_weights(erdos_renyi(400, 40),
                             [&](Edge edge) { return std::pow(draw_for(edge), power); }));
    const Network& network = steps.network();
    EXPECT_LT(network.weights.dispersion, 4 * network.weights.variance) << power;
    for (const double tilt : {-30.0, -3.0, -0.3, 0.3, 3.0, 30.0}) {
      double sum = 0;
      for_each_pair(network, [&](NodeId, NodeId, double weight) {
        if (weight != 0) sum += std::exp(tilt * (weight - network.mean_weight()));
      });
      EXPECT_LT(std::log(sum / network.edges), 1.03 * tilt * tilt * network.weights.dispersion / 2)
          << "power " << power << ", tilt " << tilt;
    }
  }
}

}  // namespace
}  // namespace pottsbp::detect_test
