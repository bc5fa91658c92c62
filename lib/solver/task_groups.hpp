#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "solver/open_graph.hpp"

namespace pottsbp {

// The groups that are candidates in each task of an open graph. A task keeps its sums by their
// places in its list, so no thread needs an array of all groups.
struct TaskGroups {
  TaskGroups() = default;
  TaskGroups(const Instance& instance, const OpenGraph& graph, std::uint32_t groups);

  std::vector<std::vector<CommunityId>> lists;
  Buffer<std::uint32_t> places;  // See kernel::Block.
};

}  // namespace pottsbp
