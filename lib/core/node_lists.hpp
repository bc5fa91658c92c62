#pragma once

#include <cstdint>
#include <span>
#include <stop_token>
#include <vector>

#include "core/labels.hpp"
#include "machine/buffer.hpp"

namespace pottsbp {

// The own nodes that have each label, in ascending order. Those with no_group are left out.
struct NodeLists : ListsByKey<NodeId> {
  NodeLists(const Labels& labels, std::uint32_t count, const std::stop_token& stop);

  Labels places;  // Of each node in `items`, or no_group.
};

}  // namespace pottsbp
