// Doubts about an edge list that its first rows raise.

#include <algorithm>
#include <vector>

#include "io/table/list_layout.hpp"
#include "io/table/plausibility.hpp"
#include "io/table/review.hpp"
#include "io/text.hpp"
#include "io/weights.hpp"

namespace pottsbp::io {
namespace {

// In `A,B,C,...` the first two are no pair of ends.
bool is_alphabet(const Row& header) {
  return std::ranges::any_of(header.fields,
                             [](const std::string& name) { return name_key(name) == "c"; });
}

// Whether the nodes are mostly zeros, ones and fractions, as the cells of a matrix are.
bool ends_hold_cells(const EdgeLayout& layout) {
  constexpr std::size_t least_rows = 4;
  const auto is_cell = [](std::string_view text) {
    return is_fraction(text) || parse_real(text) == 0.0 || parse_real(text) == 1.0;
  };
  const std::size_t cells = count_rows(layout.rows, [&](const Row& row) {
    return is_cell(row[layout.ends.first]) && is_cell(row[layout.ends.second]);
  });
  return layout.rows.size() >= least_rows && 4 * cells >= 3 * layout.rows.size();
}

bool warn_of_unused_numbers(const EdgeLayout& layout, Reading& reading) {
  constexpr std::size_t least_unused = 3;
  const std::size_t width = usual_width(layout.rows);
  std::size_t unused = 0;
  for (std::size_t column = 0; column < width; ++column) {
    unused += !layout.uses(column) && is_numeric_column(layout.rows, column) ? 1 : 0;
  }
  const bool wide = unused >= least_unused && 2 * unused > width;
  if (!wide && (width <= least_unused || !ends_hold_cells(layout))) return false;
  const std::string cause =
      wide ? fmt::format("{} of the {} columns hold numbers and are not used", unused, width)
           : "the nodes look like the cells of a matrix";
  reading.warn(
      "{}: give --format adjacency-matrix for a matrix, --format adjacency-list for rows of "
      "neighbours, or {} for an edge list",
      cause, flags_for(layout.ends));
  return true;
}

// No edge list has several columns of numbers that are named after its nodes.
void refuse_matrix_with_other_columns(const EdgeLayout& layout, const Reading& reading) {
  constexpr std::size_t least_nodes = 3;
  const bool headed = !layout.table.header.fields.empty();
  const Row& top = headed ? layout.table.header : layout.rows.front();
  const Rows below = Rows(layout.rows).subspan(headed ? 0 : 1);
  const std::vector<std::string_view> nodes = column_values(below, layout.ends.first);
  std::size_t node_columns = 0;
  std::optional<std::string_view> other;
  for (std::size_t column = layout.ends.first + 1; column < top.fields.size(); ++column) {
    const bool is_node = !is_number(top[column]) && std::ranges::count(nodes, top[column]) == 1 &&
                         is_numeric_column(below, column);
    node_columns += is_node ? 1 : 0;
    if (!is_node && !other) other = top[column];
  }
  if (node_columns < least_nodes || !other) return;
  reading.fail_at(top.line,
                  "this is an adjacency matrix with other columns, such as {}: remove those ({} "
                  "reads it as an edge list)",
                  excerpt(*other), flags_for(layout.ends));
}

std::uint64_t largest_in(Rows rows, std::size_t column) {
  std::uint64_t largest = 0;
  for (const Row& row : rows) largest = std::max(largest, parse_count(row[column]).value_or(0));
  return largest;
}

// As in `Ann Lee Bob Ray`.
void warn_of_split_names(const EdgeLayout& layout, Reading& reading) {
  if (usual_width(layout.rows) < 4 || !share_words(layout.rows, 0, 2) ||
      !share_words(layout.rows, 1, 3))
    return;
  reading.warn(
      "names may have two words each, of which only one is used: if so, put each name in one field "
      "({} confirms this reading)",
      flags_for(layout.ends));
}

// Whether most cells of a column are lists of the names in another.
bool lists_nodes(Rows rows, ColumnPair columns, char separator) {
  const ListLayout layout{
      .dialect = {}, .list_column = 0, .separator = separator, .bracketed = true};
  const std::vector<std::string_view> nodes = column_values(rows, columns.first);
  if (std::ranges::any_of(nodes, [&](std::string_view node) {
        return contains(node, {&separator, 1});
      }))
    return false;
  std::vector<std::string_view> all;
  std::vector<std::string_view> items;
  for (const std::string_view cell : column_values(rows, columns.second)) {
    layout.find_neighbors({&cell, 1}, items);
    if (items.size() > 1 && !is_number(cell)) all.insert(all.end(), items.begin(), items.end());
  }
  return all.size() >= rows.size() && kinship(nodes, all) >= clear_kinship;
}

void warn_of_lists(const EdgeLayout& layout, Reading& reading) {
  for (std::size_t column = 0; column < std::min(usual_width(layout.rows), columns_tried);
       ++column) {
    const ColumnPair columns{column == layout.ends.first ? layout.ends.second : layout.ends.first,
                             column};
    if (!layout.uses(column) && kinship(layout.rows, layout.ends.first, layout.ends.second) > 0)
      continue;
    for (const char separator : {',', ';', '|'}) {
      if (!lists_nodes(layout.rows, columns, separator)) continue;
      return reading.warn(
          "{} holds lists of nodes: if they are neighbours, give --format adjacency-list {}",
          describe_column(column, layout.table), flags_for(columns));
    }
  }
}

// A first column that counts the rows is no end, if a column that is not used shares names with the
// second.
bool warn_of_row_counter(const EdgeLayout& layout, Reading& reading) {
  constexpr std::size_t least_rows = 10;
  if (layout.rows.size() < least_rows || layout.ends.first != 0 ||
      !counts_up(column_values(layout.rows, 0)))
    return false;
  for (std::size_t column = layout.ends.second + 1;
       column < std::min(usual_width(layout.rows), columns_tried); ++column) {
    if (layout.uses(column) ||
        kinship(layout.rows, layout.ends.second, column) <=
            std::max(kinship(layout.rows, 0, layout.ends.second), clear_kinship))
      continue;
    reading.warn("column 1 only counts the rows: if it holds no nodes, give {}",
                 flags_for({layout.ends.second, column}));
    return true;
  }
  return false;
}

}  // namespace

std::string flags_for(ColumnPair ends) {
  return fmt::format("--source-column {} --target-column {}", ends.first + 1, ends.second + 1);
}

bool ends_are_named(const EdgeLayout& layout, const Reading& reading) {
  const Row& header = layout.table.header;
  return !reading.options().source_column.empty() || layout.own_form ||
         layout.ends.first == layout.ends.second || find_named_ends(header) ||
         (find_paired_ends(header) && !has_made_up_names(layout) && !is_alphabet(header)) ||
         (is_node_word(header[layout.ends.first]) && is_node_word(header[layout.ends.second]));
}

// A weighted tree can look the same, but its weights rarely range as its nodes do.
bool may_start_with_keys(const EdgeLayout& layout) {
  constexpr std::size_t least_rows = 10;
  const Rows rows = layout.rows;
  return rows.size() >= least_rows && layout.ends.first == 0 && holds_whole_numbers(rows, 1) &&
         holds_whole_numbers(rows, 2) && !has_times(rows, 2) &&
         largest_in(rows, 2) >= largest_in(rows, 1) / 2 &&
         count_distinct(rows, 2) >= count_distinct(rows, 1) / 2;
}

void warn_of_keys(Reading& reading) {
  reading.warn("column 1 may hold row numbers, keys or times: if so, give {}", flags_for({1, 2}));
}

void review_columns(const EdgeLayout& layout, Reading& reading) {
  review_partitions(layout, reading);
  if (layout.rows.empty() || !reading.options().source_column.empty() || layout.has_earlier_ends)
    return;
  warn_of_lists(layout, reading);
  if (ends_are_named(layout, reading)) return;
  refuse_matrix_with_other_columns(layout, reading);
  warn_of_split_names(layout, reading);
  if (!warn_of_row_counter(layout, reading) && !warn_of_unused_numbers(layout, reading) &&
      counts_up(column_values(layout.rows, 0)) && may_start_with_keys(layout))
    warn_of_keys(reading);
}

}  // namespace pottsbp::io
