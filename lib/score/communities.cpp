#include "pottsbp/communities.hpp"

#include <algorithm>
#include <cmath>
#include <string>

#include "core/node_lists.hpp"
#include "graph/rows.hpp"
#include "score/pairs.hpp"

namespace pottsbp {
namespace {

constexpr std::size_t most_central_members = 5;

// Of one node's edges.
struct Ties {
  double inner_weight = 0;
  double inner_edges = 0;
  double cut_weight = 0;
  double absolute_cut = 0;
  double absolute_weight = 0;

  void operator+=(const Ties& other) {
    inner_weight += other.inner_weight;
    inner_edges += other.inner_edges;
    cut_weight += other.cut_weight;
    absolute_cut += other.absolute_cut;
    absolute_weight += other.absolute_weight;
  }
};

Ties ties_of_node(const Graph& graph, std::span<const CommunityId> labels, NodeId node) {
  Ties ties;
  for (std::uint64_t edge = graph.offsets()[node]; edge < graph.offsets()[node + 1]; ++edge) {
    const double weight = graph.weighted() ? graph.weights()[edge] : 1;
    const double size = std::abs(weight);
    ties += labels[graph.neighbors()[edge]] == labels[node]
                ? Ties{weight, weight != 0 ? 1.0 : 0.0, 0, 0, size}
                : Ties{0, 0, weight, size, size};
  }
  return ties;
}

}  // namespace

std::vector<Community> describe_communities(const Graph& graph, const Result& result,
                                            std::optional<std::uint32_t> level) {
  const Hierarchy& hierarchy = result.hierarchy;
  if (result.labels.size() != graph.node_count() ||
      result.confidence.size() != graph.node_count()) {
    throw OptionError("the result is for " + std::to_string(result.labels.size()) +
                      " nodes, but the graph has " + std::to_string(graph.node_count()));
  }
  const std::vector<CommunityId> labels = level ? hierarchy.labels(*level) : result.labels;
  const auto number = std::min(level.value_or(hierarchy.level),
                               static_cast<std::uint32_t>(hierarchy.levels.size()));
  const std::vector<CommunityId> parents =
      number > 1 ? hierarchy.labels(number - 1) : std::vector<CommunityId>();
  if (labels.size() != graph.node_count() || (number > 1 && parents.size() != labels.size()))
    throw OptionError("the result's hierarchy is for another number of nodes than its labels");

  std::vector<Ties> ties(graph.node_count());
  const auto all = sum_over_rows<Ties>(graph.offsets(), {}, [&](NodeId node) {
    return ties[node] = ties_of_node(graph, labels, node);
  });
  const Labels places = without_gaps(labels, {});
  std::vector<Community> communities(label_bound(places));
  const NodeLists lists(places, static_cast<std::uint32_t>(communities.size()), {});
  for_each_index(communities.size(), communities.size() / 256 + 1, {}, [&](std::size_t place) {
    const std::span<const NodeId> members = lists.of(place);
    Ties sums;
    double confidence = 0;
    for (const NodeId node : members) {
      sums += ties[node];
      confidence += result.confidence[node];
    }
    const double lesser =
        std::max(std::min(sums.absolute_weight, all.absolute_weight - sums.absolute_weight),
                 sums.absolute_cut);
    Community& community = communities[place] = {
        .number = labels[members[0]],
        .size = static_cast<NodeId>(members.size()),
        .inner_weight = sums.inner_weight / 2,
        .cut_weight = sums.cut_weight,
        .density = members.size() > 1
                       ? sums.inner_edges / 2 / static_cast<double>(pairs_among(members.size()))
                       : 0,
        .conductance = lesser > 0 ? sums.absolute_cut / lesser : 0,
        .mean_confidence = confidence / static_cast<double>(members.size())};
    if (!parents.empty()) community.parent = parents[members[0]];
    community.central_members.resize(std::min(members.size(), most_central_members));
    const auto rank = [&](NodeId node) { return std::pair(-ties[node].inner_weight, node); };
    std::ranges::partial_sort_copy(members, community.central_members, {}, rank, rank);
  });
  return communities;
}

}  // namespace pottsbp
