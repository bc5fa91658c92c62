// Graphs whose groups anyone can see, and graphs that are plainly noise.
#include <cmath>
#include <numbers>

#include "checks.hpp"
#include "machine/random.hpp"

namespace pottsbp::detect_test {
namespace {

class Draws {
 public:
  explicit Draws(std::uint64_t seed) : random_(seed) {}

  double between(double low, double high) { return low + (high - low) * random_.uniform(); }
  double log_between(double low, double high) {
    return low * std::pow(high / low, random_.uniform());
  }
  bool chance(double probability) { return random_.uniform() < probability; }
  double exponential() { return -std::log1p(-random_.uniform()); }
  double normal() {
    const double radius = std::sqrt(2 * exponential());
    return radius * std::cos(between(0, 2 * std::numbers::pi));
  }

  std::vector<NodeId> sizes(double smallest, double largest) {
    std::vector<NodeId> all(2 + random_.below(7));
    for (NodeId& size : all) size = static_cast<NodeId>(log_between(smallest, largest));
    return all;
  }

 private:
  Random random_;
};

void expect_found(const LabeledGraph& truth, double least_index = 0.95) {
  const Result result = solve(truth.graph);
  EXPECT_EQ(result.status, Status::converged);
  EXPECT_GE(adjusted_rand_index(result.labels, truth.labels), least_index)
      << result.community_count << " communities";
}

TEST(Obvious, CliquesOfVeryDifferentSizes) {
  for (const std::vector<NodeId>& sizes : std::vector<std::vector<NodeId>>{
           {50, 10}, {20, 3}, {200, 8}, {30, 3, 3, 3, 3, 3}, {4, 56}, {3, 3}}) {
    SCOPED_TRACE(testing::PrintToString(sizes));
    expect_found(cliques(sizes, Cliques::apart), 1);
  }
}

TEST(Obvious, TwoTrianglesOnABridge) {
  const std::vector<Edge> edges{{0, 1}, {1, 2}, {0, 2}, {2, 3}, {3, 4}, {4, 5}, {3, 5}};
  expect_found({Graph::from_edges(6, edges), {0, 0, 0, 1, 1, 1}}, 1);
}

TEST(Obvious, TrianglesAroundAHub) {
  for (const NodeId count : {30, 50, 200}) {
    LabeledGraph truth = cliques(std::vector<NodeId>(count, 3), Cliques::apart);
    std::vector<Edge> edges = edges_of(truth.graph);
    for (NodeId node = 0; node < 3 * count; ++node) edges.push_back({node, 3 * count});
    truth.labels.push_back(0);
    SCOPED_TRACE(count);
    expect_found({Graph::from_edges(3 * count + 1, edges), truth.labels}, 0.9);
  }
}

TEST(Obvious, OneGroupHasHeavierWeights) {
  LabeledGraph truth = planted(400, 4, 18, 0.07);
  for (const double heavy : {2, 5, 100}) {
    SCOPED_TRACE(heavy);
    const auto weight_of = [&](Edge edge) {
      return truth.labels[edge.source] == 0 && truth.labels[edge.target] == 0 ? heavy : 1;
    };
    expect_found({with_weights(truth.graph, weight_of), truth.labels});
  }
}

TEST(Obvious, DenseGroupsOfRandomSizesDensitiesAndWeights) {
  for (std::uint64_t number = 0; number < 40; ++number) {
    Draws draws(number);
    const std::vector<NodeId> sizes = draws.sizes(6, 60);
    const bool weighted = draws.chance(0.6);
    const double jitter = weighted && draws.chance(0.5) ? 0.5 : 0;
    const double p_out = draws.chance(0.5) ? 0.003 : 0;
    std::vector<double> densities;
    std::vector<double> weights;
    for (const NodeId size : sizes) {
      densities.push_back(size < 12 ? 1 : draws.between(0.6, 1.2));
      weights.push_back(weighted ? draws.log_between(1, 30) : 1);
    }
    SCOPED_TRACE(testing::Message() << number << ": " << testing::PrintToString(sizes));
    expect_found(block_graph(sizes, [&](CommunityId one, CommunityId other) {
      if (one != other) return draws.chance(p_out) ? 1.0 : 0.0;
      return draws.chance(densities[one]) ? weights[one] * draws.between(1 - jitter, 1 + jitter)
                                          : 0;
    }));
  }
}

TEST(Obvious, BlockMatricesOnRandomBaselines) {
  for (std::uint64_t number = 0; number < 40; ++number) {
    Draws draws(number);
    const std::vector<NodeId> sizes = draws.sizes(6, 40);
    const double baseline = draws.log_between(0.01, 10);
    const double contrast = draws.between(0.1, 0.6);
    const double noise = draws.chance(0.5) ? 0 : draws.between(0, 0.2) * contrast;
    SCOPED_TRACE(testing::Message()
                 << number << ": " << testing::PrintToString(sizes) << " on " << baseline);
    expect_found(block_graph(sizes, [&](CommunityId one, CommunityId other) {
      return baseline + (one == other ? contrast : 0) + noise * draws.normal();
    }));
  }
}

TEST(Obvious, CorrelationsWithACommonFactor) {
  for (std::uint64_t number = 0; number < 8; ++number) {
    Draws draws(number);
    LabeledGraph truth =
        block_graph(draws.sizes(12, 40), [](CommunityId, CommunityId) { return 1.0; });
    std::vector<double> loadings(truth.labels.size());
    for (double& loading : loadings) loading = draws.between(0.5, 0.8);
    truth.graph = with_weights(truth.graph, [&](Edge edge) {
      const double sector = truth.labels[edge.source] == truth.labels[edge.target] ? 0.2 : 0;
      return loadings[edge.source] * loadings[edge.target] + sector + 0.02 * draws.normal();
    });
    SCOPED_TRACE(number);
    expect_found(truth);
  }
}

TEST(PlainNoise, CompleteGraphsWithIndependentWeightsHaveNoStructure) {
  Draws draws(1);
  const std::vector<std::pair<const char*, std::function<double()>>> kinds{
      {"uniform", [&] { return draws.between(0, 1); }},
      {"normal", [&] { return draws.normal(); }},
      {"normal on a baseline", [&] { return 10 + draws.normal(); }},
      {"exponential", [&] { return draws.exponential(); }},
      {"log-normal", [&] { return std::exp(2 * draws.normal()); }},
      {"Pareto 1.5", [&] { return std::exp(draws.exponential() / 1.5); }},
      {"Pareto 0.5", [&] { return std::exp(draws.exponential() / 0.5); }},
      {"Cauchy", [&] { return std::tan(draws.between(0, std::numbers::pi)); }},
      {"geometric", [&] { return std::floor(draws.exponential()); }},
      {"rare heavy", [&] { return draws.chance(0.03) ? 10.0 : 1.0; }},
      {"rare light", [&] { return draws.chance(0.03) ? 1.0 : 10.0; }}};
  for (const auto& kind : kinds) {
    for (const NodeId nodes : {25, 120}) {
      const Graph graph =
          block_graph({nodes}, [&](CommunityId, CommunityId) { return kind.second(); }).graph;
      EXPECT_EQ(solve(graph).status, Status::no_structure) << kind.first << ", " << nodes;
    }
  }
}

}  // namespace
}  // namespace pottsbp::detect_test
