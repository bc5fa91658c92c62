// Sums and lists by key, in parallel however many keys there are. No thread count changes them.
#pragma once

#include <algorithm>
#include <array>
#include <atomic>
#include <bit>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "machine/parallel.hpp"

namespace pottsbp {

// `start`, after add(index, sums) for each index below `count`. An index takes `cost` times as long
// as a cheap one.
template <typename Table, typename Add>
Table sum_by_key(Table start, std::size_t count, const std::stop_token& stop, const Add& add,
                 std::size_t cost = 1) {
  // Each block has sums of its own, so with many keys there are few blocks.
  const std::size_t keys = start.size();
  const std::size_t block_size = std::max(block_size_for(count * cost), 4 * keys) / cost + 1;
  std::vector<Table> parts(std::max<std::size_t>(block_count(count, block_size), 1));
  parts[0] = std::move(start);
  run_blocks(count, block_size, stop, [&](std::size_t begin, std::size_t end) {
    Table& part = parts[begin / block_size];
    part.resize(keys);
    for (std::size_t index = begin; index < end; ++index) add(index, part);
  });
  run_blocks(parts.size() > 1 ? keys : 0, default_block_size / 4 / parts.size() + 1, stop,
             [&](std::size_t begin, std::size_t end) {
               for (const Table& part : std::span(parts).subspan(1)) {
                 for (std::size_t key = begin; key < end; ++key) parts[0][key] += part[key];
               }
             });
  return std::move(parts[0]);
}

// For each key below `keys`, the sum of amount_of(index) over the indices below `count` that have
// it. A task first adds up the keys that it meets often, so no sum is fought over.
template <typename Count, typename KeyOf, typename AmountOf>
Array<Count> count_by_key(std::size_t count, std::size_t keys, const std::stop_token& stop,
                          const KeyOf& key_of, const AmountOf& amount_of) {
  constexpr std::size_t slots = 512;
  if (keys * 32 <= std::max(count, default_block_size) || count <= default_block_size) {
    return sum_by_key(Array<Count>(keys), count, stop, [&](std::size_t index, Array<Count>& sums) {
      sums[key_of(index)] += amount_of(index);
    });
  }
  Array<Count> sums(keys);
  run_blocks(count, block_size_for(count), stop, [&](std::size_t begin, std::size_t end) {
    std::array<std::pair<std::size_t, Count>, slots> recent{};
    const auto publish = [&](std::pair<std::size_t, Count> entry) {
      if (entry.second != 0)
        std::atomic_ref(sums[entry.first]).fetch_add(entry.second, std::memory_order_relaxed);
    };
    for (std::size_t index = begin; index < end; ++index) {
      const std::size_t key = key_of(index);
      auto& entry = recent[key % slots];
      if (entry.first != key) publish(std::exchange(entry, {key, 0}));
      entry.second += amount_of(index);
    }
    std::ranges::for_each(recent, publish);
  });
  return sums;
}

template <typename Count, typename KeyOf>
Array<Count> count_by_key(std::size_t count, std::size_t keys, const std::stop_token& stop,
                          const KeyOf& key_of) {
  return count_by_key<Count>(count, keys, stop, key_of,
                             [](std::size_t /*index*/) { return Count{1}; });
}

template <typename Item>
struct ListsByKey {
  [[nodiscard]] std::span<const Item> of(std::size_t key) const {
    return {items.data() + first[key], items.data() + first[key + 1]};
  }

  Array<std::uint64_t> first;  // Of each key's items, and then their number.
  Buffer<Item> items;
};

// A stable counting sort. visit(block, add) calls add(key, item) for the items of one of `blocks`,
// and runs twice. They have about `items` together. Where the keys are too many for each block to
// count all, it sorts into buckets of keys first.
template <typename Item, typename Visit>
ListsByKey<Item> list_by_key(std::size_t blocks, std::size_t items, std::size_t keys,
                             const std::stop_token& stop, const Visit& visit) {
  const std::size_t most_buckets =
      blocks <= 1 ? keys : std::clamp<std::size_t>(items / blocks / 16, 128, 4096);
  unsigned shift = 0;
  while (block_count(keys, std::size_t{1} << shift) > most_buckets) ++shift;
  const std::size_t buckets = block_count(keys, std::size_t{1} << shift);
  auto cursors = Array<std::uint64_t>::unwritten(blocks * buckets);
  run_tasks(blocks, stop, [&](std::size_t block) {
    std::uint64_t* const counts = cursors.data() + block * buckets;
    std::fill_n(counts, buckets, 0);
    visit(block, [=](std::uint32_t key, const Item& /*item*/) { ++counts[key >> shift]; });
  });
  Array<std::uint64_t> first(buckets + 1);
  for (std::size_t block = 0; block < blocks; ++block) {
    for (std::size_t bucket = 0; bucket < buckets; ++bucket)
      first[bucket] += std::exchange(cursors[block * buckets + bucket], first[bucket]);
  }
  Buffer<Item> sorted(exclusive_prefix_sum(first, stop));
  Buffer<std::uint32_t> sorted_keys(shift > 0 ? sorted.size() : 0);
  run_tasks(blocks, stop, [&](std::size_t block) {
    std::uint64_t* const next = cursors.data() + block * buckets;
    for (std::size_t bucket = 0; bucket < buckets; ++bucket) next[bucket] += first[bucket];
    visit(block, [=, to = sorted.data(), key_to = sorted_keys.data()](std::uint32_t key,
                                                                      const Item& item) {
      const std::uint64_t place = next[key >> shift]++;
      to[place] = item;
      if (shift > 0) key_to[place] = key;
    });
  });
  if (shift == 0) return {std::move(first), std::move(sorted)};

  ListsByKey<Item> lists{Array<std::uint64_t>::unwritten(keys + 1), Buffer<Item>(sorted.size())};
  lists.first[keys] = sorted.size();
  run_blocks(keys, std::size_t{1} << shift, stop, [&](std::size_t begin, std::size_t end) {
    const std::uint64_t from = first[begin >> shift];
    const std::uint64_t to = first[(begin >> shift) + 1];
    std::uint64_t* const ends = lists.first.data();
    std::fill(ends + begin, ends + end, 0);
    for (std::uint64_t at = from; at < to; ++at) ++ends[sorted_keys[at]];
    ends[begin] += from;
    for (std::size_t key = begin + 1; key < end; ++key) ends[key] += ends[key - 1];
    for (std::uint64_t at = to; at-- > from;) lists.items[--ends[sorted_keys[at]]] = sorted[at];
  });
  return lists;
}

// The indices in [begin, end) that have each key. Those with a key from `keys` up are left out.
template <typename KeyOf>
ListsByKey<std::uint32_t> list_indices(std::size_t begin, std::size_t end, std::size_t keys,
                                       const std::stop_token& stop, const KeyOf& key_of) {
  const std::size_t size = std::max(2 * block_size_for(end - begin), (end - begin) / 512);
  return list_by_key<std::uint32_t>(
      block_count(end - begin, size), end - begin, keys, stop,
      [&](std::size_t block, const auto& add) {
        const std::size_t last = std::min(end, begin + (block + 1) * size);
        for (std::size_t index = begin + block * size; index < last; ++index) {
          const std::uint32_t key = key_of(index);
          if (key < keys) add(key, static_cast<std::uint32_t>(index));
        }
      });
}

}  // namespace pottsbp
