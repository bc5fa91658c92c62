#pragma once

#include <cstdint>
#include <span>
#include <stop_token>
#include <vector>

#include "core/labels.hpp"
#include "machine/buffer.hpp"

namespace pottsbp {

// The own nodes that have each label, in ascending order. Those with no_group are left out.
struct NodeLists {
  NodeLists(const Labels& labels, std::uint32_t count, const std::stop_token& stop);

  [[nodiscard]] std::span<const NodeId> of(CommunityId label) const {
    return {nodes.data() + first[label], nodes.data() + first[label + 1]};
  }

  std::vector<NodeId> first;  // Of each label in `nodes`, and then their number.
  Buffer<NodeId> nodes;
  Buffer<NodeId> places;  // Of each node in `nodes`, or no_group.
};

}  // namespace pottsbp
