#include "io/points/wide_table.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "io/pipeline.hpp"
#include "io/read.hpp"
#include "io/table/matrix_layout.hpp"
#include "io/table/plausibility.hpp"
#include "io/text.hpp"
#include "io/weights.hpp"

namespace pottsbp::io {
namespace {

// pandas names the columns of an array 0, 1, 2 and so on.
bool counts_the_columns(const Row& row, Rows below) {
  const std::vector<std::string_view> cells(row.fields.begin(), row.fields.end());
  return counts_up(cells) && cells[0] == "0" && (cells.size() > 3 || holds_fractions(below, 0));
}

bool has_words_above_numbers(const Row& row, Rows below) {
  for (std::size_t column = 0; column < row.fields.size(); ++column) {
    if (!is_missing_value(row[column]) && !is_number(as_number(row[column])) &&
        is_numeric_column(below, column + (usual_width(below) > row.width ? 1 : 0)))
      return true;
  }
  return false;
}

}  // namespace

WideTable::WideTable(Source& source, Reading& reading, Content content,
                     const std::function<bool(std::string_view)>& may_be_data)
    : reading_(reading),
      text_(source, reading),
      sample_(sample_table(text_.head(), reading, content)) {
  warn_of_doubtful_comment(sample_, reading);
  const auto is_certain = [](const Row& row) {
    return name_key(row[0]) == "node" && row.width > 1;
  };
  const auto is_likely = [&](const Row& row, Rows below) {
    const bool has_words = !std::ranges::all_of(row.fields, is_number);
    return row[0].empty() || counts_the_columns(row, below) ||
           has_words_above_numbers(row, below) ||
           (has_words && (find_node_column(row) || !may_be_data(row[0])));
  };
  table_ = find_table(sample_, {is_certain, is_likely}, reading);
  if (table_.data.empty()) reading.fail("there are no rows");
  Row& header = table_.header;
  // R leaves out the name of the rows' names.
  if (!header.fields.empty() && header.width + 1 == usual_width(table_.data) &&
      header.width + 1 == table_.data[0].width) {
    header.fields.insert(header.fields.begin(), "");
    ++header.width;
  }
  table_.most_fields = header.fields.size();
  for (const Row& row : header.fields.empty() ? table_.data : Rows()) {
    if (row.width == table_.data[0].width)
      table_.most_fields = std::max(table_.most_fields, row.fields.size());
  }
  table_.least_fields = table_.most_fields;
  table_.short_row_remedy = "each row needs a cell for each column";
  std::vector<std::string_view> all;
  for (const Row& row : table_.data) all.insert(all.end(), row.fields.begin(), row.fields.end());
  decimal_ = reading.options().decimal.value_or(infer_decimal(all));
  if (sample_.dialect.delimiter != ' ')
    reading.note("fields separated by {}", describe_dialect(sample_.dialect));
  if (decimal_ == ',') reading.note("decimal commas");
}

std::vector<std::string_view> WideTable::cells(std::size_t column) const {
  std::vector<std::string_view> values = column_values(table_.data, column);
  std::erase_if(values, is_missing_value);
  return values;
}

bool WideTable::holds_numbers(std::size_t column) const {
  const std::vector<std::string_view> values = cells(column);
  const auto words = static_cast<std::size_t>(std::ranges::count_if(
      values, [](std::string_view cell) { return !is_number(as_number(cell)); }));
  // One bad cell is an error, and makes no category.
  return 10 * words <= values.size() || (words == 1 && values.size() > 2);
}

bool WideTable::has_index() const {
  return !table_.header.fields.empty() && width() > 1 &&
         is_one_of(name_key(table_.header[0]), {"", "unnamed0"}) && counts_up(cells(0));
}

std::string WideTable::name_of(std::size_t column) const {
  const std::string_view name = table_.header[column];
  return name.empty() ? fmt::format("column {}", column + 1) : std::string(name);
}

float WideTable::number_in(std::string_view cell, std::size_t column, std::uint64_t line) const {
  std::optional<double> value = parse_real(cell, decimal_);
  if (!value && is_missing_value(cell)) return std::numeric_limits<float>::quiet_NaN();
  if (!value) value = parse_real(as_number(cell));
  if (!value || std::abs(*value) > std::numeric_limits<float>::max()) {
    reading_.fail_at(line, "{} in {} is {}", excerpt(cell), describe_column(column, table_),
                     value ? "infinite, or beyond 3e38" : "not a number, as the others there are");
  }
  return static_cast<float>(*value);
}

void WideTable::read(const std::vector<CellKind>& kinds,
                     const std::function<void(const WideRows&)>& take) {
  RowChunks chunks(text_, table_.dialect);
  const auto parse = [&](WideRows& rows) {
    rows.lines.clear();
    rows.numbers.clear();
    rows.texts.clear();
    RowSplitter row(rows.chunk.text, rows.chunk.first_line, table_.dialect);
    while (row.next()) {
      if (!is_data_row(row, table_, reading_)) continue;
      rows.lines.push_back(row.line());
      for (std::size_t column = 0; column < kinds.size(); ++column) {
        if (kinds[column] == CellKind::text) rows.texts.push_back(row.field(column));
        if (kinds[column] == CellKind::number)
          rows.numbers.push_back(number_in(row.field(column), column, row.line()));
      }
    }
    row.report_fault(reading_);
  };
  run_pipeline<WideRows>([&](WideRows& rows) { return chunks.next(rows.chunk); }, parse, take);
}

void parse_wide_file(const std::string& path, Reading& reading, const ContentParser& parse) {
  reading.take_arrays();
  parse_path(path, reading, [&](Source& content, Reading& own) {
    if (own.is_part()) own.fail("this table cannot be in parts: join them into one file");
    parse(content, own);
  });
}

}  // namespace pottsbp::io
