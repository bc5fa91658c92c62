#include <algorithm>
#include <cmath>
#include <string>
#include <vector>

#include "core/lookup.hpp"
#include "graph/rows.hpp"
#include "machine/buffer.hpp"
#include "machine/parallel.hpp"
#include "pottsbp/error.hpp"
#include "pottsbp/score.hpp"
#include "score/levels.hpp"
#include "score/overlap.hpp"

namespace pottsbp {
namespace {

// The absolute weight of the positive edges and of the negative ones.
struct SignedStrength {
  double positive = 0;
  double negative = 0;

  void operator+=(const SignedStrength& other) {
    positive += other.positive;
    negative += other.negative;
  }
};

// Weights are measured in units of the largest, so that no sum or square overflows.
double largest_absolute_weight(std::span<const double> weights, Peers& peers) {
  const auto parts = map_blocks(weights.size(), {}, [&](std::size_t begin, std::size_t end) {
    double largest = 0;
    for (const double weight : weights.subspan(begin, end - begin)) {
      largest = std::max(largest, std::abs(weight));
    }
    return largest;
  });
  double largest = parts.empty() ? 0 : *std::max_element(parts.begin(), parts.end());
  peers.maximize({&largest, 1});
  return largest;
}

// The edges whose ends are together in exactly the first so many levels.
struct Depth {
  double weight = 0;
  double edges = 0;

  void operator+=(const Depth& other) {
    weight += other.weight;
    edges += other.edges;
  }
};

// That of each of the finest groups.
std::vector<SignedStrength> group_strengths(const Adjacency& graph,
                                            std::span<const CommunityId> finest, std::size_t groups,
                                            double unit) {
  const auto offsets = graph.offsets;
  const auto weights = graph.weights;
  Buffer<SignedStrength> of_nodes(weights.empty() ? 0 : finest.size());
  for_each_index(of_nodes.size(), {}, [&](std::size_t node) {
    SignedStrength sum;
    for (std::uint64_t edge = offsets[node]; edge < offsets[node + 1]; ++edge) {
      sum += {std::max(weights[edge] / unit, 0.0), std::max(-weights[edge] / unit, 0.0)};
    }
    of_nodes[node] = sum;
  });
  std::vector<SignedStrength> strengths(groups);
  for (std::size_t node = 0; node < finest.size(); ++node) {
    strengths[finest[node]] +=
        weights.empty() ? SignedStrength{static_cast<double>(offsets[node + 1] - offsets[node]), 0}
                        : of_nodes[node];
  }
  return strengths;
}

// Calls for_each_edge(row, add) for each row. That calls add(one, other, edges) for edges between
// two of the finest groups, or within one.
template <typename ForEachEdge>
std::vector<Depth> weigh_depths(std::span<const std::uint64_t> offsets, NestedLevels levels,
                                const ForEachEdge& for_each_edge) {
  const std::size_t count = levels.size();
  auto paths = Labels::unwritten(levels[0].size() * count);
  for_each_index(levels[0].size(), default_block_size / 4 / count + 1, {}, [&](std::size_t group) {
    for (std::size_t level = 0; level < count; ++level)
      paths[group * count + level] = levels[level][group];
  });
  const std::vector<NodeId> first = row_blocks(offsets);
  std::vector<std::vector<Depth>> parts(first.size() - 1);
  run_tasks(parts.size(), {}, [&](std::size_t block) {
    std::vector<Depth> depths(count + 1);
    Depth deepest;
    const auto add = [&](CommunityId one, CommunityId other, Depth edges) {
      if (one == other) return deepest += edges;
      std::uint32_t depth = 0;
      for (std::size_t level = 0; level < count; ++level)
        depth += paths[one * count + level] == paths[other * count + level] ? 1 : 0;
      depths[depth] += edges;
    };
    for (NodeId row = first[block]; row < first[block + 1]; ++row) for_each_edge(row, add);
    depths[count] += deepest;
    parts[block] = std::move(depths);
  });
  std::vector<Depth> depths(count + 1);
  for (const std::vector<Depth>& part : parts) {
    for (std::size_t depth = 0; depth <= count; ++depth) {
      depths[depth] += part[depth];
    }
  }
  return depths;
}

std::vector<Depth> depths_of_edges(const Adjacency& graph, std::span<const CommunityId> finest,
                                   NestedLevels levels, double unit) {
  const auto offsets = graph.offsets;
  const auto neighbors = graph.neighbors;
  const auto weights = graph.weights;
  const Lookup lookup(finest, graph.sharing, {});
  return weigh_depths(offsets, levels, [&](NodeId node, const auto& add) {
    lookup.prefetch_after(neighbors, offsets[node], offsets[node + 1]);
    for (std::uint64_t edge = offsets[node];
         edge < offsets[node + 1] && graph.sharing.precedes(neighbors[edge], node); ++edge) {
      add(finest[node], lookup[neighbors[edge]], {weights.empty() ? 1 : weights[edge] / unit, 1});
    }
  });
}

double modularity_of(std::span<const SignedStrength> groups,
                     std::span<const CommunityId> community_of, double weight_inside,
                     double resolution) {
  std::vector<SignedStrength> communities(
      *std::max_element(community_of.begin(), community_of.end()) + 1);
  for (std::size_t group = 0; group < groups.size(); ++group)
    communities[community_of[group]] += groups[group];
  SignedStrength total;
  SignedStrength squares;
  for (const SignedStrength& sum : communities) {
    total += sum;
    squares += {sum.positive * sum.positive, sum.negative * sum.negative};
  }
  if (total.positive + total.negative == 0) return 0;
  const double expected = (total.positive > 0 ? squares.positive / total.positive : 0) -
                          (total.negative > 0 ? squares.negative / total.negative : 0);
  return (2 * weight_inside - resolution * expected) / (total.positive + total.negative);
}

// From this process's parts of the strengths and the depths.
std::vector<LevelScore> scores_of(std::span<SignedStrength> groups, NestedLevels levels,
                                  std::span<Depth> depths, double resolution, Peers& peers) {
  peers.sum(std::span(reinterpret_cast<double*>(groups.data()), 2 * groups.size()));
  peers.sum(std::span(reinterpret_cast<double*>(depths.data()), 2 * depths.size()));
  std::vector<LevelScore> scores(levels.size());
  for (std::size_t level = levels.size(); level-- > 1;) depths[level] += depths[level + 1];
  for_each_index(levels.size(), levels_per_task(groups.size(), levels.size()), {},
                 [&](std::size_t level) {
                   const Depth inside = depths[level + 1];
                   scores[level] = {modularity_of(groups, levels[level], inside.weight, resolution),
                                    inside.edges};
                 });
  return scores;
}

}  // namespace

std::size_t levels_per_task(std::size_t groups, std::size_t levels) {
  return groups > 4 * default_block_size ? levels / 3 + 1 : default_block_size / (groups + 1) + 1;
}

std::vector<LevelScore> score_levels(const Adjacency& graph, std::span<const CommunityId> finest,
                                     NestedLevels levels, double resolution) {
  Peers& peers = *graph.sharing.peers;
  if (graph.sharing.all_entries == 0) return std::vector<LevelScore>(levels.size());
  const double largest = largest_absolute_weight(graph.weights, peers);
  const double unit = largest > 0 ? largest : 1;
  std::vector<Depth> depths;
  std::vector<SignedStrength> groups;
  run_beside(
      peers.alone() ? finest.size() : 0, {},
      [&] { groups = group_strengths(graph, finest, levels[0].size(), unit); },
      [&] { depths = depths_of_edges(graph, finest, levels, unit); });
  return scores_of(groups, levels, depths, resolution, peers);
}

std::vector<LevelScore> score_levels(const Level& finest, NestedLevels levels) {
  std::vector<SignedStrength> groups(finest.node_count());
  auto depths = weigh_depths(finest.offsets, levels, [&](NodeId group, const auto& add) {
    if (group < finest.first_row() || group >= finest.last_row()) return;
    const double inside = finest.summary[group].edges;
    add(group, group, {inside, inside});
    double ends = 2 * inside;
    for (std::uint64_t edge = finest.offsets[group]; edge < finest.offsets[group + 1]; ++edge) {
      const double edges = finest.weight(edge);
      add(group, finest.neighbors[edge], {edges / 2, edges / 2});
      ends += edges;
    }
    groups[group].positive = ends;
  });
  return scores_of(groups, levels, depths, 1, finest.row_peers());
}

double modularity(const Graph& graph, std::span<const CommunityId> labels, double resolution) {
  if (labels.size() != graph.node_count()) {
    throw InputError("there are " + std::to_string(labels.size()) + " labels, expected " +
                     std::to_string(graph.node_count()) + ", one per node");
  }
  if (!std::isfinite(resolution) || resolution < 0) {
    throw OptionError("the resolution is " + std::to_string(resolution) +
                      ", expected a finite value of 0 or more");
  }
  const DenseLabels dense = make_dense(labels);
  const Labels level = separate_labels(dense.sizes.size());
  return score_levels(Adjacency::of(graph), dense.labels, {&level, 1}, resolution)[0].modularity;
}

}  // namespace pottsbp
