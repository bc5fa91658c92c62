#include "hierarchy/level.hpp"

#include <algorithm>
#include <map>

#include "core/fixed_point.hpp"
#include "graph/rows.hpp"

namespace pottsbp {

Level Level::of(const Network& network, const Labels& anchors) {
  Level level;
  level.network = &network;
  level.sharing = network.sharing();
  level.offsets = network.offsets;
  level.neighbors = network.neighbors;
  level.weights = network.weight_data();
  level.units_per_mass = fixed_point_units(network.mass);
  level.anchors = anchors;
  return level;
}

Level Level::without_edges(const Network& network, std::uint32_t groups) {
  Level level;
  level.network = &network;
  level.summary.resize(groups);
  level.own_offsets = Buffer<std::uint64_t>(std::size_t{groups} + 1);
  std::ranges::fill(level.own_offsets, 0);
  level.use_own_rows();
  return level;
}

void Level::use_own_rows() {
  offsets = own_offsets;
  neighbors = own_neighbors;
  weights = own_weights.data();
  sharing = Sharing::whole(node_count(), neighbors.size());
}

void join_bound_pieces(const Level& level, Labels& pieces) {
  Peers& peers = level.node_peers();
  if (!peers.any(!level.anchors.empty()) && level.network->linked_nodes == level.network->nodes)
    return;
  const auto for_each_bound_node = [&](const auto& visit) {
    for (NodeId node = 0; node < level.node_count(); ++node) {
      if (level.anchored(node))
        visit(node, level.anchors[node]);
      else if (level.sums_of(node).size <= 0)
        visit(node, no_group);
    }
  };
  std::map<std::uint64_t, NodeId> founders;
  for_each_bound_node(
      [&](NodeId node, CommunityId key) { founders.try_emplace(key, pieces[node]); });
  agree_on_names(founders, peers);
  Labels joined(level.sharing.all_nodes, no_group);
  for_each_bound_node([&](NodeId node, CommunityId key) { joined[pieces[node]] = founders[key]; });
  peers.minimize(joined);
  for (CommunityId& piece : pieces) piece = joined[piece] != no_group ? joined[piece] : piece;
}

std::vector<NodeId> row_lengths(const Level& level) {
  std::vector<NodeId> lengths(level.node_count());
  for_each_index(lengths.size(), {}, [&](std::size_t node) {
    lengths[node] = static_cast<NodeId>(level.offsets[node + 1] - level.offsets[node]);
  });
  return lengths;
}

std::vector<double> edges_to_others(const Level& level) {
  std::vector<double> edges(level.node_count());
  for_each_row(level.offsets, {}, [&](NodeId node) {
    for (std::uint64_t edge = level.offsets[node]; edge < level.offsets[node + 1]; ++edge) {
      edges[node] += level.edge_count(edge);
    }
  });
  level.row_peers().sum(edges);
  return edges;
}

}  // namespace pottsbp
