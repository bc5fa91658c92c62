#include "io/table/sample.hpp"

#include <algorithm>
#include <map>

#include "io/text.hpp"
#include "io/weights.hpp"

namespace pottsbp::io {

Sample take_sample(const Chunk& head, Dialect dialect) {
  constexpr std::size_t most_rows = 1000;
  constexpr std::size_t most_fields = 200'000;
  Sample sample{dialect, {}};
  std::size_t fields = 0;
  RowSplitter splitter(head.text, head.first_line, dialect);
  while (sample.rows.size() < most_rows && fields < most_fields && splitter.next()) {
    sample.rows.push_back(
        {splitter.line(), splitter.width(), {splitter.fields().begin(), splitter.fields().end()}});
    fields += splitter.width();
  }
  sample.fault = splitter.fault();
  sample.whole = head.ends_file && splitter.fault() == RowSplitter::Fault::none && !splitter.next();
  return sample;
}

std::string describe_delimiter(char delimiter) {
  if (delimiter == ' ') return "spaces";
  if (delimiter == '\t') return "tabs";
  if (delimiter == ',') return "commas";
  return delimiter == ';' ? "semicolons" : excerpt({&delimiter, 1});
}

std::string describe_dialect(const Dialect& dialect) {
  const std::string first = describe_delimiter(dialect.delimiter);
  return dialect.blank_mark == 0 ? first : first + " and " + describe_delimiter(dialect.blank_mark);
}

std::size_t usual_width(Rows rows) {
  std::map<std::size_t, std::size_t> counts;
  std::size_t usual = 2;
  for (const Row& row : rows) {
    if (row.fields.size() >= 2 && ++counts[row.width] >= counts[usual]) usual = row.width;
  }
  return usual;
}

std::vector<std::string_view> column_values(Rows rows, std::size_t column) {
  std::vector<std::string_view> values;
  for (const Row& row : rows) {
    if (!row[column].empty()) values.push_back(row[column]);
  }
  return values;
}

bool is_number(std::string_view text) { return parse_real(text).has_value(); }

bool is_numeric_column(Rows rows, std::size_t column) {
  const std::size_t numbers =
      count_rows(rows, [&](const Row& row) { return is_number(row[column]); });
  return numbers > 0 && 10 * numbers >= 9 * rows.size();
}

bool recurs(std::string_view value, const Row& row, Rows rows) {
  return !value.empty() && std::any_of(rows.begin(), rows.end(), [&](const Row& other) {
    return (other[0] == value || other[1] == value || other[2] == value) &&
           other.fields != row.fields;
  });
}

}  // namespace pottsbp::io
