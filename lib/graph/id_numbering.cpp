#include "graph/id_numbering.hpp"

#include <algorithm>
#include <atomic>
#include <bit>
#include <limits>
#include <string>

#include "machine/by_key.hpp"
#include "machine/random.hpp"
#include "pottsbp/error.hpp"

namespace pottsbp {
namespace {

constexpr NodeId vacant_slot = std::numeric_limits<NodeId>::max();

// A hash table of positions in an array of ids. Threads may insert at once.
class IdPositions {
 public:
  IdPositions(const std::uint64_t* ids, std::size_t room)
      : ids_(ids), slots_(std::bit_ceil(2 * room + 1), vacant_slot) {}

  // Adds the position of an id that is not there yet.
  void insert(NodeId position) {
    for (std::size_t slot = home_of(ids_[position]);; slot = after(slot)) {
      NodeId expected = vacant_slot;
      if (std::atomic_ref(slots_[slot])
              .compare_exchange_strong(expected, position, std::memory_order_relaxed))
        return;
    }
  }

  // Gives `vacant_slot` for an id that is not there.
  [[nodiscard]] NodeId find(std::uint64_t id) const {
    std::size_t slot = home_of(id);
    while (slots_[slot] != vacant_slot && ids_[slots_[slot]] != id) slot = after(slot);
    return slots_[slot];
  }

 private:
  [[nodiscard]] std::size_t home_of(std::uint64_t id) const { return after(mix_bits(id)); }
  [[nodiscard]] std::size_t after(std::size_t slot) const {
    return (slot + 1) & (slots_.size() - 1);
  }

  const std::uint64_t* ids_;
  Array<NodeId> slots_;
};

// Moves one of each id to the front, and returns how many there are.
std::size_t drop_repeated_ids(std::span<std::uint64_t> ids) {
  // A hub's repeats need no room, so the table starts small and doubles.
  std::size_t kept = 0;
  for (std::size_t next = 0, room = 4096; next < ids.size(); room *= 2) {
    IdPositions seen(ids.data(), room);
    for (NodeId position = 0; position < kept; ++position) seen.insert(position);
    for (; next < ids.size() && kept < room; ++next) {
      if (seen.find(ids[next]) != vacant_slot) continue;
      ids[kept] = ids[next];
      seen.insert(static_cast<NodeId>(kept++));
    }
  }
  return kept;
}

std::vector<std::uint64_t> distinct_ids(std::size_t edges,
                                        const std::function<IdPair(std::size_t)>& ids_of,
                                        const std::stop_token& stop) {
  // The hash sends all copies of an id to one task.
  const std::size_t buckets = std::clamp<std::size_t>(edges / default_block_size, 1, 1024);
  const std::size_t block_size = edges / buckets + 1;
  auto lists = list_by_key<std::uint64_t>(
      buckets, 2 * edges, buckets, stop, [&](std::size_t block, const auto& add) {
        const std::size_t end = std::min(edges, (block + 1) * block_size);
        for (std::size_t index = block * block_size; index < end; ++index) {
          for (const std::uint64_t id : ids_of(index))
            add(static_cast<std::uint32_t>((mix_bits(id) >> 32) * buckets >> 32), id);
        }
      });
  std::vector<std::uint64_t> first(buckets + 1);
  run_tasks(buckets, stop, [&](std::size_t bucket) {
    first[bucket] =
        drop_repeated_ids({lists.items.data() + lists.first[bucket], lists.of(bucket).size()});
  });
  const std::uint64_t count = exclusive_prefix_sum(first, stop);
  if (count > vacant_slot) {
    throw InputError("there are " + std::to_string(count) + " ids, but the limit is " +
                     std::to_string(vacant_slot));
  }
  std::vector<std::uint64_t> ids;
  resize_in_parallel(ids, count);
  run_tasks(buckets, stop, [&](std::size_t bucket) {
    std::copy_n(lists.of(bucket).data(), first[bucket + 1] - first[bucket],
                ids.data() + first[bucket]);
  });
  sort_in_parallel(ids, stop);
  return ids;
}

}  // namespace

std::vector<std::uint64_t> number_ids(std::span<Edge> edges,
                                      const std::function<IdPair(std::size_t)>& ids_of,
                                      const std::stop_token& stop) {
  std::vector<std::uint64_t> ids = distinct_ids(edges.size(), ids_of, stop);
  IdPositions nodes(ids.data(), ids.size());
  for_each_index(ids.size(), stop,
                 [&](std::size_t node) { nodes.insert(static_cast<NodeId>(node)); });
  for_each_index(edges.size(), stop, [&](std::size_t index) {
    const auto [source, target] = ids_of(index);
    edges[index] = {nodes.find(source), nodes.find(target)};
  });
  return ids;
}

}  // namespace pottsbp
