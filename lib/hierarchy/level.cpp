#include "hierarchy/level.hpp"

#include <map>

#include "core/fixed_point.hpp"

namespace pottsbp {

Level Level::of(const Network& network, const Labels& anchors) {
  Level level;
  level.network = &network;
  level.offsets = network.offsets;
  level.neighbors = network.neighbors;
  level.weights = network.weight_data();
  level.units_per_mass = fixed_point_units(network.mass);
  level.anchors = anchors;
  return level;
}

void join_bound_pieces(const Level& level, Labels& pieces) {
  if (level.anchors.empty() && level.network->linked_nodes == level.network->nodes) return;
  std::map<CommunityId, NodeId> founders;
  Labels joined = separate_labels(pieces.size());
  for (NodeId node = 0; node < level.node_count(); ++node) {
    if (!level.anchored(node) && level.sums_of(node).size > 0) continue;
    const CommunityId key = level.anchored(node) ? level.anchors[node] : no_group;
    joined[pieces[node]] = founders.try_emplace(key, pieces[node]).first->second;
  }
  for (CommunityId& piece : pieces) piece = joined[piece];
}

}  // namespace pottsbp
