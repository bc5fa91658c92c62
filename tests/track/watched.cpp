#include "watched.hpp"

#include <algorithm>
#include <numeric>

namespace pottsbp::detect_test {
namespace {

Graph attracting_part(const WeightedEdges& edges, NodeId nodes) {
  std::vector<Edge> kept;
  for (const auto& [pair, weight] : edges) {
    if (weight > 0) kept.push_back({pair.first, pair.second});
  }
  return Graph::from_edges(nodes, kept);
}

}  // namespace

WeightedEdges weighted_edges_of(const Graph& graph) {
  WeightedEdges edges;
  for (NodeId node = 0; node < graph.node_count(); ++node) {
    for (auto entry = graph.offsets()[node]; entry < graph.offsets()[node + 1]; ++entry)
      edges[std::minmax(node, graph.neighbors()[entry])] =
          graph.weighted() ? graph.weights()[entry] : 1;
  }
  return edges;
}

std::vector<Edge> all_pairs(Pair one, Pair other) {
  std::vector<Edge> edges;
  for (NodeId source = one.first; source < one.second; ++source) {
    for (NodeId target = std::max(other.first, source + 1); target < other.second; ++target)
      edges.push_back({source, target});
  }
  return edges;
}

std::vector<Edge> all_pairs(NodeId first, NodeId last) {
  return all_pairs({first, last}, {first, last});
}

Watched::Watched(const Graph& graph, const Options& given)
    : options(given),
      result(solve(graph, given)),
      tracker(graph, result, varied(given)),
      edges(weighted_edges_of(graph)) {}

std::vector<Change> Watched::update(const Batch& batch) {
  std::vector<NodeId> ids(tracker.node_count());
  std::iota(ids.begin(), ids.end(), 0);
  ids.resize(ids.size() + batch.new_nodes, new_node);
  const std::vector<Change> changes = tracker.update(batch, {.threads = 1});
  for (const Edge edge : batch.removed) edges.erase(std::minmax(edge.source, edge.target));
  for (std::size_t at = 0; at < batch.added.size(); ++at) {
    if (batch.added[at].source == batch.added[at].target) continue;
    double& weight = edges[std::minmax(batch.added[at].source, batch.added[at].target)];
    weight = tracker.weighted() ? weight + (batch.weights.empty() ? 1 : batch.weights[at]) : 1;
  }
  return check(changes, ids);
}

std::vector<Change> Watched::update_to(const Graph& graph, const std::vector<NodeId>& earlier_ids) {
  edges = weighted_edges_of(graph);
  return check(tracker.update_to(graph, earlier_ids, {.threads = 1}), earlier_ids);
}

void Watched::expect_unchanged() const {
  EXPECT_TRUE(weighted_edges_of(tracker.graph()) == edges);
  const Result now = tracker.result();
  ASSERT_EQ(now.hierarchy.levels.size(), result.hierarchy.levels.size());
  for (std::uint32_t level = 1; level <= tracker.level_count(); ++level)
    EXPECT_TRUE(now.hierarchy.labels(level) == result.hierarchy.labels(level)) << "level " << level;
  EXPECT_TRUE(now.confidence == result.confidence);
}

std::vector<Change> Watched::check(const std::vector<Change>& changes,
                                   const std::vector<NodeId>& earlier_ids) {
  const Result before = std::exchange(result, tracker.result({.threads = 1}));
  EXPECT_TRUE(weighted_edges_of(tracker.graph()) == edges);
  EXPECT_EQ(tracker.edge_count(), edges.size());
  EXPECT_EQ(result.labels.size(), earlier_ids.size());
  expect_valid_marginals(result);
  for (std::uint32_t level = 1; level <= tracker.level_count(); ++level) {
    SCOPED_TRACE("level " + std::to_string(level));
    check_level(level, before, changes, earlier_ids);
  }
  std::map<CommunityId, NodeId> sizes;
  for (const CommunityId label : result.labels) ++sizes[label];
  for (const auto& [label, size] : sizes) EXPECT_LE(size, options.max_size.value_or(~0U));
  EXPECT_LE(sizes.size(), options.q.value_or(options.max_q.value_or(~0U)));
  for (const auto& [pair, weight] : edges) {
    const CommunityId one = result.labels[pair.first];
    const CommunityId other = result.labels[pair.second];
    if (!options.min_size || options.max_size || tracker.weighted() || one == other) continue;
    EXPECT_GE(std::min(sizes[one], sizes[other]), *options.min_size);
  }
  std::vector<Change> shown = changes;
  std::erase_if(shown, [&](const Change& change) { return change.level != tracker.level(); });
  return shown;
}

void Watched::check_level(std::uint32_t level, const Result& before,
                          const std::vector<Change>& changes,
                          const std::vector<NodeId>& earlier_ids) {
  const Partition old = before.hierarchy.labels(level);
  const Partition labels = result.hierarchy.labels(level);
  const Partition parents =
      level > 1 ? result.hierarchy.labels(level - 1) : Partition(labels.size());
  struct Account {
    NodeId before = 0;
    NodeId kept = 0;
    std::vector<NodeId> members;
  };
  std::map<CommunityId, Account> accounts;
  for (const CommunityId label : old) ++accounts[label].before;
  for (NodeId node = 0; node < labels.size(); ++node) {
    Account& account = accounts[labels[node]];
    account.members.push_back(node);
    account.kept += earlier_ids[node] != new_node && old[earlier_ids[node]] == labels[node] ? 1 : 0;
    ASSERT_EQ(parents[node], parents[account.members[0]]) << "it does not nest";
    ASSERT_EQ(tracker.community_of(node, level), labels[node]);
  }
  EXPECT_TRUE(options.q || options.max_q ||
              count_split(attracting_part(edges, tracker.node_count()), labels, true) == 0);
  auto change = std::ranges::lower_bound(changes, level, {}, &Change::level);
  for (const auto& [number, account] : accounts) {
    const auto size = static_cast<NodeId>(account.members.size());
    ASSERT_FALSE(retired_.contains({level, number})) << number << " is used again";
    if (size == 0) retired_.emplace(level, number);
    EXPECT_TRUE(size == 0 || tracker.members(number, level) == account.members);
    if (account.kept == size && account.kept == account.before) continue;
    ASSERT_TRUE(change != changes.end() && change->level == level && change->community == number)
        << number << " is not listed";
    EXPECT_EQ(std::tuple(change->size, change->joined, change->left),
              std::tuple(size, size - account.kept, account.before - account.kept));
    EXPECT_EQ(change->kind == Change::Kind::created, account.before == 0);
    EXPECT_EQ(change->kind == Change::Kind::gone, size == 0);
    EXPECT_TRUE(account.kept > 0 || size == 0 || account.before == 0)
        << number << " went to strangers";
    ++change;
  }
  EXPECT_TRUE(change == changes.end() || change->level > level) << "a change is made up";
}

}  // namespace pottsbp::detect_test
