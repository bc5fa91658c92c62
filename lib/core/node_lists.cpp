#include "core/node_lists.hpp"

#include <algorithm>
#include <utility>

#include "machine/parallel.hpp"

namespace pottsbp {

NodeLists::NodeLists(const Labels& labels, std::uint32_t count, const std::stop_token& stop)
    : first(std::size_t{count} + 1), places(labels.size()) {
  // Each block counts all labels, so with many of them there are few blocks.
  const std::size_t block_size = std::max(block_size_for(labels.size()), 8 * std::size_t{count});
  std::vector<std::vector<NodeId>> next(block_count(labels.size(), block_size));
  run_blocks(labels.size(), block_size, stop, [&](std::size_t begin, std::size_t end) {
    std::vector<NodeId>& counts = next[begin / block_size];
    counts.resize(count);
    for (std::size_t node = begin; node < end; ++node) {
      if (labels[node] != no_group) ++counts[labels[node]];
    }
  });
  NodeId listed = 0;
  for (CommunityId label = 0; label < count; ++label) {
    for (std::vector<NodeId>& counts : next) listed += std::exchange(counts[label], listed);
    first[label + 1] = listed;
  }
  nodes = Buffer<NodeId>(listed);
  run_blocks(labels.size(), block_size, stop, [&](std::size_t begin, std::size_t end) {
    std::vector<NodeId>& free = next[begin / block_size];
    for (std::size_t node = begin; node < end; ++node) {
      places[node] = labels[node] != no_group ? free[labels[node]]++ : no_group;
      if (places[node] != no_group) nodes[places[node]] = static_cast<NodeId>(node);
    }
  });
}

}  // namespace pottsbp
