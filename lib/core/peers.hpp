#pragma once

#include <cstddef>
#include <cstdint>
#include <cstring>
#include <span>
#include <utility>
#include <vector>

#include "core/boundary.hpp"
#include "core/items_by_rank.hpp"
#include "machine/array.hpp"

namespace pottsbp {

// The other processes that hold parts of the graph. This base class is a process on its own.
// All processes make the same calls in the same order, each from the thread that began the solve.
class Peers {
 public:
  Peers() = default;
  Peers(const Peers&) = delete;
  Peers& operator=(const Peers&) = delete;
  virtual ~Peers() = default;

  // For what each process holds whole. It has no state.
  static Peers& none() {
    static Peers nobody;
    return nobody;
  }

  // Whether this process holds the whole graph, and may use what only that allows.
  [[nodiscard]] virtual bool alone() const { return true; }
  [[nodiscard]] virtual std::size_t rank() const { return 0; }
  [[nodiscard]] virtual std::size_t size() const { return 1; }
  // A seed that differs between the processes.
  [[nodiscard]] virtual std::uint64_t own_seed(std::uint64_t seed) const { return seed; }
  // What has reached this process so far.
  [[nodiscard]] virtual std::uint64_t bytes_received() const { return 0; }

  // Replace each value with its sum, or its maximum, over all processes: the same bits on each.
  // Integers wrap around.
  virtual void sum(std::span<double> /*values*/) {}
  virtual void sum(std::span<std::uint64_t> /*values*/) {}
  virtual void sum(std::span<std::uint32_t> /*values*/) {}
  virtual void maximize(std::span<double> /*values*/) {}
  virtual void maximize(std::span<std::uint64_t> /*values*/) {}
  virtual void maximize(std::span<std::uint32_t> /*values*/) {}
  virtual void maximize(std::span<std::uint8_t> /*values*/) {}

  void sum(std::span<std::int64_t> values) {
    sum(std::span(reinterpret_cast<std::uint64_t*>(values.data()), values.size()));
  }
  void sum(std::span<std::int32_t> values) {
    sum(std::span(reinterpret_cast<std::uint32_t*>(values.data()), values.size()));
  }
  void minimize(std::span<std::uint32_t> values) {
    if (alone()) return;
    for (std::uint32_t& value : values) value = ~value;
    maximize(values);
    for (std::uint32_t& value : values) value = ~value;
  }
  template <typename Number>
  [[nodiscard]] Number total(Number value) {
    sum(std::span(&value, 1));
    return value;
  }
  [[nodiscard]] bool any(bool holds) { return total(holds ? 1.0 : 0.0) > 0; }

  // The items of all processes, in their order.
  template <typename T>
  [[nodiscard]] ItemsByRank<T> gather(std::vector<T> own) {
    if (alone()) return {{0, own.size()}, std::move(own)};
    ItemsByRank<T> all{first_items(own.size()), {}};
    all.items.resize(all.first.back());
    gather_into<T>(own, all.first, all.items);
    return all;
  }
  template <typename T>
  [[nodiscard]] ItemsByRank<T> gather(const Array<T>& own) {
    return gather(to_vector(own));
  }
  // For `count` items here: where those of each process would begin, and then their total.
  [[nodiscard]] virtual std::vector<std::uint64_t> first_items(std::uint64_t count) {
    return {0, count};
  }
  template <typename T>
  void gather_into(std::span<const T> own, std::span<const std::uint64_t> first, std::span<T> all) {
    gather_bytes(own.data(), first, all.data(), sizeof(T));
  }

  // Sends process r the items [first[r], first[r + 1]), and returns those that came.
  template <typename T>
  [[nodiscard]] ItemsByRank<T> exchange(std::span<const T> items,
                                        std::span<const std::uint64_t> first) {
    ItemsByRank<T> received{announce(first), {}};
    received.items.resize(received.first.back());
    exchange_bytes(items.data(), first, received.items.data(), received.first, sizeof(T));
    return received;
  }
  template <typename T>
  [[nodiscard]] ItemsByRank<T> exchange(const ItemsByRank<T>& sent) {
    return exchange<T>(sent.items, sent.first);
  }

  // `rows` has `row_bytes` for each own node and then each ghost.
  // Starts to send the boundary rows of one round, as they are now.
  virtual void send_rows(const Boundary& /*boundary*/, const void* /*rows*/,
                         std::size_t /*row_bytes*/, std::size_t /*round*/) {}
  // Waits for the rows of the last send_rows, and writes them to the ghosts.
  virtual void receive_rows(const Boundary& /*boundary*/, void* /*rows*/,
                            std::size_t /*row_bytes*/) {}
  // Brings all ghosts up to date.
  virtual void exchange_rows(const Boundary& /*boundary*/, void* /*rows*/,
                             std::size_t /*row_bytes*/) {}

 private:
  virtual std::vector<std::uint64_t> announce(std::span<const std::uint64_t> first) {
    return {0, first[1] - first[0]};
  }
  virtual void exchange_bytes(const void* sent, std::span<const std::uint64_t> first_sent,
                              void* received, std::span<const std::uint64_t> first_received,
                              std::size_t item_bytes) {
    gather_bytes(static_cast<const std::byte*>(sent) + first_sent[0] * item_bytes, first_received,
                 received, item_bytes);
  }
  virtual void gather_bytes(const void* own, std::span<const std::uint64_t> first, void* all,
                            std::size_t item_bytes) {
    if (first[1] > 0) std::memcpy(all, own, first[1] * item_bytes);
  }
};

}  // namespace pottsbp
