#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <span>
#include <stop_token>
#include <vector>

#include "machine/parallel.hpp"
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

// The first node of each block, and then the node count. A block holds whole rows, and about
// `block_size` nodes and entries together.
inline std::vector<NodeId> row_blocks(std::span<const std::uint64_t> offsets,
                                      std::uint64_t block_size) {
  std::vector<NodeId> first{0};
  while (first.back() < offsets.size() - 1) {
    first.push_back(first_node_after(offsets, offsets[first.back()] + first.back() + block_size));
  }
  return first;
}

inline std::vector<NodeId> row_blocks(std::span<const std::uint64_t> offsets) {
  return row_blocks(offsets, block_size_for(offsets.back() - offsets.front() + offsets.size()));
}

// Runs body(node) for all nodes, in tasks that are balanced by edges.
template <typename Body>
void for_each_row(std::span<const std::uint64_t> offsets, const std::stop_token& stop,
                  const Body& body) {
  const std::vector<NodeId> first = row_blocks(offsets);
  run_tasks(first.size() - 1, stop, [&](std::size_t block) {
    for (NodeId node = first[block]; node < first[block + 1]; ++node) body(node);
  });
}

// The sum of term(node) over all nodes, added in an order that no thread count changes.
template <typename Sum, typename Term>
Sum sum_over_rows(std::span<const std::uint64_t> offsets, const std::stop_token& stop,
                  const Term& term) {
  const std::vector<NodeId> first = row_blocks(offsets);
  std::vector<Sum> parts(first.size() - 1);
  run_tasks(parts.size(), stop, [&](std::size_t block) {
    Sum part{};
    for (NodeId node = first[block]; node < first[block + 1]; ++node) part += term(node);
    parts[block] = part;
  });
  Sum total{};
  for (const Sum& part : parts) total += part;
  return total;
}

}  // namespace pottsbp
