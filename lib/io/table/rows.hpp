#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <deque>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "io/input/text_reader.hpp"
#include "io/limits.hpp"
#include "io/reading.hpp"

namespace pottsbp::io {

struct Dialect {
  // A space stands for any run of spaces and tabs.
  char delimiter = ' ';
  // Names such as "#tag" occur, so a comment needs a space after its mark.
  bool marked_names = false;
  // A further character that counts as a blank, as in `1,2 5` or `1 2;`.
  char blank_mark = 0;
  std::size_t most_columns = max_columns;
};

// Cuts lines into rows of trimmed, unquoted fields, and passes over comments and empty rows.
class RowSplitter {
 public:
  enum class Fault : std::uint8_t { none, open_quote, too_many_columns, long_field };

  // `text` ends with '\n', and outlives the fields.
  RowSplitter(std::string_view text, std::uint64_t first_line, Dialect dialect);

  // Returns false at the end and at a fault.
  bool next();
  // Up to the last that is not empty. Valid until the next call.
  [[nodiscard]] std::span<const std::string_view> fields() const { return fields_; }
  // Empty beyond the last.
  [[nodiscard]] std::string_view field(std::size_t column) const {
    return column < fields_.size() ? fields_[column] : std::string_view();
  }
  // With the empty fields at the end.
  [[nodiscard]] std::size_t width() const { return width_; }
  // Where the row starts.
  [[nodiscard]] std::uint64_t line() const { return row_line_; }
  [[nodiscard]] std::uint64_t comment_count() const { return comment_count_; }
  [[nodiscard]] Fault fault() const { return fault_; }
  // Throws InputError if there was one.
  void report_fault(const Reading& reading) const;

  // For a caller that parses some lines by itself.
  [[nodiscard]] std::string_view rest() const { return {next_, end_}; }
  [[nodiscard]] std::uint64_t next_line() const { return line_; }
  void skip_lines(const char* to, std::uint64_t count);

 private:
  [[nodiscard]] bool is_padding(char c) const;
  [[nodiscard]] bool is_separator(char c) const;
  [[nodiscard]] bool at_comment() const;
  void skip_padding();
  void skip_to_line_end();
  void split_row();
  bool take_quoted();
  bool take_bracketed();
  void take_plain();

  const char* next_;
  const char* end_;
  Dialect dialect_;
  std::array<bool, 256> separators_{};
  std::uint64_t line_;
  std::uint64_t row_line_ = 0;
  std::uint64_t comment_count_ = 0;
  std::size_t width_ = 0;
  Fault fault_ = Fault::none;
  std::vector<std::string_view> fields_;
  std::deque<std::string> unescaped_;
};

// Chunks that do not end within a quoted field.
class RowChunks {
 public:
  RowChunks(TextReader& text, Dialect dialect) : text_(text), dialect_(dialect) {}
  bool next(Chunk& chunk);

 private:
  TextReader& text_;
  Dialect dialect_;
  Chunk open_row_;
};

// A spreadsheet runs a cell that starts like a formula, so CSV output puts an apostrophe first.
bool needs_formula_guard(std::string_view name);
std::string_view without_formula_guard(std::string_view name);

}  // namespace pottsbp::io
