#pragma once

#include <algorithm>
#include <array>
#include <atomic>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <span>
#include <stop_token>
#include <utility>
#include <vector>

#include "machine/array.hpp"
#include "machine/buffer.hpp"
#include "machine/tasks.hpp"

// Sums, filters and copies in parallel. No thread count changes their results.

namespace pottsbp {

// Replaces each value with the sum of those before it, and returns the sum of all.
std::uint64_t exclusive_prefix_sum(std::span<std::uint64_t> values, const std::stop_token& stop);

// Replaces the value with one that comes before it. One that stays is only read, which leaves its
// cache line shared.
template <typename T, typename Before>
void advance_atomically(T& value, T other, const Before& before) {
  const std::atomic_ref shared(value);
  T seen = shared.load(std::memory_order_relaxed);
  while (before(other, seen) &&
         !shared.compare_exchange_weak(seen, other, std::memory_order_relaxed))
    continue;
}
template <typename T>
void raise_atomically(T& value, T least) {
  advance_atomically(value, least, std::greater());
}
template <typename T>
void lower_atomically(T& value, T most) {
  advance_atomically(value, most, std::less());
}

// Runs a step that is mostly serial beside another, if they have enough `items` to repay a task.
template <typename Serial, typename Other>
void run_beside(std::size_t items, const std::stop_token& stop, const Serial& serial,
                const Other& other) {
  if (items > default_block_size)
    return run_tasks(2, stop, [&](std::size_t task) { task == 0 ? serial() : other(); });
  serial();
  other();
}

// The results of body(begin, end) for the blocks of [0, count), in their order.
template <typename Body>
auto map_blocks(std::size_t count, std::size_t size, const std::stop_token& stop,
                const Body& body) {
  std::vector<decltype(body(count, count))> results(block_count(count, size));
  run_blocks(count, size, stop,
             [&](std::size_t begin, std::size_t end) { results[begin / size] = body(begin, end); });
  return results;
}

template <typename Body>
auto map_blocks(std::size_t count, const std::stop_token& stop, const Body& body) {
  return map_blocks(count, block_size_for(count), stop, body);
}

// Several sums that are taken in one pass.
template <std::size_t Count>
struct Sums {
  std::array<double, Count> values{};

  void operator+=(const Sums& other) {
    for (std::size_t at = 0; at < Count; ++at) values[at] += other.values[at];
  }
};

// The sum of term(index) for the indices below `count`, in an order that no thread count changes.
template <typename Term>
auto sum_of(std::size_t count, std::size_t block_size, const Term& term) {
  const auto add_up = [&](std::size_t begin, std::size_t end) {
    decltype(term(count)) sum{};
    for (std::size_t index = begin; index < end; ++index) sum += term(index);
    return sum;
  };
  if (count <= block_size) return add_up(0, count);
  decltype(term(count)) sum{};
  for (const auto& part : map_blocks(count, block_size, {}, add_up)) sum += part;
  return sum;
}

template <typename Term>
auto sum_of(std::size_t count, const Term& term) {
  return sum_of(count, block_size_for(count), term);
}

// Those below `count` for which test(index) holds, in ascending order.
template <typename Index, typename Test>
Array<Index> indices_where(std::size_t count, const std::stop_token& stop, const Test& test) {
  auto parts = map_blocks(count, stop, [&](std::size_t begin, std::size_t end) {
    Array<Index> part;
    for (std::size_t index = begin; index < end; ++index) {
      if (test(index)) part.push_back(static_cast<Index>(index));
    }
    return part;
  });
  if (parts.size() == 1) return std::move(parts[0]);
  std::vector<std::size_t> first{0};
  for (const Array<Index>& part : parts) first.push_back(first.back() + part.size());
  auto all = Array<Index>::unwritten(first.back());
  for_each_index(
      parts.size(), all.size() > default_block_size ? 4 : parts.size() + 1, stop,
      [&](std::size_t part) { std::ranges::copy(parts[part], all.data() + first[part]); });
  return all;
}

// A merge sort, so that it runs in parallel and can be cancelled.
template <typename T>
void sort_in_parallel(std::vector<T>& items, const std::stop_token& stop) {
  T* const data = items.data();
  run_blocks(items.size(), default_block_size, stop,
             [&](std::size_t begin, std::size_t end) { std::sort(data + begin, data + end); });
  for (std::size_t run = default_block_size; run < items.size(); run *= 2) {
    run_blocks(items.size(), 2 * run, stop, [&](std::size_t begin, std::size_t end) {
      std::inplace_merge(data + begin, data + std::min(begin + run, end), data + end);
    });
  }
}

template <typename T>
void copy_in_parallel(std::span<const T> values, T* copy, const std::stop_token& stop) {
  run_blocks(values.size(), 4 * block_size_for(values.size()), stop,
             [&](std::size_t begin, std::size_t end) {
               std::copy(values.data() + begin, values.data() + end, copy + begin);
             });
}

template <typename T>
Buffer<T> copy_to_buffer(std::span<const T> values, const std::stop_token& stop) {
  Buffer<T> copy(values.size());
  copy_in_parallel(values, copy.data(), stop);
  return copy;
}

}  // namespace pottsbp
