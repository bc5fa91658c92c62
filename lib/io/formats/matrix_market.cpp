// The Matrix Market exchange format of NIST: a banner, comments, a line of sizes, and the entries.

#include <cmath>
#include <utility>

#include "io/formats/edge_store.hpp"
#include "io/formats/readers.hpp"
#include "io/limits.hpp"
#include "io/names/names_access.hpp"
#include "io/names/sides.hpp"
#include "io/pipeline.hpp"
#include "io/table/number_rows.hpp"
#include "io/table/sample.hpp"
#include "io/text.hpp"
#include "io/weights.hpp"

namespace pottsbp::io {
namespace {

struct MatrixHeader {
  bool dense = false;
  int values = 1;  // In each entry: none for a pattern, two for a complex number.
  bool triangle = false;
  bool skew = false;
  NodeId rows = 0;
  NodeId columns = 0;
  std::uint64_t entries = 0;
  std::uint64_t size_line = 0;

  bool bipartite = false;  // The columns are nodes of their own.

  [[nodiscard]] NodeId first_column_node() const { return bipartite ? rows : 0; }
};

std::size_t count_words(std::string_view line) {
  std::size_t count = 0;
  while (!take_word(line).empty()) ++count;
  return count;
}

MatrixHeader read_banner(LineReader& lines, const Reading& reading) {
  std::string_view line;
  while (lines.next(line) && trim(line).empty()) continue;
  const std::string banner = lowercase(line);
  const std::size_t start = banner.find("matrixmarket");
  if (start == std::string::npos) reading.fail_at(lines.number(), "expected %%MatrixMarket");
  std::string_view words = std::string_view(banner).substr(start);
  take_word(words);
  const auto take = [&](std::initializer_list<std::string_view> known) {
    const std::string_view word = take_word(words);
    if (!is_one_of(word, known)) {
      reading.fail_at(lines.number(), "the banner has {} where a word such as \"{}\" belongs",
                      excerpt(word), *known.begin());
    }
    return word;
  };
  take({"matrix", "graph"});
  MatrixHeader header;
  header.dense = take({"coordinate", "array"}) == "array";
  const std::string_view field =
      take({"real", "double", "integer", "unsigned-integer", "complex", "pattern"});
  header.values = field == "pattern" && !header.dense ? 0 : field == "complex" ? 2 : 1;
  const std::string_view symmetry = take(
      {"general", "symmetric", "skew-symmetric", "hermitian", "unsymmetric", "asymmetric", ""});
  header.skew = symmetry == "skew-symmetric";
  header.triangle = header.skew || symmetry == "symmetric" || symmetry == "hermitian";
  return header;
}

bool is_square_size(std::string_view line) {
  if (count_words(line) != 3) return false;
  const auto rows = parse_count(take_word(line));
  return rows && rows == parse_count(take_word(line)) && parse_count(take_word(line));
}

void parse_sizes(std::string_view line, MatrixHeader& header, const Reading& reading) {
  const std::uint64_t number = header.size_line;
  if (count_words(line) != (header.dense ? 2 : 3)) {
    reading.fail_at(number, "expected the numbers of rows, columns{}, found {}",
                    header.dense ? "" : " and entries", excerpt(line));
  }
  header.rows = read_node_count(take_word(line), reading, number);
  header.columns = read_node_count(take_word(line), reading, number);
  const std::uint64_t rows = header.rows;
  header.bipartite = rows != header.columns || reading.options().bipartite;
  if (header.triangle) refuse_bipartite(reading, "a symmetric matrix");
  if (header.triangle && rows != header.columns) {
    reading.fail_at(number, "a symmetric matrix must be square");
  }
  if (std::uint64_t{header.first_column_node()} + header.columns > max_nodes) {
    reading.fail_at(number, "rows and columns are more than the limit of {} nodes", max_nodes);
  }
  header.entries = !header.dense     ? read_edge_count(take_word(line), reading, number)
                   : header.triangle ? rows * (rows + 1) / 2 - (header.skew ? rows : 0)
                                     : rows * header.columns;
}

// Whether the entries at the head of the file lie within the sizes that its first row would give.
bool first_row_fits_as_sizes(const Chunk& head) {
  const Sample sample = take_sample(head, {' '});
  if (sample.rows.empty() || sample.rows[0].width != 3) return false;
  const auto size = [&](std::size_t at) { return parse_count(sample.rows[0][at]).value_or(0); };
  const Rows entries = Rows(sample.rows).subspan(1);
  const auto fits = [&](const Row& row) {
    return parse_count(row[0]) <= size(0) && parse_count(row[1]) <= size(1);
  };
  return (sample.whole ? entries.size() == size(2) : entries.size() <= size(2)) &&
         std::ranges::all_of(entries, fits);
}

// Returns the first entry if it had to be read, since the sizes stand in a comment.
Chunk read_sizes(LineReader& lines, bool row_fits, MatrixHeader& header, Reading& reading) {
  std::string comment;
  std::string_view line;
  while (true) {
    if (!lines.next(line))
      reading.fail_at(lines.number(), "the file ends before the matrix's sizes");
    if (has_content(line)) break;
    if (trim(line).empty()) continue;
    comment = trim(line).substr(1);
    header.size_line = lines.number();
  }
  if (!header.dense && !row_fits && is_square_size(comment) && !is_square_size(line)) {
    reading.note("sizes from the comment on line {}", header.size_line);
    parse_sizes(comment, header, reading);
    return {std::string(line) + '\n', lines.number()};
  }
  header.size_line = lines.number();
  parse_sizes(line, header, reading);
  return {};
}

// networkrepository has files of weights whose banner says "pattern".
Chunk correct_pattern(LineReader& lines, Chunk first, MatrixHeader& header, Reading& reading) {
  if (std::string_view line; first.text.empty() && lines.next_content(line)) {
    first = {std::string(line) + '\n', lines.number()};
  }
  std::string_view words = trim(first.text);
  take_word(words);
  take_word(words);
  if (parse_real(trim(words)) && header.entries > 1 && !reading.options().no_weights) {
    header.values = 1;
    reading.note("the entries have weights, although the banner says pattern");
  }
  return first;
}

// Takes the rest of an entry's line.
std::optional<double> read_value(std::string_view words, const MatrixHeader& header,
                                 const Reading& reading, std::uint64_t line) {
  if (reading.options().no_weights && !header.dense) return std::nullopt;
  std::optional<double> value;
  if (header.values > 0) value = read_weight(take_word(words), reading, line);
  if (header.values > 1) value = std::hypot(*value, read_weight(take_word(words), reading, line));
  if (has_content(words)) {
    reading.fail_at(line, "{} is more than the banner allows in an entry (--no-weights ignores it)",
                    excerpt(trim(words)));
  }
  return value;
}

struct EntryBatch {
  Chunk chunk;
  std::vector<Edge> edges;
  std::vector<double> weights;
};

// Takes the entries that scan_number_rows can, unless one of them is out of range.
bool scan_entries(std::string_view& text, const MatrixHeader& header, EntryBatch& batch) {
  const std::size_t first = batch.edges.size();
  const char* end =
      scan_number_rows(text, ' ', batch.edges, header.values == 1 ? &batch.weights : nullptr);
  bool in_range = true;
  for (Edge& edge : std::span(batch.edges).subspan(first)) {
    in_range &= edge.source - 1 < header.rows && edge.target - 1 < header.columns;
    edge = {edge.source - 1, edge.target - 1 + header.first_column_node()};
  }
  if (in_range) text.remove_prefix(static_cast<std::size_t>(end - text.data()));
  return in_range;
}

void parse_entries(EntryBatch& batch, const MatrixHeader& header, const Reading& reading) {
  batch.edges.clear();
  batch.weights.clear();
  bool fast = header.values < 2;
  std::uint64_t number = batch.chunk.first_line;
  for (std::string_view text = batch.chunk.text; !text.empty(); ++number) {
    const std::size_t before = batch.edges.size();
    // After a refusal the slow path reads the same lines again, and throws at the bad one.
    fast = fast && scan_entries(text, header, batch);
    if (fast) number += batch.edges.size() - before;
    std::string_view line = take_line(text);
    if (!has_content(line)) continue;
    const NodeId row = read_node_number(take_word(line), header.rows, reading, number);
    const NodeId column = read_node_number(take_word(line), header.columns, reading, number);
    batch.edges.push_back({row, column + header.first_column_node()});
    if (const auto value = read_value(line, header, reading, number))
      batch.weights.push_back(*value);
  }
}

std::uint64_t read_sparse(LineReader& lines, Chunk first_entry, const MatrixHeader& header,
                          const Reading& reading, EdgeStore& store) {
  run_pipeline<EntryBatch>(
      [&](EntryBatch& batch) {
        if (first_entry.text.empty()) return lines.next_chunk(batch.chunk);
        batch.chunk = std::exchange(first_entry, {});
        return true;
      },
      [&](EntryBatch& batch) { parse_entries(batch, header, reading); },
      [&](EntryBatch& batch) {
        if (reading.options().no_weights) batch.weights.clear();
        store.append(batch.edges, batch.weights);
      });
  return store.size();
}

// Column by column; of a symmetric matrix, only the lower triangle.
std::uint64_t read_dense(LineReader& lines, const MatrixHeader& header, const Reading& reading,
                         EdgeStore& store) {
  const auto first_row = [&](NodeId column) { return header.triangle ? column + header.skew : 0; };
  NodeId column = 0;
  NodeId row = first_row(0);
  std::uint64_t count = 0;
  for (std::string_view line; lines.next_content(line);) {
    if (++count > header.entries) continue;
    const std::optional<double> value = read_value(line, header, reading, lines.number());
    if (value != 0.0) {
      store.add({row, column + header.first_column_node()},
                reading.options().no_weights ? std::nullopt : value);
    }
    if (++row == header.rows) row = first_row(++column);
  }
  return count;
}

NodeNames name_rows_and_columns(const MatrixHeader& header, Reading& reading) {
  if (!header.bipartite) return NodeNames::numbered(header.rows, 1);
  reading.note("bipartite{}: nodes are named row_I and column_J",
               header.rows == header.columns ? "" : ", as the matrix is not square");
  PackedStrings names;
  for (NodeId node = 0; node < header.rows + header.columns; ++node) {
    reading.check_stop();
    names.push_back(node < header.rows
                        ? fmt::format("{}{}", row_prefix, node + 1)
                        : fmt::format("{}{}", column_prefix, node - header.rows + 1));
  }
  return NamesAccess::from_distinct(std::move(names));
}

}  // namespace

GraphFile read_matrix_market(TextReader& text, Reading& reading) {
  const bool row_fits = first_row_fits_as_sizes(text.head());
  LineReader lines(text);
  MatrixHeader header = read_banner(lines, reading);
  Chunk first_entry = read_sizes(lines, row_fits, header, reading);
  if (header.values == 0) first_entry = correct_pattern(lines, first_entry, header, reading);
  if (header.values == 2) reading.note("weights are the magnitudes of the complex entries");
  EdgeStore store(reading);
  const std::uint64_t entries =
      header.dense ? read_dense(lines, header, reading, store)
                   : read_sparse(lines, std::move(first_entry), header, reading, store);
  if (entries != header.entries) {
    reading.fail_at(header.size_line,
                    "{} entries are declared, but the file ends on line {} after {}",
                    header.entries, text.end_line() - 1, entries);
  }
  check_unmentioned_nodes(std::uint64_t{header.first_column_node()} + header.columns, 2 * entries,
                          reading, header.size_line);
  return store.build(name_rows_and_columns(header, reading), Format::matrix_market);
}

}  // namespace pottsbp::io
