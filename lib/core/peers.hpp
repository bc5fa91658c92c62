#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

namespace pottsbp {

// The rounds of a sweep over a graph that processes share. Round r is each process's tasks r,
// r + shared_rounds, and so on.
inline constexpr std::size_t shared_rounds = 32;

// The other processes that hold parts of the graph. This base class is a process on its own.
// All processes make the same calls in the same order, each from one thread at a time.
class Peers {
 public:
  Peers() = default;
  Peers(const Peers&) = delete;
  Peers& operator=(const Peers&) = delete;
  virtual ~Peers() = default;

  // Whether this process holds the whole graph, and may use what only that allows.
  [[nodiscard]] virtual bool alone() const { return true; }
  // A seed that differs between the processes.
  [[nodiscard]] virtual std::uint64_t own_seed(std::uint64_t seed) const { return seed; }

  // Replace each value with its sum, or its maximum, over all processes: the same bits on each.
  virtual void sum(std::span<double> /*values*/) {}
  virtual void maximize(std::span<double> /*values*/) {}

  // Starts to send the boundary rows of one round, as they are now. `rows` has `stride` floats for
  // each own node and then each ghost, and stays in use.
  virtual void send_rows(const float* /*rows*/, std::size_t /*stride*/, std::size_t /*round*/) {}
  // Waits for the rows of the last send_rows, and writes them to the ghosts.
  virtual void receive_rows(float* /*rows*/, std::size_t /*stride*/) {}
  // Brings all ghosts up to date.
  virtual void exchange_rows(float* /*rows*/, std::size_t /*stride*/) {}
};

}  // namespace pottsbp
