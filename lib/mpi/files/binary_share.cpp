#include <algorithm>
#include <bit>
#include <functional>
#include <numeric>
#include <random>
#include <utility>

#include "graph/csr_check.hpp"
#include "io/formats/binary.hpp"
#include "machine/parallel.hpp"
#include "mpi/files/read.hpp"

namespace pottsbp::mpi {
namespace {

// Numbers the neighbours outside [first, last) after those inside, and returns their old ids.
std::vector<GlobalId> number_ghosts(Buffer<NodeId>& neighbors, NodeId first, NodeId last,
                                    std::uint64_t nodes, const std::stop_token& stop) {
  const auto bit_of = [](NodeId node) { return std::uint64_t{1} << node % 64; };
  std::vector<std::uint64_t> words(nodes / 64 + 1);
  for (const NodeId node : neighbors) words[node / 64] |= bit_of(node);
  for (NodeId node = first; node < last; ++node) words[node / 64] &= ~bit_of(node);
  std::vector<GlobalId> ghosts;
  std::vector<NodeId> rows_before(words.size());
  for (std::size_t word = 0; word < words.size(); ++word) {
    rows_before[word] = static_cast<NodeId>(last - first + ghosts.size());
    for (std::uint64_t bits = words[word]; bits != 0; bits &= bits - 1) {
      ghosts.push_back(64 * word + static_cast<unsigned>(std::countr_zero(bits)));
    }
  }
  for_each_index(neighbors.size(), stop, [&](std::size_t entry) {
    const NodeId node = neighbors[entry];
    const auto earlier = static_cast<NodeId>(std::popcount(words[node / 64] & (bit_of(node) - 1)));
    const NodeId as_ghost = rows_before[node / 64] + earlier;
    const auto is_own = static_cast<NodeId>(node - first < last - first);
    neighbors[entry] = as_ghost + is_own * (node - first - as_ghost);
  });
  return ghosts;
}

class BinaryShareReader {
 public:
  BinaryShareReader(Communicator& comm, const std::string& path, io::Reading& reading)
      : comm_(comm), path_(path), reading_(reading), stop_(reading.options().stop) {
    const auto source = io::open_file(path, stop_);
    header_ = io::read_binary_header(*source, reading);
    if (source->size() > header_.position_of(io::Section::end)) {
      reading.fail("other data follows the graph");
    }
  }

  FileShare read() {
    Owners owners{comm_.gather(find_first_node())};
    if (!std::ranges::is_sorted(owners.first)) reading_.fail("the offsets are out of order");
    const std::size_t next = comm_.rank() + 1;
    first_ = static_cast<NodeId>(owners.first[comm_.rank()]);
    last_ = static_cast<NodeId>(next < comm_.size() ? owners.first[next] : header_.nodes);
    CsrArrays rows = read_rows();
    check(rows);
    std::vector<GlobalId> own(last_ - first_);
    std::iota(own.begin(), own.end(), first_);
    std::vector<GlobalId> ghosts =
        number_ghosts(rows.neighbors, first_, last_, header_.nodes, stop_);
    return {{comm_, std::move(owners), std::move(rows), std::move(own), std::move(ghosts)},
            read_names(),
            {Format::binary, header_.edges, 0, 0, reading_.notes()}};
  }

 private:
  template <typename T>
  [[nodiscard]] Buffer<T> read_items(io::Section section, std::uint64_t begin,
                                     std::uint64_t end) const {
    if (begin > end || end > header_.size_of(section) / sizeof(T)) {
      reading_.fail("the file is damaged: an offset points outside its array");
    }
    Buffer<T> items(end - begin);
    io::read_binary_part(path_, header_, section, begin * sizeof(T),
                         std::as_writable_bytes(std::span(items.data(), items.size())), reading_);
    return items;
  }

  // Ranks are balanced by nodes plus edges, as the solver's tasks are.
  [[nodiscard]] GlobalId find_first_node() const {
    const std::uint64_t work = scale(header_.nodes + 2 * header_.edges, comm_.rank(), comm_.size());
    std::uint64_t low = 0;
    for (std::uint64_t high = header_.nodes; low < high;) {
      const std::uint64_t middle = std::midpoint(low, high);
      if (read_items<std::uint64_t>(io::Section::offsets, middle, middle + 1)[0] + middle < work) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  // Reads this rank's offsets into an array of `items` items, and makes them start at 0.
  [[nodiscard]] std::pair<Buffer<std::uint64_t>, io::ByteRange> read_offsets(
      io::Section section, std::uint64_t items) const {
    auto offsets = read_items<std::uint64_t>(section, first_, std::uint64_t{last_} + 1);
    const io::ByteRange range{offsets[0], offsets[last_ - first_]};
    if (!std::is_sorted(offsets.begin(), offsets.end()) || (first_ == 0 && range.begin != 0) ||
        (last_ == header_.nodes && range.end != items)) {
      reading_.fail("the offsets are out of order");
    }
    for (std::uint64_t& offset : offsets) offset -= range.begin;
    return {std::move(offsets), range};
  }

  [[nodiscard]] CsrArrays read_rows() const {
    auto [offsets, range] = read_offsets(io::Section::offsets, 2 * header_.edges);
    CsrArrays rows{std::move(offsets),
                   read_items<NodeId>(io::Section::neighbors, range.begin, range.end)};
    if (header_.weighted != 0 && !reading_.options().no_weights) {
      rows.weights = read_items<double>(io::Section::weights, range.begin, range.end);
    }
    return rows;
  }

  void check(const CsrArrays& rows) {
    const std::uint64_t key = comm_.total(std::random_device()());
    std::uint64_t balance = 0;
    try {
      balance = check_row_range({rows.offsets, rows.neighbors, rows.weights}, first_, header_.nodes,
                                key, stop_);
    } catch (const InputError& error) {
      reading_.fail("{}", error.what());
    }
    if (comm_.total(balance) != 0) reading_.fail("an edge is not stored alike in both of its rows");
  }

  [[nodiscard]] NodeNames read_names() const {
    if (header_.name_kind == NameKind::consecutive) {
      return NodeNames::numbered(last_ - first_, header_.first_name + first_);
    }
    if (header_.name_kind == NameKind::text) {
      const auto [offsets, range] = read_offsets(io::Section::name_numbers, header_.name_bytes);
      const auto bytes = read_items<char>(io::Section::name_bytes, range.begin, range.end);
      return NamesAccess::from_distinct(
          {{bytes.begin(), bytes.end()}, {offsets.begin(), offsets.end()}});
    }
    // One more, to compare with the next rank's first.
    const auto numbers = read_items<std::uint64_t>(
        io::Section::name_numbers, first_, std::min<std::uint64_t>(last_ + 1, header_.nodes));
    if (std::adjacent_find(numbers.begin(), numbers.end(), std::greater_equal()) != numbers.end()) {
      reading_.fail("the nodes' numbers do not ascend");
    }
    return NamesAccess::from_ascending({numbers.begin(), numbers.begin() + (last_ - first_)});
  }

  Communicator& comm_;
  const std::string& path_;
  io::Reading& reading_;
  const std::stop_token& stop_;
  io::BinaryHeader header_;
  NodeId first_ = 0;
  NodeId last_ = 0;
};

}  // namespace

FileShare read_binary_share(Communicator& comm, const std::string& path, io::Reading& reading) {
  return BinaryShareReader(comm, path, reading).read();
}

}  // namespace pottsbp::mpi
