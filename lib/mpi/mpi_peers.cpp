#include "mpi/mpi_peers.hpp"

#include <algorithm>
#include <cstring>
#include <utility>

#include "machine/parallel.hpp"
#include "machine/random.hpp"

namespace pottsbp::mpi {
namespace {

// Calls copy(index in `nodes`, first node, count) for each run of consecutive nodes.
template <typename Copy>
void for_each_run(std::span<const NodeId> nodes, const Copy& copy) {
  run_blocks(nodes.size(), default_block_size, {}, [&](std::size_t begin, std::size_t end) {
    for (std::size_t next = begin; begin < end; begin = next) {
      for (++next; next < end && nodes[next] == nodes[next - 1] + 1;) ++next;
      copy(begin, nodes[begin], next - begin);
    }
  });
}

void make_room(Buffer<std::byte>& buffer, std::size_t bytes) {
  if (buffer.size() < bytes) buffer = Buffer<std::byte>(bytes);
}

}  // namespace

std::uint64_t MpiPeers::own_seed(std::uint64_t seed) const {
  return Random(seed, comm_.rank()).next();
}

std::span<const NodeId> MpiPeers::nodes_of(const BoundaryLists& lists, Rounds rounds) const {
  const std::uint64_t begin = lists.first[rounds.begin * comm_.size()];
  return std::span(lists.nodes).subspan(begin, lists.first[rounds.end * comm_.size()] - begin);
}

std::vector<std::uint64_t> MpiPeers::first_items(std::uint64_t count) {
  std::vector<std::uint64_t> first{0};
  for (const std::uint64_t theirs : comm_.gather(count)) first.push_back(first.back() + theirs);
  return first;
}

void MpiPeers::start(const Boundary& boundary, const std::byte* rows, std::size_t row_bytes,
                     Rounds rounds) {
  const std::span<const NodeId> sent = nodes_of(boundary.sent, rounds);
  make_room(outgoing_, sent.size() * row_bytes);
  make_room(incoming_, nodes_of(boundary.received, rounds).size() * row_bytes);
  for_each_run(sent, [&](std::size_t index, std::size_t node, std::size_t count) {
    std::memcpy(&outgoing_[index * row_bytes], &rows[node * row_bytes], count * row_bytes);
  });
  const std::size_t ranks = comm_.size();
  requests_.reserve(2 * ranks * (rounds.end - rounds.begin));
  const ItemType row(row_bytes);
  const auto post = [&](const BoundaryLists& lists, Buffer<std::byte>& buffer, auto transfer) {
    const std::uint64_t base = lists.first[rounds.begin * ranks];
    for (std::size_t list = rounds.begin * ranks; list < rounds.end * ranks; ++list) {
      const auto count = static_cast<int>(lists.first[list + 1] - lists.first[list]);
      if (count == 0) continue;
      transfer(&buffer[(lists.first[list] - base) * row_bytes], count, row.get(),
               static_cast<int>(list % ranks), 0, comm_.communicator(), &requests_.emplace_back());
    }
  };
  comm_.meet();
  post(boundary.received, incoming_, MPI_Irecv);
  post(boundary.sent, outgoing_, MPI_Isend);
  under_way_ = rounds;
  comm_.count_received(nodes_of(boundary.received, rounds).size() * row_bytes);
}

void MpiPeers::wait() {
  MPI_Waitall(static_cast<int>(requests_.size()), requests_.data(), MPI_STATUSES_IGNORE);
  requests_.clear();
}

void MpiPeers::receive_rows(const Boundary& boundary, void* rows, std::size_t row_bytes) {
  wait();
  for_each_run(nodes_of(boundary.received, std::exchange(under_way_, {})),
               [&](std::size_t index, std::size_t node, std::size_t count) {
                 std::memcpy(static_cast<std::byte*>(rows) + node * row_bytes,
                             &incoming_[index * row_bytes], count * row_bytes);
               });
}

// As many rounds at a time as keep the buffers small.
void MpiPeers::exchange_rows(const Boundary& boundary, void* rows, std::size_t row_bytes) {
  constexpr std::size_t buffer_bytes = std::size_t{8} << 20;
  const std::size_t step = std::clamp<std::size_t>(
      shared_rounds * buffer_bytes / (boundary.longest * row_bytes + 1), 1, shared_rounds);
  for (std::size_t round = 0; round < shared_rounds; round += step) {
    start(boundary, static_cast<const std::byte*>(rows), row_bytes,
          {round, std::min(round + step, shared_rounds)});
    receive_rows(boundary, rows, row_bytes);
  }
}

}  // namespace pottsbp::mpi
