#include "checks.hpp"

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <map>
#include <numeric>
#include <set>
#include <unordered_map>

#include "kernel/dispatch.hpp"

namespace pottsbp::detect_test {
namespace {

bool leaves_groups_open(const Options& options) {
  return options.pins.empty() && options.group_sizes.empty() && !options.j && !options.j_prime &&
         !options.p_in && options.model != Model::uniform && options.schedule == Schedule::sweep;
}

void expect_valid_communities(const Graph& graph, const Options& options, const Result& result) {
  std::map<CommunityId, NodeId> sizes;
  for (const CommunityId label : result.labels) ++sizes[label];
  EXPECT_EQ(result.community_count, sizes.size());
  if (options.pins.empty() && options.init.empty()) {
    for (CommunityId number = 0; number < sizes.size(); ++number) {
      ASSERT_TRUE(sizes.contains(number)) << "a gap at " << number;
      ASSERT_TRUE(number == 0 || sizes[number] <= sizes[number - 1]) << "unsorted at " << number;
    }
  }
  if (!graph.weighted()) {
    EXPECT_EQ(result.disconnected_communities, count_split(graph, result.labels, true));
  }
  for (const auto& [label, size] : sizes) EXPECT_LE(size, options.max_size.value_or(~0U));
  EXPECT_LE(result.community_count, options.max_q.value_or(~0U));
  if (const std::size_t q = options.q.value_or(options.group_sizes.size()); q > 0) {
    EXPECT_LE(result.community_count, q);
    return;
  }
  if (!options.pins.empty()) return;
  const bool apart = leaves_groups_open(options);
  if (!options.resolution && !options.level && !options.max_size && !options.min_size &&
      result.status == Status::no_structure) {
    // Each component is then one community, or the whole graph is.
    EXPECT_TRUE(apart || result.community_count <= 1);
    for (const auto& [one, other] : edges_of(graph)) {
      ASSERT_TRUE(graph.weighted() || result.labels[one] == result.labels[other]);
    }
  }
  if (!options.max_q && (result.community_count > 1 || apart)) {
    EXPECT_EQ(count_split(graph, result.labels, false), 0) << "unconnected pieces share a label";
  }
}

void expect_valid_hierarchy(const Graph& graph, const Options& options, const Result& result) {
  const Hierarchy& hierarchy = result.hierarchy;
  ASSERT_TRUE(hierarchy.level >= 1 && hierarchy.level <= hierarchy.levels.size());
  ASSERT_TRUE(hierarchy.labels(hierarchy.level) == result.labels);
  Partition coarser(result.labels.size());
  std::size_t coarser_count = 0;
  for (std::uint32_t number = 1; number <= hierarchy.levels.size(); ++number) {
    const Partition labels = hierarchy.labels(number);
    std::unordered_map<CommunityId, CommunityId> parents;
    for (NodeId node = 0; node < labels.size(); ++node) {
      ASSERT_EQ(parents.try_emplace(labels[node], coarser[node]).first->second, coarser[node])
          << "level " << number << " does not nest";
    }
    EXPECT_EQ(hierarchy.levels[number - 1].community_count, parents.size());
    EXPECT_NEAR(hierarchy.levels[number - 1].modularity, modularity(graph, labels), 1e-9);
    EXPECT_TRUE(labels.empty() || parents.size() > coarser_count)
        << "level " << number << " repeats";
    const bool connected = leaves_groups_open(options) && !options.q && !options.max_q &&
                           !graph.weighted() && result.trust.features == 0;
    EXPECT_TRUE(!connected || count_split(graph, labels, true) == 0)
        << "level " << number << " is in pieces";
    coarser = labels;
    coarser_count = parents.size();
  }
  if (options.q && leaves_groups_open(options)) {
    EXPECT_EQ(result.community_count, std::min(*options.q, graph.node_count()));
  }
}

void expect_given_values_kept(const Options& options, const Result& result) {
  for (const Assignment& pin : options.pins) {
    ASSERT_EQ(result.labels[pin.node], pin.community) << "pinned node " << pin.node;
    ASSERT_NEAR(result.confidence[pin.node], 1, 1e-6) << "pinned node " << pin.node;
  }
  EXPECT_EQ(result.j, options.j.value_or(result.j));
  EXPECT_EQ(result.j_prime, options.j_prime.value_or(result.j_prime));
  EXPECT_EQ(result.p_in, options.p_in.value_or(result.p_in));
  EXPECT_EQ(result.p_out, options.p_out.value_or(result.p_out));
  EXPECT_EQ(result.statistics.damping, options.damping.value_or(result.statistics.damping));
}

void expect_valid_figures(const Graph& graph, const Options& options, const Result& result) {
  for (const double figure : {result.evidence, result.j, result.j_prime, result.free_energy}) {
    EXPECT_TRUE(std::isfinite(figure))
        << result.evidence << ' ' << result.j << ' ' << result.j_prime << ' ' << result.free_energy;
  }
  EXPECT_LE(result.log_likelihood, 0);
  EXPECT_NEAR(result.modularity, modularity(graph, result.labels), 1e-9);
  if (result.status == Status::not_converged) {
    EXPECT_FALSE(result.warnings.empty());
  }
  if (result.status == Status::converged) {
    // A size cap may cost more evidence than there was.
    EXPECT_TRUE(result.evidence > 0 || options.max_size) << result.evidence;
    EXPECT_GT(result.community_count, 1) << "structure, but one community";
  }
  if (result.status == Status::no_structure) {
    EXPECT_LE(result.evidence, 0);
  }
  const Statistics& statistics = result.statistics;
  EXPECT_NE(statistics.simd, Simd::automatic);
  EXPECT_LE(statistics.residuals.size(), statistics.sweeps);
  for (const double residual : statistics.residuals) ASSERT_TRUE(std::isfinite(residual));
  if (options.schedule == Schedule::sweep) {
    EXPECT_LE(statistics.residuals.size(), options.max_sweeps);
    EXPECT_LE(statistics.message_updates, statistics.sweeps * 2 * graph.edge_count());
  }
}

}  // namespace

void expect_valid_marginals(const Result& result) {
  const Marginals& marginals = result.marginals;
  ASSERT_EQ(marginals.offsets.front(), 0);
  ASSERT_EQ(marginals.offsets.back(), marginals.communities.size());
  ASSERT_EQ(marginals.offsets.back(), marginals.probabilities.size());
  Partition row;
  for (NodeId node = 0; node < result.labels.size(); ++node) {
    const std::uint64_t begin = marginals.offsets[node];
    const std::uint64_t end = marginals.offsets[node + 1];
    ASSERT_LT(begin, end) << "node " << node;
    ASSERT_EQ(marginals.communities[begin], result.labels[node]) << "node " << node;
    ASSERT_EQ(marginals.probabilities[begin], result.confidence[node]) << "node " << node;
    double sum = 0;
    float previous = 1;
    row.clear();
    for (std::uint64_t at = begin; at < end; ++at) {
      const float probability = marginals.probabilities[at];
      ASSERT_TRUE(probability >= 1e-6F && probability <= previous) << "node " << node;
      sum += previous = probability;
      row.push_back(marginals.communities[at]);
    }
    ASSERT_NEAR(sum, 1, 3e-4) << "node " << node;  // Up to 255 negligible ones are left out.
    std::sort(row.begin(), row.end());
    ASSERT_TRUE(std::adjacent_find(row.begin(), row.end()) == row.end()) << "node " << node;
  }
}

std::size_t count_split(const Graph& graph, const Partition& labels, bool inside) {
  std::vector<NodeId> parent(labels.size());
  std::iota(parent.begin(), parent.end(), 0);
  const auto root_of = [&](NodeId node) {
    while (parent[node] != node) node = parent[node] = parent[parent[node]];
    return node;
  };
  for (const auto& [one, other] : edges_of(graph)) {
    if (!inside || labels[one] == labels[other]) parent[root_of(other)] = root_of(one);
  }
  std::map<CommunityId, NodeId> first_root;
  std::set<CommunityId> split;
  for (NodeId node = 0; node < labels.size(); ++node) {
    const NodeId root = root_of(node);
    if (first_root.try_emplace(labels[node], root).first->second != root)
      split.insert(labels[node]);
  }
  return split.size();
}

void expect_valid(const Graph& graph, const Options& options, const Result& result) {
  ASSERT_EQ(result.labels.size(), graph.node_count());
  ASSERT_EQ(result.confidence.size(), graph.node_count());
  ASSERT_EQ(result.marginals.offsets.size(), graph.node_count() + 1);
  expect_valid_marginals(result);
  expect_valid_communities(graph, options, result);
  expect_valid_hierarchy(graph, options, result);
  expect_given_values_kept(options, result);
  expect_valid_figures(graph, options, result);
}

Options varied(Options options) {
  if (const char* offset = std::getenv("POTTSBP_TEST_SEED")) options.seed += std::stoull(offset);
  const char* name = std::getenv("POTTSBP_TEST_SIMD");
  for (const Simd simd : kernel::supported_simd()) {
    if (options.simd == Simd::automatic && name != nullptr && to_string(simd) == name)
      options.simd = simd;
  }
  return options;
}

Result solve(const Graph& graph, Options options) {
  if (!options.threads) options.threads = 1;
  options = varied(std::move(options));
  Result result = detect(graph, options);
  expect_valid(graph, options, result);
  return result;
}

void expect_identical(const Result& one, const Result& other) {
  EXPECT_TRUE(one.labels == other.labels);
  EXPECT_TRUE(one.hierarchy.finest_groups == other.hierarchy.finest_groups);
  EXPECT_TRUE(one.marginals.communities == other.marginals.communities);
  EXPECT_TRUE(one.marginals.probabilities == other.marginals.probabilities);
  EXPECT_TRUE(one.statistics.residuals == other.statistics.residuals);
  const auto figures = [](const Result& result) {
    return std::vector{result.evidence,
                       result.j,
                       result.j_prime,
                       result.modularity,
                       result.log_likelihood,
                       result.free_energy,
                       static_cast<double>(result.statistics.message_updates)};
  };
  EXPECT_EQ(figures(one), figures(other));
  EXPECT_EQ(one.status, other.status);
}

double probability_of(const Result& result, NodeId node, CommunityId community) {
  const Marginals& marginals = result.marginals;
  for (std::uint64_t at = marginals.offsets[node]; at < marginals.offsets[node + 1]; ++at) {
    if (marginals.communities[at] == community) return marginals.probabilities[at];
  }
  return 0;
}

double mean_confidence(const Result& result) {
  return std::accumulate(result.confidence.begin(), result.confidence.end(), 0.0) /
         static_cast<double>(result.confidence.size());
}

bool mention(const std::vector<std::string>& sentences, const std::string& words) {
  return std::any_of(sentences.begin(), sentences.end(), [&](const std::string& sentence) {
    return sentence.find(words) != std::string::npos;
  });
}

}  // namespace pottsbp::detect_test
