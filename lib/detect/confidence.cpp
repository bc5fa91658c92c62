#include "detect/confidence.hpp"

#include <algorithm>
#include <vector>

#include "core/tuning.hpp"
#include "graph/rows.hpp"

namespace pottsbp {
namespace {

struct Walk {
  CommunityId group;
  float stays;        // The chance that it has not left the group.
  CommunityId other;  // A group that it may have gone to, or no_group.
};

// Makes each walk one step longer.
Buffer<Walk> extend(const Instance& instance, const Buffer<Walk>& walks) {
  const Network& network = instance.network;
  Buffer<Walk> longer(walks.size());
  for_each_row(network.offsets, instance.context.stop, [&](NodeId node) {
    Walk walk = walks[node];
    float all = tuning::coin_toss_weight;
    float stays = all / 2;
    float heaviest = 0;
    CommunityId heard = no_group;
    for (std::uint64_t edge = network.offsets[node]; edge < network.offsets[node + 1]; ++edge) {
      const Walk& next = walks[network.neighbors[edge]];
      const float weight = std::max(network.weight(edge), 0.F);
      const bool inside = next.group == walk.group;
      all += weight;
      stays += inside ? weight * next.stays : 0;
      heard = std::min(heard, inside ? next.other : no_group);
      const bool heavier = !inside && weight > heaviest;
      walk.other = heavier ? next.group : walk.other;
      heaviest = heavier ? weight : heaviest;
    }
    longer[node] = {walk.group, stays / all, walk.other != no_group ? walk.other : heard};
  });
  return longer;
}

// The second most probable group, if it is in the running.
CommunityId runner_up(const BeliefRows& rows, NodeId node, CommunityId first) {
  CommunityId second = no_group;
  float highest = tuning::least_runner_up;
  rows.for_each_belief(node, [&](CommunityId group, float belief) {
    if (group == first || belief <= highest) return;
    second = group;
    highest = belief;
  });
  return second;
}

}  // namespace

void grade_beliefs(const Instance& instance, double misfit, BeliefRows& rows) {
  Buffer<Walk> walks(instance.network.node_count());
  for_each_index(walks.size(), instance.context.stop, [&](std::size_t node) {
    walks[node] = {rows.most_probable(static_cast<NodeId>(node)), 1, no_group};
  });
  walks = extend(instance, extend(instance, walks));
  // For the nodes deep inside a group. One that borders on none is left certain.
  Labels neighbor_of(rows.groups(), no_group);
  for (const Walk& walk : walks)
    neighbor_of[walk.group] = std::min(neighbor_of[walk.group], walk.other);
  for_each_index(walks.size(), instance.context.stop, [&](std::size_t index) {
    const auto node = static_cast<NodeId>(index);
    const Walk& walk = walks[node];
    CommunityId other = runner_up(rows, node, walk.group);
    if (other == no_group) other = walk.other != no_group ? walk.other : neighbor_of[walk.group];
    if (other == no_group || instance.request.pins.holds(node)) return;
    rows.cast_doubt(node, other, static_cast<float>(1 - misfit * (1 - walk.stays) / 2));
  });
}

}  // namespace pottsbp
