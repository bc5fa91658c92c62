#include "solver/message_store.hpp"

#include <algorithm>
#include <array>
#include <bit>

#include "machine/parallel.hpp"

namespace pottsbp {
namespace {

// Calls visit(node, its messages) for the nodes of one task.
template <typename Visit>
void for_each_node(const kernel::Table& kernels, const SparseMessages& messages, std::size_t task,
                   const Visit& visit) {
  const SweptNodes& region = messages.region;
  float* next = messages.store.of_task(task).data();
  for (NodeId node = region.first_node[task]; node < region.first_node[task + 1]; ++node) {
    visit(node, next);
    next += kernel::message_floats(kernels, {kernel::candidates, kernel::Storage::exact, true},
                                   region.offsets[node + 1] - region.offsets[node]);
  }
}

// 1 in the lanes that have the same candidate in both rows, and otherwise 0.
std::array<float, kernel::candidates> lanes_kept(const float* one, const float* other) {
  std::array<float, kernel::candidates> kept{};
  for (std::uint32_t lane = 0; lane < kernel::candidates; ++lane) {
    kept[lane] = std::bit_cast<CommunityId>(one[kernel::candidates + lane]) ==
                         std::bit_cast<CommunityId>(other[kernel::candidates + lane])
                     ? 1
                     : 0;
  }
  return kept;
}

}  // namespace

MessageStore::MessageStore(const Instance& instance, const kernel::Layout& layout,
                           const SweptNodes& region)
    : first_(region.task_count() + 1) {
  Workers& workers = instance.context.workers;
  const kernel::Table& kernels = instance.kernels(layout.width);
  workers.for_each_task(region.task_count(), [&](std::size_t task, std::uint32_t /*domain*/) {
    std::uint64_t floats = 0;
    for (NodeId node = region.first_node[task]; node < region.first_node[task + 1]; ++node) {
      floats +=
          kernel::message_floats(kernels, layout, region.offsets[node + 1] - region.offsets[node]);
    }
    first_[task] = (floats + 15) / 16 * 16;  // No two tasks share a cache line.
  });
  values_ = Buffer<float>(exclusive_prefix_sum(first_, instance.context.stop));
  workers.place(values_.data(), first_, sizeof(float));
}

void carry_messages(const Instance& instance, const SparseMessages& from,
                    const SparseMessages& to) {
  Workers& workers = instance.context.workers;
  const kernel::Table& kernels = instance.kernels(kernel::candidates);
  Buffer<const float*> sources(from.nodes.size());
  workers.for_each_task(from.region.task_count(), [&](std::size_t task, std::uint32_t /*domain*/) {
    for_each_node(kernels, from, task, [&](NodeId node, const float* at) { sources[node] = at; });
  });
  // A register of received messages is followed by one of those sent.
  const std::size_t lanes = kernels.lanes;
  const auto place = [&](std::uint64_t edge) {
    return edge * kernel::candidates + (edge * kernel::candidates & ~(lanes - 1));
  };
  workers.for_each_task(to.region.task_count(), [&](std::size_t task, std::uint32_t /*domain*/) {
    std::ranges::fill(to.store.of_task(task), 0.F);
    if (to.region.first_node[task] == to.nodes.size()) return;
    auto old = static_cast<std::size_t>(std::lower_bound(from.nodes.begin(), from.nodes.end(),
                                                         to.nodes[to.region.first_node[task]]) -
                                        from.nodes.begin());
    for_each_node(kernels, to, task, [&](NodeId node, float* target) {
      if (old == from.nodes.size() || from.nodes[old] != to.nodes[node]) return;
      const auto kept = lanes_kept(from.region.beliefs + old * kernel::sparse_stride,
                                   to.region.beliefs + std::size_t{node} * kernel::sparse_stride);
      const NodeId* const row = to.region.neighbors.data() + to.region.offsets[node];
      std::uint64_t edge = 0;
      for (std::uint64_t at = from.region.offsets[old]; at < from.region.offsets[old + 1];
           ++at, ++edge) {
        while (to.nodes[row[edge]] != from.nodes[from.region.neighbors[at]]) ++edge;
        const float* source = sources[old] + place(at - from.region.offsets[old]);
        for (const std::size_t half : {std::size_t{0}, lanes}) {
          std::array<float, kernel::candidates> values{};
          for (std::uint32_t lane = 0; lane < kernel::candidates; ++lane)
            values[lane] = kept[lane] * source[half + lane];
          std::copy(values.begin(), values.end(), target + place(edge) + half);
        }
      }
      ++old;
    });
  });
}

}  // namespace pottsbp
