#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <span>
#include <stop_token>
#include <vector>

#include "machine/by_key.hpp"
#include "pottsbp/graph.hpp"

namespace pottsbp {

// Of sorted values, which are not none. Unlike std::lower_bound, it has no branch to mispredict.
template <typename T, typename KeyOf = std::identity>
std::size_t count_below(std::span<const T> values, T limit, const KeyOf& key_of = {}) {
  std::size_t below = 0;
  for (std::size_t size = values.size(); size > 1; size -= size / 2) {
    below += size / 2 * static_cast<std::size_t>(key_of(values[below + size / 2 - 1]) < limit);
  }
  return below + (key_of(values[below]) < limit ? 1 : 0);
}

// The place of the last of the sorted values that is at most `limit`, or else `from`. Takes time in
// the log of its distance from there.
template <typename T>
std::size_t last_at_most(std::span<const T> values, T limit, std::size_t from) {
  std::size_t reach = 2;
  while (from + reach < values.size() && values[from + reach] <= limit) reach *= 2;
  const auto near = values.subspan(from, std::min(reach, values.size() - from));
  return from + std::max<std::size_t>(count_below<T>(near, limit + 1), 1) - 1;
}

// The first node with at least `work` nodes and entries before it, or else the node count.
inline NodeId first_node_after(std::span<const std::uint64_t> offsets, std::uint64_t work) {
  const std::uint64_t* const found =
      std::partition_point(offsets.data(), &offsets.back(), [&](const std::uint64_t& offset) {
        return offset + static_cast<std::uint64_t>(&offset - offsets.data()) < work;
      });
  return static_cast<NodeId>(found - offsets.data());
}

// Blocks of whole rows, with about as many nodes and entries each. A task finds its own bounds.
class RowRanges {
 public:
  // An entry takes `cost` times as long as a cheap one.
  explicit RowRanges(std::span<const std::uint64_t> offsets, std::size_t cost = 1)
      : offsets_(offsets),
        work_(offsets.back() - offsets.front() + offsets.size() - 1),
        size_(work_ * cost <= default_block_size / 4
                  ? default_block_size
                  : std::max(block_size_for(work_ * cost) / cost,
                             std::min(work_ / 512, default_block_size))) {}

  [[nodiscard]] std::size_t count() const { return block_count(work_, size_); }
  // The first node of a block, or else the node count.
  [[nodiscard]] NodeId first(std::size_t block) const {
    return first_node_after(offsets_, offsets_.front() + block * size_);
  }

 private:
  std::span<const std::uint64_t> offsets_;
  std::uint64_t work_;
  std::uint64_t size_;
};

// The first node of each of those, and then the node count.
inline std::vector<NodeId> row_blocks(std::span<const std::uint64_t> offsets,
                                      std::size_t cost = 1) {
  const RowRanges ranges(offsets, cost);
  std::vector<NodeId> first(ranges.count() + 1);
  for_each_index(first.size(), first.size() > 64 ? 8 : 64, {},
                 [&](std::size_t block) { first[block] = ranges.first(block); });
  return first;
}

// Runs body(node) for all nodes, in tasks that are balanced by edges.
template <typename Body>
void for_each_row(std::span<const std::uint64_t> offsets, const std::stop_token& stop,
                  const Body& body) {
  const RowRanges ranges(offsets);
  run_tasks(ranges.count(), stop, [&](std::size_t block) {
    const NodeId last = ranges.first(block + 1);
    for (NodeId node = ranges.first(block); node < last; ++node) body(node);
  });
}

// The sum of term(node) over all nodes, added in an order that no thread count changes.
template <typename Sum, typename Term>
Sum sum_over_rows(std::span<const std::uint64_t> offsets, const std::stop_token& stop,
                  const Term& term) {
  const RowRanges ranges(offsets);
  std::vector<Sum> parts(ranges.count());
  run_tasks(parts.size(), stop, [&](std::size_t block) {
    Sum part{};
    const NodeId last = ranges.first(block + 1);
    for (NodeId node = ranges.first(block); node < last; ++node) part += term(node);
    parts[block] = part;
  });
  Sum total{};
  for (const Sum& part : parts) total += part;
  return total;
}

}  // namespace pottsbp
