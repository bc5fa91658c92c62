#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "core/peers.hpp"
#include "machine/buffer.hpp"
#include "mpi/team.hpp"

namespace pottsbp::mpi {

// The solver's peers, and the one place where ghosts get their values.
class Ranks final : public Peers {
 public:
  explicit Ranks(Team& team) : team_(team) {}
  // Every rank has begun the transfers that this one has, so they end even after a failure.
  ~Ranks() override { wait(); }

  [[nodiscard]] bool alone() const override { return false; }
  [[nodiscard]] std::size_t rank() const override { return team_.rank(); }
  [[nodiscard]] std::size_t size() const override { return team_.size(); }
  [[nodiscard]] std::uint64_t own_seed(std::uint64_t seed) const override;
  [[nodiscard]] std::uint64_t bytes_received() const override { return team_.bytes_received(); }

  void sum(std::span<double> values) override { team_.sum(values); }
  void sum(std::span<std::uint64_t> values) override { team_.sum(values); }
  void sum(std::span<std::uint32_t> values) override {
    team_.reduce(values, MPI_UINT32_T, MPI_SUM);
  }
  void maximize(std::span<double> values) override { team_.maximize(values); }
  void maximize(std::span<std::uint64_t> values) override {
    maximize_as_signed(values, MPI_INT64_T);
  }
  void maximize(std::span<std::uint32_t> values) override {
    maximize_as_signed(values, MPI_INT32_T);
  }
  void maximize(std::span<std::uint8_t> values) override { maximize_as_signed(values, MPI_INT8_T); }

  [[nodiscard]] std::vector<std::uint64_t> first_items(std::uint64_t count) override;

  void send_rows(const Boundary& boundary, const void* rows, std::size_t row_bytes,
                 std::size_t round) override {
    start(boundary, static_cast<const std::byte*>(rows), row_bytes, {round, round + 1});
  }
  void receive_rows(const Boundary& boundary, void* rows, std::size_t row_bytes) override;
  void exchange_rows(const Boundary& boundary, void* rows, std::size_t row_bytes) override;

 private:
  struct Rounds {
    std::size_t begin = 0;
    std::size_t end = 0;
  };

  // MPICH 4.0 compares unsigned values as signed. With the top bit flipped, both orders agree.
  template <typename Unsigned>
  void maximize_as_signed(std::span<Unsigned> values, MPI_Datatype signed_type) {
    const auto flip = [&] {
      for (Unsigned& value : values) value ^= Unsigned{1} << (8 * sizeof(Unsigned) - 1);
    };
    flip();
    team_.reduce(values, signed_type, MPI_MAX);
    flip();
  }

  std::vector<std::uint64_t> announce(std::span<const std::uint64_t> first) override {
    return team_.announce(first);
  }
  void exchange_bytes(const void* sent, std::span<const std::uint64_t> first_sent, void* received,
                      std::span<const std::uint64_t> first_received,
                      std::size_t item_bytes) override {
    team_.exchange_bytes(sent, first_sent, received, first_received, item_bytes);
  }
  void gather_bytes(const void* own, std::span<const std::uint64_t> first, void* all,
                    std::size_t item_bytes) override {
    team_.gather_items(own, first, all, item_bytes);
  }

  [[nodiscard]] std::span<const NodeId> nodes_of(const BoundaryLists& lists, Rounds rounds) const;
  void start(const Boundary& boundary, const std::byte* rows, std::size_t row_bytes, Rounds rounds);
  void wait();

  Team& team_;
  Rounds under_way_;
  Buffer<std::byte> outgoing_;
  Buffer<std::byte> incoming_;
  std::vector<MPI_Request> requests_;
};

}  // namespace pottsbp::mpi
