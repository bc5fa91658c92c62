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

#include "machine/buffer.hpp"

// Coarse parallel loops in the caller's TBB arena. How the work is cut never depends on the thread
// count, so neither do the results.

namespace pottsbp {

// Until the calling thread ends, it does all of its work alone and makes no call into oneTBB. That
// is for the child of a fork(), where a thread that is gone may hold one of oneTBB's locks.
void avoid_tbb_on_this_thread();
bool avoids_tbb();

// Runs `work`, during which a thread that waits takes on no task from outside it.
void run_isolated(const std::function<void()>& work);

// Runs every task once, and throws Cancelled when `stop` is triggered between tasks. When tasks
// throw, the exception of the lowest one leaves, as it would from a serial loop.
void run_tasks(std::size_t count, const std::stop_token& stop,
               const std::function<void(std::size_t task)>& body);

// Cuts [0, count) into blocks of `block_size` and runs them as run_tasks does.
void run_blocks(std::size_t count, std::size_t block_size, const std::stop_token& stop,
                const std::function<void(std::size_t begin, std::size_t end)>& body);

// Replaces each value with the sum of those before it, and returns the sum of all.
std::uint64_t exclusive_prefix_sum(std::span<std::uint64_t> values, const std::stop_token& stop);

// A block of cheap items that is worth a task.
inline constexpr std::size_t default_block_size = std::size_t{1} << 15;

constexpr std::size_t block_count(std::size_t count, std::size_t block_size) {
  return (count + block_size - 1) / block_size;
}

// Items that are worth waking the threads for are cut finely enough to keep many of them busy.
constexpr std::size_t block_size_for(std::size_t count) {
  return count <= default_block_size
             ? default_block_size
             : std::clamp(count / 256, default_block_size / 16, default_block_size);
}

template <typename Body>
void for_each_index(std::size_t count, std::size_t block_size, const std::stop_token& stop,
                    const Body& body) {
  run_blocks(count, block_size, stop, [&](std::size_t begin, std::size_t end) {
    for (std::size_t index = begin; index < end; ++index) body(index);
  });
}

template <typename Body>
void for_each_index(std::size_t count, const std::stop_token& stop, const Body& body) {
  for_each_index(count, block_size_for(count), stop, body);
}

// A value that is high enough already is only read, which leaves its cache line shared.
template <typename T>
void raise_atomically(T& value, T least) {
  const std::atomic_ref shared(value);
  T seen = shared.load(std::memory_order_relaxed);
  while (seen < least && !shared.compare_exchange_weak(seen, least, std::memory_order_relaxed))
    continue;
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
std::vector<Index> indices_where(std::size_t count, const std::stop_token& stop, const Test& test) {
  const auto parts = map_blocks(count, stop, [&](std::size_t begin, std::size_t end) {
    std::vector<Index> part;
    for (std::size_t index = begin; index < end; ++index) {
      if (test(index)) part.push_back(static_cast<Index>(index));
    }
    return part;
  });
  std::size_t found = 0;
  for (const std::vector<Index>& part : parts) found += part.size();
  std::vector<Index> all;
  all.reserve(found);
  for (const std::vector<Index>& part : parts) all.insert(all.end(), part.begin(), part.end());
  return all;
}

// `start`, after add(index, sums) for each index below `count`, in an order that no thread count
// changes. An index takes `cost` times as long as a cheap one.
template <typename Table, typename Add>
Table sum_by_key(Table start, std::size_t count, const std::stop_token& stop, const Add& add,
                 std::size_t cost = 1) {
  // Each block has sums of its own, so with many keys there are few blocks.
  const std::size_t keys = start.size();
  const std::size_t block_size =
      std::max({block_size_for(count * cost), keys, std::min(12 * keys, count * cost / 4 + 1)}) /
          cost +
      1;
  std::vector<Table> parts(std::max<std::size_t>(block_count(count, block_size), 1));
  parts[0] = std::move(start);
  run_blocks(count, block_size, stop, [&](std::size_t begin, std::size_t end) {
    Table& part = parts[begin / block_size];
    part.resize(keys);
    for (std::size_t index = begin; index < end; ++index) add(index, part);
  });
  run_blocks(parts.size() > 1 ? keys : 0, default_block_size / parts.size() + 1, stop,
             [&](std::size_t begin, std::size_t end) {
               for (const Table& part : std::span(parts).subspan(1)) {
                 for (std::size_t key = begin; key < end; ++key) parts[0][key] += part[key];
               }
             });
  return std::move(parts[0]);
}

// For each key below `keys`, the number of indices below `count` that have it.
template <typename Count, typename KeyOf>
std::vector<Count> count_by_key(std::size_t count, std::size_t keys, const std::stop_token& stop,
                                const KeyOf& key_of) {
  return sum_by_key(
      std::vector<Count>(keys), count, stop,
      [&](std::size_t index, std::vector<Count>& counts) { ++counts[key_of(index)]; });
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
