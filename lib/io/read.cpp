#include "io/read.hpp"

#include <array>
#include <filesystem>
#include <functional>
#include <new>

#include "io/formats/binary.hpp"
#include "io/formats/edge_list.hpp"
#include "io/formats/readers.hpp"
#include "io/idle_options.hpp"
#include "io/input/parts.hpp"
#include "io/names/sides.hpp"
#include "io/state/state_file.hpp"
#include "io/text.hpp"

namespace pottsbp {
namespace io {
namespace {

void check_read_options(const ReadOptions& options) {
  if (options.decimal && *options.decimal != '.' && *options.decimal != ',') {
    throw OptionError("--decimal must be . or ,");
  }
  const char delimiter = options.delimiter.value_or(' ');
  if (delimiter == 0 || !is_ascii(delimiter) || contains("\"\r\n", {&delimiter, 1})) {
    throw OptionError("--delimiter must be one ASCII character, and no quote or line end");
  }
  if (options.no_weights && !options.weight_column.empty()) {
    throw OptionError("--no-weights and --weight-column contradict each other");
  }
}

struct KnownFormat {
  Format format;
  std::string_view name;
  GraphFile (*read)(TextReader&, Reading&);
  bool may_be_bipartite = false;
};

constexpr auto known_formats = std::to_array<KnownFormat>({
    {Format::automatic, "auto", nullptr},
    {Format::edge_list, "edge-list", read_edge_list, true},
    {Format::matrix_market, "matrix-market", read_matrix_market, true},
    {Format::metis, "metis", read_metis},
    {Format::pajek, "pajek", read_pajek},
    {Format::gml, "gml", read_gml},
    {Format::graphml, "graphml", read_graphml},
    {Format::sif, "sif", read_sif},
    {Format::binary, "binary", nullptr},
    {Format::adjacency_matrix, "adjacency-matrix", read_adjacency_matrix, true},
    {Format::adjacency_list, "adjacency-list", read_adjacency_list, true},
    {Format::gexf, "gexf", read_gexf},
    {Format::node_link, "node-link", read_node_link},
    {Format::dimacs, "dimacs", read_dimacs},
});

const KnownFormat& entry_of(Format format) {
  const auto* const found = std::ranges::find(known_formats, format, &KnownFormat::format);
  return found != known_formats.end() ? *found : known_formats[0];
}

template <typename Work>
auto with_memory_error(const Reading& reading, const Work& work) {
  try {
    return work();
  } catch (const std::bad_alloc&) {
    throw MemoryError("out of memory while reading " + reading.name());
  }
}

// Takes the contents that a path holds: one file, or the parts of an edge list.
class GraphParser {
 public:
  void parse(Source& source, Reading& reading) {
    // Parts replace a less likely member before them, even if they hold nothing.
    if (reading.is_part() && !has_whole_part_) file_ = {};
    if (reading.is_part() && source.peek(1).empty()) return;
    part_count_ += reading.is_part() ? 1 : 0;
    if (reading.is_part() && has_whole_part_) {
      reading.fail(
          "only an edge list can be in parts, and the part before this is {}: join them with cat, "
          "or give --format edge-list",
          to_string(file_.report.format));
    }
    if (reading.is_part() && parts_) {
      TextReader text(source, reading);
      return parts_->read_further_part(text, reading);
    }
    parse_first(source, reading);
  }

  // `members` lists the files of an archive that has several.
  GraphFile finish(const Reading& reading, const std::string& members) && {
    if (parts_ && first_part_) {
      if (!members.empty()) first_part_->note("{}", counted(part_count_, "part file"));
      return with_memory_error(reading, [this] { return parts_->finish(); });
    }
    if (file_.report.format == Format::automatic) reading.fail("there are no edges or nodes in it");
    if (file_.report.edge_records == 0 && !members.empty() && reading.options().member.empty()) {
      file_.report.warnings.push_back(
          "the file that was read has no edges: --member chooses among " + members);
    }
    return std::move(file_);
  }

 private:
  void parse_first(Source& source, Reading& reading) {
    Format format = reading.options().format;
    if (source.peek(state_magic.size()) == state_magic)
      reading.fail(
          "this is a saved state and no graph: pottsbp update reads it as its first argument");
    if (format == Format::binary ||
        (format == Format::automatic && source.peek(4) == binary_magic.substr(0, 4))) {
      refuse_bipartite(reading, "the binary format");
      return keep(read_binary(source, reading), reading);
    }
    TextReader text(source, reading);
    if (format == Format::automatic) format = detect_text_format(text.head(), reading);
    if (reading.is_part() && format == Format::edge_list) return start_parts(text, reading);
    const KnownFormat& known = entry_of(format);
    if (known.read == nullptr) throw OptionError("--format is not a known format");
    if (!known.may_be_bipartite) refuse_bipartite(reading, known.name);
    keep(known.read(text, reading), reading);
  }

  void keep(GraphFile file, const Reading& reading) {
    file_ = std::move(file);
    warn_of_idle_options(reading.options(), file_.report);
    parts_.reset();
    has_whole_part_ = reading.is_part();
  }

  void start_parts(TextReader& text, const Reading& reading) {
    parts_.emplace(text.head(), first_part_.emplace(reading));
    parts_->read(text);
    if (!parts_->has_seen_rows()) parts_.reset();
  }

  GraphFile file_;
  std::optional<Reading> first_part_;
  std::optional<EdgeListReader> parts_;
  std::uint64_t part_count_ = 0;
  bool has_whole_part_ = false;  // A part in another format, which can have no more.
};

}  // namespace

std::string parse_checked(Source& source, Reading& reading, const ContentParser& parse) {
  check_read_options(reading.options());
  return with_memory_error(reading, [&] { return parse_content(source, reading, parse); });
}

std::string parse_path(const std::string& path, Reading& reading, const ContentParser& parse) {
  const ReadOptions& options = reading.options();
  if (std::error_code ignored; path == "-" || !std::filesystem::is_directory(path, ignored))
    return parse_checked(*open_file(path, options.stop), reading, parse);
  const std::vector<InputFile> files = list_files(path, reading);
  std::string members;
  for (const InputFile& file : files) {
    Reading part(file.path, options);
    part.notes() = reading.notes();
    for (const std::string& warning : reading.warnings()) part.warn("{}", warning);
    if (files.size() > 1) part.mark_as_part();
    if (reading.is_batch()) part.mark_as_batch();
    part.follow(reading.earlier());
    members = parse_checked(*open_file(file.path, options.stop), part, parse);
  }
  return members;
}

GraphFile read_graph(Source& source, Reading& reading) {
  GraphParser parser;
  const std::string members =
      parse_checked(source, reading, std::bind_front(&GraphParser::parse, &parser));
  return std::move(parser).finish(reading, members);
}

GraphFile read_graph(const std::string& path, Reading& reading) {
  GraphParser parser;
  const std::string members =
      parse_path(path, reading, std::bind_front(&GraphParser::parse, &parser));
  return std::move(parser).finish(reading, members);
}

}  // namespace io

GraphFile read_graph(const std::string& path, const ReadOptions& options) {
  io::Reading reading(path, options);
  return io::read_graph(path, reading);
}

std::string_view to_string(Format format) { return io::entry_of(format).name; }

Format format_by_extension(const std::string& path) {
  const std::string extension = io::content_extension(path);
  if (extension == "mtx") return Format::matrix_market;
  if (extension == "graph" || extension == "metis") return Format::metis;
  if (extension == "net" || extension == "paj") return Format::pajek;
  if (extension == "gml") return Format::gml;
  if (extension == "graphml") return Format::graphml;
  if (extension == "sif") return Format::sif;
  return extension == "pbp" ? Format::binary : Format::edge_list;
}

}  // namespace pottsbp
