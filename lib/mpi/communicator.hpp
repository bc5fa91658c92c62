// Communication that survives an exception on one rank.
//
// Every step begins with a meeting: an all-reduce of one fixed shape. A rank that has failed goes
// to the next meeting, whichever step the others are at, and says so; then all throw. So nothing
// may throw between a meeting and the transfer that follows it, and buffers are allocated before.
#pragma once

#include <mpi.h>

#include <cstddef>
#include <cstdint>
#include <exception>
#include <functional>
#include <span>
#include <string>
#include <string_view>
#include <type_traits>
#include <vector>

#include "core/items_by_rank.hpp"

namespace pottsbp::mpi {

// An MPI datatype of so many bytes, with which counts stay within an int.
class ItemType {
 public:
  explicit ItemType(std::size_t bytes);
  ItemType(const ItemType&) = delete;
  ItemType& operator=(const ItemType&) = delete;
  ~ItemType() { MPI_Type_free(&type_); }
  [[nodiscard]] MPI_Datatype get() const { return type_; }

 private:
  MPI_Datatype type_ = MPI_DATATYPE_NULL;
};

class Communicator {
 public:
  // Works on a duplicate of the communicator.
  explicit Communicator(MPI_Comm communicator);
  Communicator(const Communicator&) = delete;
  Communicator& operator=(const Communicator&) = delete;
  ~Communicator();

  [[nodiscard]] std::size_t rank() const { return rank_; }
  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] bool is_root() const { return rank_ == 0; }
  [[nodiscard]] MPI_Comm communicator() const { return communicator_; }

  // Runs `work`, from inside which all other methods are called. If it throws on any rank, this
  // throws on all: the error of the lowest such rank, which itself gets the very exception.
  void run(const std::function<void()>& work);

  // Once this returns, all ranks go on to the transfer that follows.
  void meet() { meet(Step::transfer, 0); }

  void sum(std::span<double> values);
  void maximize(std::span<double> values) { reduce(values, MPI_DOUBLE, MPI_MAX); }
  // Modulo 2^64.
  void sum(std::span<std::uint64_t> values) { reduce(values, MPI_UINT64_T, MPI_SUM); }
  template <typename T>
  void reduce(std::span<T> values, MPI_Datatype type, MPI_Op operation) {
    reduce_bytes(std::as_writable_bytes(values), sizeof(T), type, operation);
  }
  [[nodiscard]] std::uint64_t total(std::uint64_t value);
  [[nodiscard]] bool any(bool holds);

  // Each rank's value, on all ranks.
  template <typename T>
  [[nodiscard]] std::vector<T> gather(const T& value) {
    static_assert(std::is_trivially_copyable_v<T>);
    std::vector<T> values(size_);
    gather_bytes(&value, values.data(), sizeof(T));
    return values;
  }

  // Where each rank's items would begin if rank r were sent [first[r], first[r + 1]) of ours.
  [[nodiscard]] std::vector<std::uint64_t> announce(std::span<const std::uint64_t> first);

  template <typename T>
  void exchange(const ItemsByRank<T>& sent, ItemsByRank<T>& received) {
    received.first = announce(sent.first);
    received.items.resize(received.first.back());
    exchange_bytes(sent.items.data(), sent.first, received.items.data(), received.first, sizeof(T));
  }
  template <typename T>
  [[nodiscard]] ItemsByRank<T> exchange(const ItemsByRank<T>& sent) {
    ItemsByRank<T> received;
    exchange(sent, received);
    return received;
  }

  void exchange_bytes(const void* sent, std::span<const std::uint64_t> first_sent, void* received,
                      std::span<const std::uint64_t> first_received, std::size_t item_bytes);
  // Rank r's items, from `own`, become the items [first[r], first[r + 1]) of `all` on each rank.
  void gather_items(const void* own, std::span<const std::uint64_t> first, void* all,
                    std::size_t item_bytes);

  // From other ranks, and without the meetings. A reduction counts as it would around a ring.
  [[nodiscard]] std::uint64_t bytes_received() const { return bytes_received_; }
  void count_received(std::uint64_t bytes) { bytes_received_ += bytes; }

  // Replaces the root's `text` with that of `sender`, and returns its length on all ranks.
  std::uint64_t send_to_root(std::size_t sender, std::string& text);

  // How many ranks, this one among them, may run on some of this rank's CPUs.
  [[nodiscard]] std::uint32_t ranks_on_same_cpus();

 private:
  enum class Step : std::uint8_t { transfer, sum, reduction, gather, exchange, failure, end };

  // Also sums a few values, which spares the solver's rounds a second all-reduce.
  void meet(Step step, std::size_t size, std::span<double> values = {});
  [[noreturn]] void throw_first_failure();
  void gather_bytes(const void* value, void* values, std::size_t bytes);
  void reduce_bytes(std::span<std::byte> values, std::size_t item_bytes, MPI_Datatype type,
                    MPI_Op operation);
  void count_by_rank(std::span<const std::uint64_t> first, std::size_t item_bytes);

  MPI_Comm communicator_ = MPI_COMM_NULL;
  std::size_t rank_ = 0;
  std::size_t size_ = 0;
  std::exception_ptr own_failure_;
  bool all_failed_ = false;
  std::uint64_t bytes_received_ = 0;
};

}  // namespace pottsbp::mpi
