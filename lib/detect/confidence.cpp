#include "detect/confidence.hpp"

#include <algorithm>
#include <bit>
#include <vector>

#include "core/tuning.hpp"
#include "graph/rows.hpp"

namespace pottsbp {
namespace {

// Where a random walk from each node ends.
struct Walk {
  float stays;        // The chance that it has not left the node's group.
  CommunityId other;  // A group that it may have gone to, or no_group.
};

float with_coin_toss(float stays, float all) {
  return (stays + tuning::coin_toss_weight / 2) / (all + tuning::coin_toss_weight);
}

// Calls visit(neighbour, weight) for the node's edges, of which repulsive ones count for nothing.
template <typename Visit>
void for_each_step(const Network& network, NodeId node, const Visit& visit) {
  const std::uint64_t end = network.offsets[node + 1];
  if (const float* weights = network.weight_data(); weights != nullptr) {
    for (std::uint64_t edge = network.offsets[node]; edge < end; ++edge)
      visit(network.neighbors[edge], std::max(weights[edge], 0.F));
  } else {
    for (std::uint64_t edge = network.offsets[node]; edge < end; ++edge)
      visit(network.neighbors[edge], 1.F);
  }
}

// `value` or 0, without a branch that would be hard to predict.
float only_if(bool condition, float value) {
  return std::bit_cast<float>(std::bit_cast<std::uint32_t>(value) &
                              (0 - static_cast<std::uint32_t>(condition)));
}

Walk first_step(const Network& network, const Labels& labels, NodeId node) {
  const CommunityId own = labels[node];
  if (!network.weighted()) {
    std::uint32_t inside = 0;
    CommunityId highest = 0;  // One above the group of an edge that leaves.
    for_each_step(network, node, [&](NodeId other, float /*weight*/) {
      inside += labels[other] == own ? 1 : 0;
      highest = std::max(highest, labels[other] == own ? 0 : labels[other] + 1);
    });
    return {with_coin_toss(static_cast<float>(inside), static_cast<float>(network.degree(node))),
            highest - 1};
  }
  float all = 0;
  float stays = 0;
  // The heaviest edge that leaves. Floats above 0 sort as their bits do.
  std::uint64_t heaviest = no_group;
  for_each_step(network, node, [&](NodeId other, float weight) {
    const float leaves = only_if(labels[other] != own, weight);
    all += weight;
    stays += weight - leaves;
    heaviest = std::max(heaviest,
                        std::uint64_t{std::bit_cast<std::uint32_t>(leaves)} << 32 | labels[other]);
  });
  return {with_coin_toss(stays, all), static_cast<CommunityId>(heaviest)};
}

Walk second_step(const Network& network, const Labels& labels, const Buffer<Walk>& walks,
                 NodeId node) {
  float all = 0;
  float stays = 0;
  CommunityId heard = walks[node].other;
  if (heard == no_group) {  // Then no step leaves the group.
    for_each_step(network, node, [&](NodeId other, float weight) {
      all += weight;
      stays += weight * walks[other].stays;
      heard = std::min(heard, weight > 0 ? walks[other].other : no_group);
    });
  } else {
    for_each_step(network, node, [&, own = labels[node]](NodeId other, float weight) {
      all += weight;
      stays += only_if(labels[other] == own, weight * walks[other].stays);
    });
  }
  return {with_coin_toss(stays, all), heard};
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
  const Network& network = instance.network;
  const std::stop_token& stop = instance.context.stop;
  const Labels labels = network.sharing().with_ghosts(most_probable_labels(instance, rows));
  Buffer<Walk> walks(labels.size());
  for_each_row(network.offsets, stop,
               [&](NodeId node) { walks[node] = first_step(network, labels, node); });
  network.sharing().update_ghosts(walks.data());
  // For the nodes deep inside a group. One that borders on none is left certain.
  Labels neighbor_of(rows.groups(), no_group);
  for_each_index(network.node_count(), stop, [&](std::size_t node) {
    lower_atomically(neighbor_of[labels[node]], walks[node].other);
  });
  network.peers().minimize(neighbor_of);
  for_each_row(network.offsets, stop, [&](NodeId node) {
    const Walk walk = second_step(network, labels, walks, node);
    CommunityId other = runner_up(rows, node, labels[node]);
    if (other == no_group) other = walk.other != no_group ? walk.other : neighbor_of[labels[node]];
    if (other == no_group || instance.request.pins.holds(node)) return;
    rows.cast_doubt(node, other, static_cast<float>(1 - misfit * (1 - walk.stays) / 2));
  });
}

}  // namespace pottsbp
