#include "io/table/header.hpp"

#include <algorithm>

#include "io/limits.hpp"
#include "io/text.hpp"
#include "io/weights.hpp"

namespace pottsbp::io {
namespace {

bool has_given_name(const Row& row, const ReadOptions& options) {
  const auto has = [&](const std::string& name) {
    return !name.empty() && !parse_count(name) && find_column_name(name, row);
  };
  return has(options.source_column) || has(options.target_column) || has(options.weight_column) ||
         has(options.label_column);
}

std::size_t first_full_row(Rows rows, std::size_t width) {
  for (std::size_t index = 0; index < std::min(rows.size(), max_title_rows); ++index) {
    if (rows[index].width == width && rows[index].fields.size() >= 2) return index;
  }
  return 0;
}

std::optional<std::size_t> find_certain_header(const Sample& sample, const HeaderRules& rules,
                                               const ReadOptions& options) {
  constexpr std::size_t most_full_title_rows = 4;
  const Rows rows = sample.rows;
  std::size_t full_rows = 0;
  for (std::size_t index = 0; index < std::min(rows.size(), max_title_rows); ++index) {
    const Row& row = rows[index];
    const Rows below = rows.subspan(index + 1);
    const std::size_t width = below.empty() ? row.width : usual_width(below);
    // Between blanks, "Links from A to B" is a title.
    const bool fits = sample.dialect.delimiter != ' ' || row.width <= width;
    const bool may_be_data = index > 0 && (recurs(row[0], row, rows) || recurs(row[1], row, rows));
    if (fits && !may_be_data && (rules.is_certain(row) || has_given_name(row, options)))
      return index;
    const bool is_full = row.fields.size() == width;
    if (is_full && (is_number(row[0]) || ++full_rows > most_full_title_rows)) break;
  }
  return std::nullopt;
}

std::optional<std::size_t> find_header(const Sample& sample, const HeaderRules& rules,
                                       const ReadOptions& options) {
  const Rows rows = sample.rows;
  if (rows.empty() || options.header == false) return std::nullopt;
  if (const auto certain = find_certain_header(sample, rules, options)) return certain;
  const std::size_t full = first_full_row(rows, usual_width(rows));
  // R leaves out the name of the first column, and a title may have as many words as a row.
  for (const std::size_t index : {full, full - 1}) {
    if (index >= rows.size() || rows[index].width + 1 < rows[full].width) continue;
    if (rows[index].fields.size() < 2 || rows[index].width > rows[full].width) continue;
    if (rules.is_likely(rows[index], rows.subspan(index + 1))) return index;
  }
  if (rows.size() > full + 2 && !is_number(rows[full][0]) &&
      !recurs(rows[full][0], rows[full], rows) && find_paired_ends(rows[full + 1]) &&
      is_numeric_column(rows.subspan(full + 2), 0)) {
    return full + 1;
  }
  return options.header ? std::optional(full) : std::nullopt;
}

// Words above rows of numbers are a title even when no header follows.
std::size_t count_bare_title_rows(Rows rows) {
  const std::size_t full = first_full_row(rows, usual_width(rows));
  const bool words = std::none_of(rows.begin(), rows.begin() + static_cast<std::ptrdiff_t>(full),
                                  [](const Row& row) { return is_number(row[0]); });
  return words && is_numeric_column(rows.subspan(full), 0) ? full : 0;
}

// The dashes that databases and people put below a header.
bool is_rule(const Row& row) {
  const auto is_dashes = [](std::string_view cell) {
    return !cell.empty() && cell.find_first_not_of('-') == std::string_view::npos;
  };
  return is_dashes(row[0]) && is_dashes(row[1]) && (row[0] == row[1] || row[0].size() > 3);
}

bool has_row_numbers(Rows data) {
  std::optional<std::uint64_t> previous;
  return std::all_of(data.begin(), data.end(), [&](const Row& row) {
    const std::optional<std::uint64_t> number = parse_count(row[0]);
    return std::exchange(previous, number) < number;
  });
}

void bound_fields(Table& table) {
  const std::size_t width = usual_width(table.data);
  Row& header = table.header;
  if (header.width + 1 == width && width > 2 && has_row_numbers(table.data)) {
    header.fields.insert(header.fields.begin(), "");
    ++header.width;
  }
  const std::size_t full_width = header.fields.empty() ? width : header.width;
  table.most_fields = std::max<std::size_t>(2, header.fields.size());
  for (const Row& row : table.data) {
    if (row.width == full_width) table.most_fields = std::max(table.most_fields, row.fields.size());
  }
  // Blanks cannot mark an empty cell, so there a short row has lost its columns' places.
  table.least_fields = table.dialect.delimiter == ' ' ? table.most_fields : 2;
}

}  // namespace

Table find_table(const Sample& sample, const HeaderRules& rules, Reading& reading) {
  const Rows rows = sample.rows;
  const std::optional<std::size_t> header = find_header(sample, rules, reading.options());
  const std::size_t title_rows = header ? *header : count_bare_title_rows(rows);
  Table table{sample.dialect, header ? rows[*header] : Row{},
              rows.subspan(title_rows + (header ? 1 : 0))};
  if (header) {
    table.first_line = table.header.line + 1;
    reading.note("header on line {}", table.header.line);
    if (!table.data.empty() && is_rule(table.data.front())) {
      table.first_line = table.data.front().line + 1;
      table.data = table.data.subspan(1);
    }
  } else if (!rows.empty()) {
    table.first_line = rows[title_rows].line;
  }
  if (title_rows > 0) reading.note("title above line {} skipped", rows[title_rows].line);
  bound_fields(table);
  return table;
}

std::optional<std::size_t> find_column_name(std::string_view name, const Row& header) {
  const std::string wanted = lowercase(trim(name));
  for (std::size_t column = 0; column < header.fields.size(); ++column) {
    if (lowercase(trim(header[column])) == wanted) return column;
  }
  return std::nullopt;
}

std::optional<std::size_t> find_given_column(const std::string& value, std::string_view flag,
                                             const Table& table, const Reading& reading) {
  if (value.empty()) return std::nullopt;
  if (const auto named = find_column_name(value, table.header)) return named;
  const std::uint64_t number = parse_count(value).value_or(0);
  if (number >= 1 && number <= table.most_fields) return number - 1;
  std::string names;
  for (const std::string& name : table.header.fields) {
    if (names.size() < 400) names += (names.empty() ? ": " : ", ") + excerpt(name);
  }
  reading.fail("{} {} is none of the columns, which are 1 to {}{}", flag, excerpt(value),
               table.most_fields, names);
}

std::string describe_column(std::size_t column, const Table& table) {
  const std::string_view name = table.header[column];
  return fmt::format("column {}{}", column + 1, name.empty() ? "" : " (" + excerpt(name) + ")");
}

bool is_data_row(const RowSplitter& row, const Table& table, const Reading& reading) {
  if (row.line() < table.first_line) return false;
  const auto fields = row.fields();
  const std::vector<std::string>& header = table.header.fields;
  // Files that were joined repeat their header.
  if (std::equal(fields.begin(), fields.end(), header.begin(), header.end())) return false;
  if (row.width() < table.least_fields || fields.size() > table.most_fields) {
    const bool few = row.width() < table.least_fields;
    const std::size_t found = few ? row.width() : fields.size();
    reading.fail_at(row.line(),
                    "the row that starts with {} has {}, expected {} separated by {} "
                    "({})",
                    excerpt(fields[0]), counted(found, "field"),
                    few ? table.least_fields : table.most_fields, describe_dialect(table.dialect),
                    few ? table.short_row_remedy : table.long_row_remedy);
  }
  return true;
}

}  // namespace pottsbp::io
