#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "core/peers.hpp"
#include "machine/buffer.hpp"
#include "mpi/communicator.hpp"

namespace pottsbp::mpi {

// The solver's peers, and the one place where ghosts get their values.
class MpiPeers final : public Peers {
 public:
  explicit MpiPeers(Communicator& comm) : comm_(comm) {}
  // Every rank has begun the transfers that this one has, so they end even after a failure.
  ~MpiPeers() override { wait(); }

  [[nodiscard]] bool alone() const override { return false; }
  [[nodiscard]] std::size_t rank() const override { return comm_.rank(); }
  [[nodiscard]] std::size_t size() const override { return comm_.size(); }
  [[nodiscard]] std::uint64_t own_seed(std::uint64_t seed) const override;
  [[nodiscard]] std::uint64_t bytes_received() const override { return comm_.bytes_received(); }

  void sum(std::span<double> values) override { comm_.sum(values); }
  void sum(std::span<std::uint64_t> values) override { comm_.sum(values); }
  void sum(std::span<std::uint32_t> values) override {
    comm_.reduce(values, MPI_UINT32_T, MPI_SUM);
  }
  void maximize(std::span<double> values) override { comm_.maximize(values); }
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
    comm_.reduce(values, signed_type, MPI_MAX);
    flip();
  }

  std::vector<std::uint64_t> announce(std::span<const std::uint64_t> first) override {
    return comm_.announce(first);
  }
  void exchange_bytes(const void* sent, std::span<const std::uint64_t> first_sent, void* received,
                      std::span<const std::uint64_t> first_received,
                      std::size_t item_bytes) override {
    comm_.exchange_bytes(sent, first_sent, received, first_received, item_bytes);
  }
  void gather_bytes(const void* own, std::span<const std::uint64_t> first, void* all,
                    std::size_t item_bytes) override {
    comm_.gather_items(own, first, all, item_bytes);
  }

  [[nodiscard]] std::span<const NodeId> nodes_of(const BoundaryLists& lists, Rounds rounds) const;
  void start(const Boundary& boundary, const std::byte* rows, std::size_t row_bytes, Rounds rounds);
  void wait();

  Communicator& comm_;
  Rounds under_way_;
  Buffer<std::byte> outgoing_;
  Buffer<std::byte> incoming_;
  std::vector<MPI_Request> requests_;
};

}  // namespace pottsbp::mpi
