#include "detect/marginals.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <utility>

#include "machine/parallel.hpp"

namespace pottsbp {
namespace {

constexpr float least_reported = 1e-6F;

}  // namespace

void make_room_for_rows(Marginals& marginals, const std::stop_token& stop) {
  const std::uint64_t entries = exclusive_prefix_sum(marginals.offsets, stop);
  resize_in_parallel(marginals.communities, entries);
  resize_in_parallel(marginals.probabilities, entries);
}

void make_certain(const Labels& labels, std::span<const std::uint8_t> flags, Marginals& marginals,
                  const std::stop_token& stop) {
  const Marginals old = std::exchange(marginals, {});
  resize_in_parallel(marginals.offsets, old.offsets.size());
  for_each_index(labels.size(), stop, [&](std::size_t node) {
    marginals.offsets[node] = flags[labels[node]] != 0 ? 1 : row_length(old, node);
  });
  make_room_for_rows(marginals, stop);
  for_each_index(labels.size(), stop, [&](std::size_t node) {
    if (flags[labels[node]] == 0) return copy_row(old, node, 0, marginals, node);
    marginals.communities[marginals.offsets[node]] = labels[node];
    marginals.probabilities[marginals.offsets[node]] = 1;
  });
}

Marginals marginals_of(const Instance& instance, const BeliefRows& rows, const Labels& labels) {
  const NodeId nodes = instance.network.node_count();
  Marginals marginals;
  resize_in_parallel(marginals.offsets, std::size_t{nodes} + 1);
  instance.context.for_each_task([&](std::size_t /*task*/, NodeId first, NodeId last) {
    for (NodeId node = first; node < last; ++node) {
      std::uint64_t count = 0;
      rows.for_each_belief(node, [&](CommunityId /*group*/, float belief) {
        count += belief >= least_reported ? 1 : 0;
      });
      marginals.offsets[node] = count;
    }
  });
  make_room_for_rows(marginals, instance.context.stop);
  instance.context.for_each_task([&](std::size_t /*task*/, NodeId first, NodeId last) {
    // Positive floats sort as their bits do, and the lowest group wins a tie.
    std::array<std::uint64_t, kernel::max_width + 1> keys{};
    std::array<CommunityId, kernel::max_width> groups{};
    for (NodeId node = first; node < last; ++node) {
      std::uint32_t count = 0;
      std::uint32_t lane = 0;
      rows.for_each_belief(node, [&](CommunityId group, float belief) {
        groups[lane] = group;
        keys[count] = std::uint64_t{~std::bit_cast<std::uint32_t>(belief)} << 32 | lane++;
        count += belief >= least_reported ? 1 : 0;
      });
      for (std::uint32_t next = 1; next < count; ++next) {  // Sorts with no branch to mispredict.
        for (std::uint32_t at = 0; at < next; ++at) {
          const std::uint64_t low = std::min(keys[at], keys[next]);
          keys[next] = std::max(keys[at], keys[next]);
          keys[at] = low;
        }
      }
      const std::uint64_t begin = marginals.offsets[node];
      for (std::uint32_t rank = 0; rank < count; ++rank) {
        const auto belief = std::bit_cast<float>(~static_cast<std::uint32_t>(keys[rank] >> 32));
        marginals.communities[begin + rank] = groups[keys[rank] & 0xffff];
        marginals.probabilities[begin + rank] = std::min(belief, 1.F);
      }
      marginals.communities[begin] = labels[node];
    }
  });
  return marginals;
}

}  // namespace pottsbp
