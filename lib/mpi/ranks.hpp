#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "core/peers.hpp"
#include "machine/buffer.hpp"
#include "mpi/share.hpp"

namespace pottsbp::mpi {

// The solver's peers, and the one place where ghosts get their values.
class Ranks final : public Peers {
 public:
  Ranks(Team& team, const GraphShare& share) : team_(team), share_(share) {}
  // Every rank has begun the transfers that this one has, so they end even after a failure.
  ~Ranks() override { wait(); }

  [[nodiscard]] bool alone() const override { return false; }
  [[nodiscard]] std::uint64_t own_seed(std::uint64_t seed) const override;
  void sum(std::span<double> values) override { team_.sum(values); }
  void maximize(std::span<double> values) override { team_.maximize(values); }

  void send_rows(const float* rows, std::size_t stride, std::size_t round) override {
    start(std::as_bytes(std::span(rows, share_.row_count() * stride)), stride * sizeof(float),
          {round, round + 1});
  }
  void receive_rows(float* rows, std::size_t stride) override {
    finish(bytes_of(rows, stride), stride * sizeof(float));
  }
  void exchange_rows(float* rows, std::size_t stride) override {
    exchange(bytes_of(rows, stride), stride * sizeof(float));
  }

  // `values` has one for each own node and each ghost.
  template <typename T>
  void update_ghosts(std::vector<T>& values) {
    exchange(std::as_writable_bytes(std::span(values)), sizeof(T));
  }

  [[nodiscard]] Team& team() const { return team_; }
  [[nodiscard]] const GraphShare& share() const { return share_; }

 private:
  struct Rounds {
    std::size_t begin = 0;
    std::size_t end = 0;
  };

  [[nodiscard]] std::span<std::byte> bytes_of(float* rows, std::size_t stride) const {
    return std::as_writable_bytes(std::span(rows, share_.row_count() * stride));
  }
  [[nodiscard]] std::span<const NodeId> nodes_of(const BoundaryLists& lists, Rounds rounds) const;
  void start(std::span<const std::byte> rows, std::size_t row_bytes, Rounds rounds);
  void finish(std::span<std::byte> rows, std::size_t row_bytes);
  void exchange(std::span<std::byte> rows, std::size_t row_bytes);
  void wait();

  Team& team_;
  const GraphShare& share_;
  Rounds under_way_;
  Buffer<std::byte> outgoing_;
  Buffer<std::byte> incoming_;
  std::vector<MPI_Request> requests_;
};

}  // namespace pottsbp::mpi
