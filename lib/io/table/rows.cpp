#include "io/table/rows.hpp"

#include <algorithm>
#include <optional>
#include <utility>

#include "io/limits.hpp"
#include "io/text.hpp"

namespace pottsbp::io {
namespace {

// Where the row starts whose quote is still open at the end of `text`.
std::optional<std::size_t> find_open_row(std::string_view text, Dialect dialect) {
  if (dialect.delimiter == ' ' || !contains(text, "\"")) return std::nullopt;
  RowSplitter rows(text, 1, dialect);
  std::size_t complete = 0;
  while (rows.next()) complete = text.size() - rows.rest().size();
  if (rows.fault() != RowSplitter::Fault::open_quote) return std::nullopt;
  return complete;
}

}  // namespace

RowSplitter::RowSplitter(std::string_view text, std::uint64_t first_line, Dialect dialect)
    : next_(text.data()),
      end_(text.data() + (text.rfind('\n') + 1)),
      dialect_(dialect),
      line_(first_line) {
  for (const char c :
       {'\n', dialect.delimiter, dialect.blank_mark, dialect.delimiter == ' ' ? '\t' : '\n'})
    separators_[static_cast<unsigned char>(c)] = true;
}

bool RowSplitter::is_padding(char c) const {
  return c == ' ' || (c == '\t' && dialect_.delimiter != '\t') || c == dialect_.blank_mark;
}

bool RowSplitter::is_separator(char c) const { return separators_[static_cast<unsigned char>(c)]; }

bool RowSplitter::at_comment() const {
  if (!is_comment_mark(*next_)) return false;
  return !dialect_.marked_names || is_blank(next_[1]) || next_[1] == '\n';
}

void RowSplitter::skip_padding() {
  while (is_padding(*next_)) ++next_;
  if (is_ascii(*next_)) return;
  while (const std::size_t length = is_padding(*next_) ? 1 : odd_space_length(rest()))
    next_ += length;
}

void RowSplitter::skip_to_line_end() { next_ += rest().find('\n'); }

void RowSplitter::skip_lines(const char* to, std::uint64_t count) {
  next_ = to;
  line_ += count;
}

bool RowSplitter::next() {
  fields_.clear();
  unescaped_.clear();
  while (fields_.empty() && next_ != end_ && fault_ == Fault::none) {
    row_line_ = line_;
    skip_padding();
    if (at_comment()) {
      ++comment_count_;
      skip_to_line_end();
    } else {
      split_row();
    }
    skip_lines(next_ + 1, 1);
  }
  return !fields_.empty() && fault_ == Fault::none;
}

// Leaves next_ at the line end, unless there is a fault.
void RowSplitter::split_row() {
  while (fault_ == Fault::none) {
    if (!take_quoted() && !take_bracketed()) take_plain();
    if (fields_.back().size() > max_field_bytes) fault_ = Fault::long_field;
    if (fields_.size() > dialect_.most_columns) fault_ = Fault::too_many_columns;
    if (dialect_.delimiter == ' ' && fields_.size() >= 2 && *next_ == '#') skip_to_line_end();
    if (*next_ == '\n') break;
    if (dialect_.delimiter != ' ') ++next_;
    skip_padding();
  }
  width_ = fields_.size();
  while (!fields_.empty() && fields_.back().empty()) fields_.pop_back();
}

bool RowSplitter::take_quoted() {
  if (*next_ != '"') return false;
  const bool may_span_lines = dialect_.delimiter != ' ';
  const char* close = next_ + 1;
  bool escapes = false;
  for (; close != end_ && (may_span_lines || *close != '\n'); ++close) {
    if (*close != '"') continue;
    if (close[1] != '"') break;
    escapes = true;
    ++close;
  }
  if (close == end_) fault_ = Fault::open_quote;
  if (close == end_ || *close != '"') return false;
  const char* after = close + 1;
  while (is_padding(*after)) ++after;
  // In `"Weird Al" Yankovic` the quotes belong to the name.
  if (!is_separator(may_span_lines ? *after : close[1])) return false;

  std::string_view field(next_ + 1, close);
  line_ += static_cast<std::uint64_t>(std::count(field.begin(), field.end(), '\n'));
  if (escapes) {
    std::string& plain = unescaped_.emplace_back();
    for (std::size_t at = 0; at < field.size(); at += field[at] == '"' ? 2 : 1) plain += field[at];
    field = plain;
  }
  fields_.push_back(field);
  next_ = after;
  return true;
}

// networkx writes Python values without quotes: `(0, 1) (0, 2) {'weight': 3}`.
bool RowSplitter::take_bracketed() {
  constexpr std::size_t longest_tuple = 100;
  std::size_t length = 0;
  if (*next_ == '{' && fields_.size() == 2) {
    const std::string_view value = trim(rest().substr(0, rest().find('\n')));
    if (value.ends_with('}')) length = value.size();
  } else if (*next_ == '(' && fields_.size() < 2 && dialect_.delimiter == ' ') {
    const std::size_t end = rest().substr(0, longest_tuple).find_first_of(")\n");
    if (end != std::string_view::npos && next_[end] == ')' && is_separator(next_[end + 1]) &&
        contains({next_, end}, ", ")) {
      length = end + 1;
    }
  }
  if (length == 0) return false;
  fields_.emplace_back(next_, length);
  next_ += length;
  while (is_blank(*next_)) ++next_;
  return true;
}

void RowSplitter::take_plain() {
  const char* begin = next_;
  while (!is_separator(*next_)) ++next_;
  const char* end = next_;
  while (end != begin && is_blank(end[-1])) --end;
  fields_.emplace_back(begin, end);
  if (end != begin && !is_ascii(end[-1])) fields_.back() = trim_all_spaces(fields_.back());
  skip_padding();
}

void RowSplitter::report_fault(const Reading& reading) const {
  if (fault_ == Fault::open_quote) reading.fail_at(row_line_, "a quote is never closed");
  if (fault_ == Fault::too_many_columns) {
    reading.fail_at(row_line_,
                    "more than the limit of {} columns (rows of neighbours have none under "
                    "--format adjacency-list)",
                    max_columns);
  }
  if (fault_ == Fault::long_field) {
    reading.fail_at(row_line_, "a field is longer than the limit of {} bytes", max_field_bytes);
  }
}

bool RowChunks::next(Chunk& chunk) {
  if (!text_.next(chunk)) {
    chunk = std::exchange(open_row_, {});
    return !chunk.text.empty();
  }
  if (!open_row_.text.empty()) {
    chunk = {std::exchange(open_row_.text, {}) + chunk.text, open_row_.first_line};
  }
  if (!chunk.may_have_quotes) return true;
  const std::optional<std::size_t> open = find_open_row(chunk.text, dialect_);
  // A row that is longer stays, and is reported as a quote that is never closed.
  if (open && chunk.text.size() - *open <= 2 * max_field_bytes) {
    open_row_.text = chunk.text.substr(*open);
    chunk.text.resize(*open);
    const auto lines = std::count(chunk.text.begin(), chunk.text.end(), '\n');
    open_row_.first_line = chunk.first_line + static_cast<std::uint64_t>(lines);
  }
  return true;
}

bool needs_formula_guard(std::string_view name) {
  // Guarding the guarded as well keeps the rule reversible.
  const std::size_t first = name.find_first_not_of("' ");
  if (first == std::string_view::npos || !contains("=+-@\t\r", name.substr(first, 1))) return false;
  const bool negative_number = name.size() > 1 && name.front() == '-' &&
                               name.find_first_not_of("0123456789.", 1) == std::string_view::npos;
  return !negative_number;
}

std::string_view without_formula_guard(std::string_view name) {
  return name.starts_with('\'') && needs_formula_guard(name.substr(1)) ? name.substr(1) : name;
}

}  // namespace pottsbp::io
