#include "io/formats/binary.hpp"

#include <algorithm>
#include <bit>
#include <cstring>
#include <functional>

#include "graph/graph_access.hpp"
#include "io/checksum.hpp"
#include "io/limits.hpp"
#include "io/text.hpp"
#include "machine/parallel.hpp"

namespace pottsbp::io {
namespace {

static_assert(std::endian::native == std::endian::little);
constexpr std::size_t checksum_bytes = sizeof(std::uint64_t);

template <typename T>
std::span<char> as_chars(std::span<T> values) {
  return {reinterpret_cast<char*>(values.data()), values.size_bytes()};
}

template <typename T>
std::string_view as_text(std::span<T> values) {
  return {reinterpret_cast<const char*>(values.data()), values.size_bytes()};
}

// The seed ties a block to its place and to its header.
std::uint64_t block_checksum(std::string_view block, const BinaryHeader& header,
                             std::uint64_t position) {
  return checksum(block, header.checksum + position);
}

// Reads the blocks that follow one another from `position` on.
class BlockReader {
 public:
  BlockReader(Source& source, const BinaryHeader& header, std::uint64_t position,
              const Reading& reading)
      : source_(source), header_(header), position_(position), reading_(reading) {}

  void read(std::span<char> bytes) {
    const std::size_t blocks = block_count(bytes.size(), binary_block_bytes);
    for_each_index(blocks, source_.has_random_access() ? 1 : blocks + 1, reading_.options().stop,
                   [&](std::size_t index) {
                     const std::span<char> rest = bytes.subspan(index * binary_block_bytes);
                     read_block(rest.first(std::min(rest.size(), binary_block_bytes)),
                                position_ + index * (binary_block_bytes + checksum_bytes));
                   });
    position_ += bytes.size() + blocks * checksum_bytes;
  }

  [[nodiscard]] bool at_end() const {
    char next = 0;
    return !fill({&next, 1}, position_);
  }

  // The pages of a Buffer are not touched until the file has proved to hold their data.
  template <typename T>
  Buffer<T> read_section(Section section) {
    Buffer<T> values(header_.size_of(section) / sizeof(T));
    read(as_chars(std::span(values.data(), values.size())));
    return values;
  }

 private:
  [[nodiscard]] bool fill(std::span<char> bytes, std::uint64_t position) const {
    return (source_.has_random_access() ? source_.read_at(position, bytes) : source_.read(bytes)) ==
           bytes.size();
  }

  void read_block(std::span<char> block, std::uint64_t position) const {
    reading_.check_stop();
    std::uint64_t stored = 0;
    if (!fill(block, position) || !fill(as_chars(std::span(&stored, 1)), position + block.size()))
      reading_.fail("the file is truncated in the block at byte {}", position);
    if (stored != block_checksum(as_text(block), header_, position))
      reading_.fail("the file is damaged: the block at byte {} fails its checksum", position);
  }

  Source& source_;
  const BinaryHeader& header_;
  std::uint64_t position_;
  const Reading& reading_;
};

NodeNames read_text_names(const Buffer<std::uint64_t>& offsets, const Buffer<char>& bytes,
                          const Reading& reading) {
  if (offsets[0] != 0 || offsets[offsets.size() - 1] != bytes.size() ||
      !std::is_sorted(offsets.begin(), offsets.end())) {
    reading.fail("the names' offsets are out of order");
  }
  PackedStrings names{{bytes.begin(), bytes.end()}, {offsets.begin(), offsets.end()}};
  NameTable seen;
  for (std::size_t node = 0; node < names.size(); ++node) {
    reading.check_stop();
    if (!seen.insert(names[node])) reading.fail("two nodes have the name {}", excerpt(names[node]));
  }
  return NamesAccess::from_distinct(std::move(names));
}

NodeNames read_names(BlockReader& blocks, const BinaryHeader& header, const Reading& reading) {
  const auto numbers = blocks.read_section<std::uint64_t>(Section::name_numbers);
  if (header.name_kind == NameKind::text) {
    return read_text_names(numbers, blocks.read_section<char>(Section::name_bytes), reading);
  }
  if (header.name_kind == NameKind::consecutive) {
    return NodeNames::numbered(static_cast<NodeId>(header.nodes), header.first_name);
  }
  if (std::adjacent_find(numbers.begin(), numbers.end(), std::greater_equal()) != numbers.end()) {
    reading.fail("the nodes' numbers do not ascend");
  }
  return NamesAccess::from_ascending({numbers.begin(), numbers.end()});
}

}  // namespace

std::uint64_t BinaryHeader::expected_checksum() const {
  return io::checksum(as_text(std::span(this, 1)).substr(0, sizeof *this - checksum_bytes), 0);
}

std::uint64_t BinaryHeader::size_of(Section section) const {
  if (section == Section::offsets) return (nodes + 1) * sizeof(std::uint64_t);
  if (section == Section::neighbors) return 2 * edges * sizeof(NodeId);
  if (section == Section::weights) return weighted == 0 ? 0 : 2 * edges * sizeof(double);
  if (section == Section::name_bytes) return name_bytes;
  if (name_kind == NameKind::consecutive) return 0;
  return (nodes + (name_kind == NameKind::text ? 1 : 0)) * sizeof(std::uint64_t);
}

std::uint64_t BinaryHeader::position_of(Section section) const {
  std::uint64_t position = sizeof *this;
  for (int earlier = 0; earlier < static_cast<int>(section); ++earlier) {
    const std::uint64_t size = size_of(static_cast<Section>(earlier));
    position += size + block_count(size, binary_block_bytes) * checksum_bytes;
  }
  return position;
}

BinaryHeader read_binary_header(Source& source, const Reading& reading) {
  BinaryHeader header;
  const bool whole = source.read(as_chars(std::span(&header, 1))) == sizeof header;
  if (as_text(std::span<char>(header.magic)) != binary_magic)
    reading.fail("this is not pottsbp's binary format");
  if (!whole) reading.fail("the file is truncated in its header");
  if (header.version != 1) {
    reading.fail("this is version {} of the binary format, but only version 1 is read",
                 header.version);
  }
  if (header.checksum != header.expected_checksum()) {
    reading.fail("the file is damaged: the header fails its checksum");
  }
  if (header.nodes > max_nodes || header.edges > max_edges) {
    reading.fail("{} nodes and {} edges are more than the limits of {} and {}", header.nodes,
                 header.edges, max_nodes, max_edges);
  }
  const std::uint64_t most_name_bytes =
      header.name_kind == NameKind::text ? header.nodes * max_line_bytes : 0;
  if (header.weighted > 1 || header.name_kind > NameKind::text || header.reserved != 0 ||
      header.name_bytes > most_name_bytes ||
      (header.nodes > 0 && header.first_name + (header.nodes - 1) < header.first_name)) {
    reading.fail("the header has a value that version 1 does not allow");
  }
  const std::uint64_t length = header.position_of(Section::end);
  if (source.size().value_or(length) < length) {
    reading.fail("the file is truncated: it has {} of {} bytes", *source.size(), length);
  }
  return header;
}

GraphFile read_binary(Source& source, Reading& reading) {
  const BinaryHeader header = read_binary_header(source, reading);
  BlockReader blocks(source, header, sizeof header, reading);
  CsrArrays arrays{blocks.read_section<std::uint64_t>(Section::offsets),
                   blocks.read_section<NodeId>(Section::neighbors),
                   blocks.read_section<double>(Section::weights)};
  if (reading.options().no_weights) arrays.weights = {};
  NodeNames names = read_names(blocks, header, reading);
  if (!blocks.at_end()) reading.fail("other data follows the graph");
  try {
    GraphAccess::validate(arrays, reading.options().stop);
  } catch (const InputError& error) {
    reading.fail("{}", error.what());
  }
  return {GraphAccess::adopt(std::move(arrays)),
          std::move(names),
          {Format::binary, header.edges, 0, 0, reading.notes()}};
}

void read_binary_part(const std::string& path, const BinaryHeader& header, Section section,
                      std::uint64_t first_byte, std::span<std::byte> bytes,
                      const Reading& reading) {
  const std::uint64_t size = header.size_of(section);
  if (first_byte > size || bytes.size() > size - first_byte) {
    reading.fail("the file is damaged: an offset points outside its array");
  }
  const std::uint64_t first_block = first_byte / binary_block_bytes;
  const std::uint64_t position =
      header.position_of(section) + first_block * (binary_block_bytes + checksum_bytes);
  const auto source =
      open_range(path, {position, header.position_of(Section::end)}, reading.options().stop);
  BlockReader blocks(*source, header, position, reading);
  std::string block;
  for (std::uint64_t start = first_block * binary_block_bytes; !bytes.empty();
       start += block.size()) {
    block.resize(std::min<std::uint64_t>(binary_block_bytes, size - start));
    blocks.read(block);
    const std::size_t skipped = std::max(first_byte, start) - start;
    bytes = bytes.subspan(block.copy(as_chars(bytes).data(), bytes.size(), skipped));
  }
}

void write_binary(OutputFile& file, const Graph& graph, const NodeNames& names) {
  const NamesAccess::Storage& stored = NamesAccess::storage(names);
  BinaryHeader header{.weighted = graph.weighted(),
                      .nodes = graph.node_count(),
                      .edges = graph.edge_count(),
                      .name_kind = stored.kind,
                      .first_name = stored.first,
                      .name_bytes = stored.text.bytes.size()};
  binary_magic.copy(header.magic.data(), header.magic.size());
  header.checksum = header.expected_checksum();
  file.write(as_text(std::span(&header, 1)));

  std::uint64_t position = sizeof header;
  const auto& name_numbers = stored.kind == NameKind::text ? stored.text.offsets : stored.numbers;
  for (std::string_view bytes :
       {as_text(graph.offsets()), as_text(graph.neighbors()), as_text(graph.weights()),
        as_text(std::span(name_numbers)), std::string_view(stored.text.bytes)}) {
    while (!bytes.empty()) {
      const std::string_view block = bytes.substr(0, binary_block_bytes);
      const std::uint64_t sum = block_checksum(block, header, position);
      file.write(block);
      file.write(as_text(std::span(&sum, 1)));
      position += block.size() + checksum_bytes;
      bytes.remove_prefix(block.size());
    }
  }
}

}  // namespace pottsbp::io
