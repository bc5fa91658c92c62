// A table with a row for each node or point, and any number of columns.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "io/input/containers.hpp"
#include "io/names/name_table.hpp"
#include "io/table/header.hpp"

namespace pottsbp::io {

enum class CellKind : std::uint8_t { unused, number, text };

// The used cells of some rows, row after row.
struct WideRows {
  Chunk chunk;
  std::vector<std::uint64_t> lines;
  std::vector<float> numbers;  // NaN where one is missing.
  PackedStrings texts;
};

class WideTable {
 public:
  // `may_be_data` says whether a first row could be no header, given its first cell.
  WideTable(Source& source, Reading& reading, Content content,
            const std::function<bool(std::string_view)>& may_be_data);

  [[nodiscard]] const Table& table() const { return table_; }
  [[nodiscard]] std::size_t width() const { return table_.most_fields; }
  // In the first rows: the cells that are not missing, and whether nearly all of those are numbers.
  [[nodiscard]] std::vector<std::string_view> cells(std::size_t column) const;
  [[nodiscard]] bool holds_numbers(std::size_t column) const;
  // A first column without a name that counts the rows, as pandas and R write one.
  [[nodiscard]] bool has_index() const;
  [[nodiscard]] std::string name_of(std::size_t column) const;

  // Parses in parallel, and hands the rows to `take` in order. There is a kind for each column.
  void read(const std::vector<CellKind>& kinds, const std::function<void(const WideRows&)>& take);
  // Throws InputError unless the cell is missing or a number that a float holds.
  [[nodiscard]] float number_in(std::string_view cell, std::size_t column,
                                std::uint64_t line) const;

 private:
  Reading& reading_;
  TextReader text_;
  Sample sample_;
  Table table_;
  char decimal_ = 0;
};

// parse_path() for one such table or a NumPy array.
void parse_wide_file(const std::string& path, Reading& reading, const ContentParser& parse);

}  // namespace pottsbp::io
