#include "search/loops.hpp"

#include <algorithm>
#include <cmath>
#include <vector>

#include "core/tuning.hpp"
#include "machine/random.hpp"

namespace pottsbp {
namespace {

// The nodes at the ends of the first `size` edges of a breadth-first walk from `start` that never
// turns back, as if it had come from `origin`. They are sorted.
std::vector<NodeId> walk_outward(const Network& network, NodeId start, NodeId origin,
                                 std::size_t size) {
  std::vector<NodeId> reached{start};
  std::vector<NodeId> came_from{origin};
  for (std::size_t at = 0; at < reached.size() && reached.size() < size; ++at) {
    const NodeId node = reached[at];
    for (std::uint64_t edge = network.offsets[node];
         edge < network.offsets[node + 1] && reached.size() < size; ++edge) {
      if (network.neighbors[edge] == came_from[at]) continue;
      reached.push_back(network.neighbors[edge]);
      came_from.push_back(node);
    }
  }
  std::sort(reached.begin(), reached.end());
  return reached;
}

}  // namespace

bool locally_tree_like(const Network& network, std::uint64_t seed) {
  constexpr int samples = tuning::cycle_samples;
  const auto size = static_cast<std::size_t>(tuning::cycle_reach(network.linked_nodes));
  if (size < tuning::least_cycle_reach) return false;
  Random random(seed);
  int on_cycle = 0;
  constexpr double too_many = samples * tuning::tree_like_below;
  for (int sample = 0; sample < samples && on_cycle < too_many; ++sample) {
    const std::uint64_t edge = random.below(network.neighbors.size());
    const NodeId target = network.neighbors[edge];
    const NodeId source = network.source_of(edge);
    const std::vector<NodeId> near_source = walk_outward(network, source, target, size);
    const std::vector<NodeId> near_target = walk_outward(network, target, source, size);
    const bool meet = std::any_of(near_target.begin(), near_target.end(), [&](NodeId node) {
      return std::binary_search(near_source.begin(), near_source.end(), node);
    });
    on_cycle += meet ? 1 : 0;
  }
  return on_cycle < too_many;
}

}  // namespace pottsbp
