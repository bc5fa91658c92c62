#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "io/table/sample.hpp"

namespace pottsbp::io {

// How to read the rows of a matrix. It depends only on the head of the file and the options.
struct MatrixLayout {
  Dialect dialect;
  std::uint64_t first_line = 1;  // Of the cells.
  std::size_t columns = 0;       // Of cells.
  std::vector<std::string> column_names;
  bool has_row_names = false;
  // Row i and column i are one node. Otherwise their names tell.
  bool by_position = true;
  char decimal = 0;
  // Whether the file is more plausible as a matrix than as an edge list.
  bool clear = false;
};

// The most plausible reading as a matrix, if the cells are numbers under any.
std::optional<MatrixLayout> infer_matrix_layout(const Sample& sample, const ReadOptions& options);

// An empty cell, or a word such as "NA".
bool is_missing_value(std::string_view cell);
// "1" and "0" for true and false.
std::string_view as_number(std::string_view cell);
// Whether each row is one cell longer than the last, or each one shorter.
bool is_ragged_triangle(Rows rows);

}  // namespace pottsbp::io
