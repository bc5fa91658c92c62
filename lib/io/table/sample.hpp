#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "io/table/rows.hpp"

// The first rows of a table, from which its dialect and the meaning of its columns are inferred.

namespace pottsbp::io {

struct Row {
  std::uint64_t line = 0;
  std::size_t width = 0;            // With the empty fields at the end.
  std::vector<std::string> fields;  // Without them.

  std::string_view operator[](std::size_t column) const {
    return column < fields.size() ? std::string_view(fields[column]) : std::string_view();
  }
};
using Rows = std::span<const Row>;

struct Sample {
  Dialect dialect;
  std::vector<Row> rows;
  bool whole = false;                                   // The file has no further rows.
  RowSplitter::Fault fault = RowSplitter::Fault::none;  // Of the next row.
  std::optional<Row> doubtful_comment{};  // The first comment among the rows that could be one.
};

// A title may take this many rows above the header.
inline constexpr std::size_t max_title_rows = 20;

Sample take_sample(const Chunk& head, Dialect dialect);
inline std::vector<Row> sample_rows(const Chunk& head, Dialect dialect) {
  return take_sample(head, dialect).rows;
}
enum class Content : std::uint8_t {
  edges,  // Two columns should draw on one set of names.
  anything,
  marked_names,  // Anything, and names such as "#tag" are known to exist.
};
// Finds the dialect, where the options do not give it.
Sample sample_table(const Chunk& head, const Reading& reading, Content content = Content::edges);
// A name such as "#tag", which starts as a comment does.
bool is_marked_name(std::string_view name);
void warn_of_doubtful_comment(const Sample& sample, Reading& reading);
std::string describe_delimiter(char delimiter);
std::string describe_dialect(const Dialect& dialect);

template <typename Test>
std::size_t count_rows(Rows rows, const Test& test) {
  return static_cast<std::size_t>(std::count_if(rows.begin(), rows.end(), test));
}

// The commonest width among rows of two fields or more; of equals, the last seen.
std::size_t usual_width(Rows rows);
// The cells that are not empty.
std::vector<std::string_view> column_values(Rows rows, std::size_t column);
bool is_number(std::string_view text);
// Whether nine in ten cells are numbers: a bad row or two must not change what a column is.
bool is_numeric_column(Rows rows, std::size_t column);
// Whether `value` is in one of the first columns of a row that is no copy of `row`.
bool recurs(std::string_view value, const Row& row, Rows rows);

}  // namespace pottsbp::io
