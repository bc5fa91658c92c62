#include "mpi/communicator.hpp"

#include <sched.h>

#include <algorithm>
#include <array>
#include <limits>
#include <new>
#include <numeric>

#include "machine/random.hpp"
#include "pottsbp/error.hpp"

namespace pottsbp::mpi {
namespace {

constexpr std::size_t values_per_meeting = 64;

// An exception on its way to the other ranks. It needs no allocation, which may be what failed.
struct Failure {
  enum class Kind : std::uint8_t { other, option, input, io, memory, cancelled };
  Kind kind = Kind::other;
  std::array<char, 4096> message{};

  static Failure with(Kind kind, std::string_view text) {
    Failure failure{kind};
    text.copy(failure.message.data(), failure.message.size() - 1);
    return failure;
  }

  static Failure of(const std::exception_ptr& thrown) {
    try {
      std::rethrow_exception(thrown);
    } catch (const OptionError& error) {
      return with(Kind::option, error.what());
    } catch (const InputError& error) {
      return with(Kind::input, error.what());
    } catch (const IoError& error) {
      return with(Kind::io, error.what());
    } catch (const MemoryError& error) {
      return with(Kind::memory, error.what());
    } catch (const std::bad_alloc&) {
      return with(Kind::memory, "out of memory");
    } catch (const Cancelled&) {
      return with(Kind::cancelled, "");
    } catch (const std::exception& error) {
      return with(Kind::other, error.what());
    } catch (...) {
      return with(Kind::other, "another rank threw an exception of an unknown type");
    }
  }

  // Files and memory differ from machine to machine, so those errors say where they arose.
  [[noreturn]] void raise(int rank) const {
    const std::string placed = message.data() + (" (on rank " + std::to_string(rank) + ")");
    if (kind == Kind::option) throw OptionError(message.data());
    if (kind == Kind::input) throw InputError(message.data());
    if (kind == Kind::io) throw IoError(placed);
    if (kind == Kind::memory) throw MemoryError(placed);
    if (kind == Kind::cancelled) throw Cancelled();
    throw Error(message.data());
  }
};

int as_count(std::uint64_t count) {
  if (count > std::numeric_limits<int>::max()) {
    throw InputError("one rank would exchange " + std::to_string(count) +
                     " items at once, but MPI's limit is 2^31 - 1; use more ranks");
  }
  return static_cast<int>(count);
}

struct Extents {
  explicit Extents(std::span<const std::uint64_t> first) {
    for (std::size_t rank = 0; rank + 1 < first.size(); ++rank) {
      starts.push_back(as_count(first[rank]));
      counts.push_back(as_count(first[rank + 1] - first[rank]));
    }
  }
  std::vector<int> starts;
  std::vector<int> counts;
};

}  // namespace

ItemType::ItemType(std::size_t bytes) {
  MPI_Type_contiguous(static_cast<int>(bytes), MPI_BYTE, &type_);
  MPI_Type_commit(&type_);
}

Communicator::Communicator(MPI_Comm communicator) {
  int started = 0;
  int ended = 0;
  MPI_Initialized(&started);
  MPI_Finalized(&ended);
  if (started == 0 || ended != 0) throw OptionError("MPI is not initialised; call MPI_Init_thread");
  if (communicator == MPI_COMM_NULL) throw OptionError("the communicator is MPI_COMM_NULL");
  if (MPI_Comm_dup(communicator, &communicator_) != MPI_SUCCESS) {
    throw Error("MPI cannot duplicate the communicator");
  }
  // After a fault of MPI itself, the ranks have no way left to agree.
  MPI_Comm_set_errhandler(communicator_, MPI_ERRORS_ARE_FATAL);
  int rank = 0;
  int size = 0;
  MPI_Comm_rank(communicator_, &rank);
  MPI_Comm_size(communicator_, &size);
  rank_ = static_cast<std::size_t>(rank);
  size_ = static_cast<std::size_t>(size);
}

Communicator::~Communicator() { MPI_Comm_free(&communicator_); }

void Communicator::run(const std::function<void()>& work) {
  try {
    work();
  } catch (...) {
    if (all_failed_) throw;
    own_failure_ = std::current_exception();
  }
  meet(own_failure_ ? Step::failure : Step::end, 0);
}

void Communicator::meet(Step step, std::size_t size, std::span<double> values) {
  const auto mark = static_cast<double>(Random(size, static_cast<std::uint64_t>(step)).below(1024));
  std::array<double, 3 + values_per_meeting> sums{own_failure_ ? 1.0 : 0.0, mark, mark * mark};
  std::copy(values.begin(), values.end(), sums.begin() + 3);
  MPI_Allreduce(MPI_IN_PLACE, sums.data(), sums.size(), MPI_DOUBLE, MPI_SUM, communicator_);
  if (sums[0] > 0) throw_first_failure();
  // The marks have no variance only if all are equal.
  if (sums[1] * sums[1] != sums[2] * static_cast<double>(size_)) {
    all_failed_ = true;
    throw Error("the ranks fell out of step; all must run one build with the same options");
  }
  std::copy_n(sums.begin() + 3, values.size(), values.begin());
}

void Communicator::throw_first_failure() {
  all_failed_ = true;
  auto first = static_cast<int>(own_failure_ ? rank_ : size_);
  MPI_Allreduce(MPI_IN_PLACE, &first, 1, MPI_INT, MPI_MIN, communicator_);
  const bool own = first == static_cast<int>(rank_);
  Failure failure = own ? Failure::of(own_failure_) : Failure();
  MPI_Bcast(&failure, sizeof failure, MPI_BYTE, first, communicator_);
  if (own) std::rethrow_exception(own_failure_);
  failure.raise(first);
}

void Communicator::sum(std::span<double> values) {
  if (values.size() <= values_per_meeting) return meet(Step::sum, values.size(), values);
  reduce(values, MPI_DOUBLE, MPI_SUM);
}

// In pieces, which keeps MPI's own buffers small.
void Communicator::reduce_bytes(std::span<std::byte> values, std::size_t item_bytes,
                                MPI_Datatype type, MPI_Op operation) {
  constexpr std::size_t piece_bytes = std::size_t{4} << 20;
  meet(Step::reduction, values.size());
  for (std::size_t done = 0; done < values.size(); done += piece_bytes) {
    const auto count = static_cast<int>(std::min(piece_bytes, values.size() - done) / item_bytes);
    MPI_Allreduce(MPI_IN_PLACE, &values[done], count, type, operation, communicator_);
  }
  bytes_received_ += 2 * values.size() * (size_ - 1) / size_;
}

void Communicator::count_by_rank(std::span<const std::uint64_t> first, std::size_t item_bytes) {
  bytes_received_ += (first[size_] - first[0] - (first[rank_ + 1] - first[rank_])) * item_bytes;
}

void Communicator::gather_items(const void* own, std::span<const std::uint64_t> first, void* all,
                                std::size_t item_bytes) {
  const Extents extents(first);
  const ItemType item(item_bytes);
  meet(Step::gather, first.back());
  MPI_Allgatherv(own, extents.counts[rank_], item.get(), all, extents.counts.data(),
                 extents.starts.data(), item.get(), communicator_);
  count_by_rank(first, item_bytes);
}

std::uint64_t Communicator::total(std::uint64_t value) {
  sum(std::span(&value, 1));
  return value;
}

bool Communicator::any(bool holds) {
  double count = holds ? 1 : 0;
  sum(std::span(&count, 1));
  return count > 0;
}

void Communicator::gather_bytes(const void* value, void* values, std::size_t bytes) {
  const int count = as_count(bytes);
  meet(Step::gather, bytes);
  MPI_Allgather(value, count, MPI_BYTE, values, count, MPI_BYTE, communicator_);
}

std::vector<std::uint64_t> Communicator::announce(std::span<const std::uint64_t> first) {
  std::vector<std::uint64_t> counts(size_);
  for (std::size_t rank = 0; rank < size_; ++rank) counts[rank] = first[rank + 1] - first[rank];
  std::vector<std::uint64_t> coming(size_ + 1);
  meet(Step::exchange, 0);
  MPI_Alltoall(counts.data(), 1, MPI_UINT64_T, &coming[1], 1, MPI_UINT64_T, communicator_);
  std::partial_sum(coming.begin(), coming.end(), coming.begin());
  return coming;
}

void Communicator::exchange_bytes(const void* sent, std::span<const std::uint64_t> first_sent,
                                  void* received, std::span<const std::uint64_t> first_received,
                                  std::size_t item_bytes) {
  const Extents out(first_sent);
  const Extents in(first_received);
  const ItemType item(item_bytes);
  meet(Step::exchange, item_bytes);
  MPI_Alltoallv(sent, out.counts.data(), out.starts.data(), item.get(), received, in.counts.data(),
                in.starts.data(), item.get(), communicator_);
  count_by_rank(first_received, item_bytes);
}

std::uint64_t Communicator::send_to_root(std::size_t sender, std::string& text) {
  const int length = as_count(total(rank_ == sender ? text.size() : 0));
  if (sender == 0 || length == 0) return static_cast<std::uint64_t>(length);
  if (is_root()) text.resize(static_cast<std::size_t>(length));
  meet();
  if (rank_ == sender) MPI_Send(text.data(), length, MPI_BYTE, 0, 0, communicator_);
  if (is_root()) {
    MPI_Recv(text.data(), length, MPI_BYTE, static_cast<int>(sender), 0, communicator_,
             MPI_STATUS_IGNORE);
  }
  return static_cast<std::uint64_t>(length);
}

std::uint32_t Communicator::ranks_on_same_cpus() {
  cpu_set_t own;
  if (sched_getaffinity(0, sizeof own, &own) != 0) CPU_ZERO(&own);
  std::vector<cpu_set_t> masks(size_);
  meet();
  MPI_Comm machine = MPI_COMM_NULL;
  MPI_Comm_split_type(communicator_, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine);
  MPI_Allgather(&own, sizeof own, MPI_BYTE, masks.data(), sizeof own, MPI_BYTE, machine);
  MPI_Comm_free(&machine);
  std::uint32_t sharing = 0;
  for (cpu_set_t& mask : masks) {
    CPU_AND(&mask, &mask, &own);
    sharing += CPU_COUNT(&mask) > 0 ? 1 : 0;
  }
  return std::max(sharing, 1U);
}

}  // namespace pottsbp::mpi
