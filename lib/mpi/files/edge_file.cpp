#include "mpi/files/edge_file.hpp"

#include <algorithm>
#include <limits>
#include <optional>

#include "io/formats/binary.hpp"
#include "io/formats/readers.hpp"
#include "io/input/encoding.hpp"
#include "io/read.hpp"
#include "io/text.hpp"

namespace pottsbp::mpi {
namespace {

constexpr GlobalId sign_bit = GlobalId{1} << 63;

struct HeadIsRead {};
struct BadId {};

// Only what prints back the same, so that names come back as written.
std::optional<GlobalId> parse_id(std::string_view name) {
  if (!name.starts_with('-')) return io::parse_plain_number(name);
  const GlobalId magnitude = io::parse_plain_number(name.substr(1)).value_or(0);
  if (magnitude == 0 || magnitude > sign_bit) return std::nullopt;
  return 0 - magnitude;
}

GlobalId take_id(std::string_view name, ReadEdges& found) {
  const std::optional<GlobalId> id = parse_id(name);
  if (!id) throw BadId();
  if (*id >= sign_bit) (name.starts_with('-') ? found.negative_ids : found.huge_ids) = true;
  return *id;
}

void append_rows(const io::EdgeBatch& batch, std::size_t begin, std::size_t end, ReadEdges& found) {
  const std::size_t numbered = batch.numbered.size();
  for (std::size_t row = begin; row < std::min(end, numbered); ++row) {
    found.edges.push_back({batch.numbered[row].source, batch.numbered[row].target});
  }
  for (std::size_t row = std::max(begin, numbered); row < end; ++row) {
    const std::size_t name = 2 * (row - numbered);
    found.edges.push_back(
        {take_id(batch.names[name], found), take_id(batch.names[name + 1], found)});
  }
  if (batch.weights.empty()) return;
  found.weights.append(std::span(batch.weights).subspan(begin, end - begin));
}

[[noreturn]] void refuse_content(const io::Reading& reading, std::string_view kind) {
  reading.fail("{} is not supported across ranks: make a plain .pbp file with pottsbp convert",
               kind);
}

}  // namespace

EdgeListShape::EdgeListShape(const InputFile& file, io::Reading& reading) : path(file.path) {
  io::Reading own(path, reading.options());
  const auto infer = [&](io::Source& content, io::Reading& member) {
    if (&member != &own) refuse_content(own, "an archive");
    if (content.peek(4) == io::binary_magic.substr(0, 4)) {
      refuse_content(own, "a binary graph that is compressed or in a folder");
    }
    io::TextReader text(content, own);
    const io::Chunk& head = text.head();
    const Format format = own.options().format == Format::automatic
                              ? io::detect_text_format(head, own)
                              : Format::edge_list;
    if (format != Format::edge_list) refuse_content(own, fmt::format("{}", to_string(format)));
    if (io::looks_like_edge_index(head, own)) refuse_content(own, "an edge list in two rows");
    layout = io::infer_edge_layout(head, own);
    if (layout.bipartite) refuse_content(own, "a bipartite list, whose sides have the same ids,");
    // The reader has dropped carriage returns and byte-order marks.
    std::string_view rest = head.text;
    for (std::uint64_t line = 1; line < layout.table.first_line && !rest.empty(); ++line) {
      title_bytes += io::take_line(rest).size() + 5;
    }
    throw HeadIsRead();
  };
  try {
    io::parse_checked(*io::open_file(path, own.options().stop), own, infer);
  } catch (const HeadIsRead&) {
    for (const std::string& note : own.notes()) reading.note("{}", note);
    for (const std::string& warning : own.warnings()) reading.warn("{}", warning);
  }
}

EdgeFile::EdgeFile(const InputFile& file, const EdgeListShape& shape, const ReadOptions& options)
    : file_(file), layout_(shape.layout), reading_(file.path, options) {
  // Other parts may repeat the header, which is skipped wherever it stands.
  if (file.path == shape.path) {
    title_bytes_ = shape.title_bytes;
  } else {
    layout_.table.first_line = 1;
  }
  const auto source = io::open_file(file.path, options.stop);
  seekable_ = !io::detect_container(*source) && !io::open_decoder(*source, reading_);
}

void EdgeFile::with_text(io::ByteRange range, std::uint64_t first_line, const TextUser& use) {
  const std::stop_token& stop = reading_.options().stop;
  if (seekable_) {
    const auto source = io::open_lines(file_.path, range, stop);
    io::TextReader text(*source, reading_, first_line);
    return use(text);
  }
  io::parse_checked(*io::open_file(file_.path, stop), reading_,
                    [&](io::Source& content, io::Reading& member) {
                      if (&member != &reading_) refuse_content(reading_, "an archive");
                      io::TextReader text(content, reading_);
                      use(text);
                    });
}

void EdgeFile::read_text(io::TextReader& text, io::ByteRange range, ReadEdges& found) {
  const bool keeps_all = seekable_ || range.end - range.begin == file_.size;
  const std::uint64_t first = keeps_all ? 0 : scale(row_count_, range.begin, file_.size);
  const std::uint64_t last = keeps_all ? std::numeric_limits<std::uint64_t>::max()
                                       : scale(row_count_, range.end, file_.size);
  std::uint64_t row = 0;
  text.head();  // Keeps a long title in one chunk, so that its comments are not among the rows.
  const auto add = [&](const io::EdgeBatch& batch) {
    const std::uint64_t end = row + batch.size();
    append_rows(batch, std::clamp(first, row, end) - row, std::clamp(last, row, end) - row, found);
    row = end;
    if (!keeps_all && range.begin > 0) return;
    found.missing_weights += batch.missing_weights;
    found.comments += batch.comments_among_rows;
  };
  io::read_edge_rows(text, layout_, reading_, [&](std::span<const io::EdgeBatch> batches) {
    std::ranges::for_each(batches, add);
  });
}

// Batches do not know their lines.
void EdgeFile::report_bad_id(io::TextReader& text) const {
  io::RowChunks chunks(text, layout_.table.dialect);
  for (io::Chunk chunk; chunks.next(chunk);) {
    for (io::RowSplitter rows(chunk.text, chunk.first_line, layout_.table.dialect); rows.next();) {
      if (!io::is_data_row(rows, layout_.table, reading_)) continue;
      for (const std::size_t column : {layout_.ends.first, layout_.ends.second}) {
        if (parse_id(rows.field(column))) continue;
        reading_.fail_at(rows.line(),
                         "the node {} is not a plain 64-bit integer (other names need a .pbp file "
                         "from pottsbp convert)",
                         io::excerpt(rows.field(column)));
      }
    }
  }
  reading_.fail("a node is not a plain 64-bit integer");
}

std::uint64_t EdgeFile::read(io::ByteRange range, std::uint64_t lines_before, ReadEdges& found) {
  if (seekable_) {
    // Only the range that starts the file can tell its title from data.
    if (range.begin > 0) layout_.table.first_line = 1;
    range = {range.begin > 0 ? std::max(range.begin, title_bytes_) : 0,
             std::max(range.end, title_bytes_)};
  } else if (range.end - range.begin < file_.size) {
    row_count_ = 0;
    with_text(range, 1, [&](io::TextReader& text) {
      io::read_edge_rows(text, layout_, reading_, [&](std::span<const io::EdgeBatch> batches) {
        for (const io::EdgeBatch& batch : batches) row_count_ += batch.size();
      });
    });
  }
  std::uint64_t lines = 0;
  try {
    with_text(range, lines_before + 1, [&](io::TextReader& text) {
      read_text(text, range, found);
      lines = text.end_line() - lines_before - 1;
    });
  } catch (const BadId&) {
    with_text(range, lines_before + 1, [&](io::TextReader& text) { report_bad_id(text); });
  }
  return lines;
}

}  // namespace pottsbp::mpi
