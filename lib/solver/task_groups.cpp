#include "solver/task_groups.hpp"

#include <algorithm>
#include <bit>

namespace pottsbp {

TaskGroups::TaskGroups(const Instance& instance, const OpenGraph& graph, std::uint32_t groups)
    : lists(graph.first_node.size() - 1), places(graph.own_count() * kernel::candidates) {
  instance.context.workers.for_each_task(
      lists.size(), [&](std::size_t task, std::uint32_t /*domain*/) {
        const std::size_t begin = std::size_t{graph.first_node[task]} * kernel::candidates;
        const std::size_t end = std::size_t{graph.first_node[task + 1]} * kernel::candidates;
        std::vector<CommunityId>& list = lists[task];
        // An odd factor spreads runs of groups, and gives each its own slot where there are enough.
        std::vector<std::uint32_t> table(
            std::bit_ceil(std::min<std::size_t>(2 * (end - begin), groups)), no_group);
        for (std::size_t at = begin; at < end; ++at) {
          const std::size_t row = at / kernel::candidates * kernel::sparse_stride;
          const auto group = std::bit_cast<CommunityId>(
              graph.beliefs[row + kernel::candidates + at % kernel::candidates]);
          places[at] = 0;
          if (group == no_group) continue;
          std::size_t slot = group * std::size_t{0x9e3779b1} & (table.size() - 1);
          while (table[slot] != no_group && list[table[slot]] != group)
            slot = (slot + 1) & (table.size() - 1);
          if (table[slot] == no_group) {
            table[slot] = static_cast<std::uint32_t>(list.size());
            list.push_back(group);
          }
          places[at] = table[slot];
        }
      });
}

}  // namespace pottsbp
