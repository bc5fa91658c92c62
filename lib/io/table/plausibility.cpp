#include "io/table/plausibility.hpp"

#include <algorithm>
#include <cmath>
#include <set>
#include <unordered_set>
#include <utility>
#include <vector>

#include "io/text.hpp"
#include "io/weights.hpp"

namespace pottsbp::io {

double kinship(Cells some, Cells others) {
  const std::unordered_set<std::string_view> first(some.begin(), some.end());
  const std::unordered_set<std::string_view> second(others.begin(), others.end());
  const auto shared =
      std::ranges::count_if(first, [&](auto name) { return second.contains(name); });
  if (shared == 0) return 0;
  return static_cast<double>(shared) / static_cast<double>(std::min(first.size(), second.size()));
}

double kinship(Rows rows, std::size_t one, std::size_t other) {
  return kinship(column_values(rows, one), column_values(rows, other));
}

double kinship_of_shapes(Rows rows, std::size_t one, std::size_t other) {
  std::vector<Row> shapes;
  for (const Row& row : rows)
    shapes.push_back({.fields = {shape_of(row[one]), shape_of(row[other])}});
  return kinship(shapes, 0, 1);
}

bool share_words(Rows rows, std::size_t one, std::size_t other) {
  constexpr std::size_t least_names = 5;  // Fewer are categories, such as "yes" and "no".
  return !is_numeric_column(rows, one) && !is_numeric_column(rows, other) &&
         count_distinct(rows, one) + count_distinct(rows, other) >= least_names &&
         kinship(rows, one, other) >= clear_kinship;
}

std::size_t count_distinct(Cells cells) {
  return std::unordered_set<std::string_view>(cells.begin(), cells.end()).size();
}

std::size_t count_distinct(Rows rows, std::size_t column) {
  return count_distinct(column_values(rows, column));
}

std::size_t count_distinct_pairs(Rows rows, std::size_t one, std::size_t other) {
  std::set<std::pair<std::string_view, std::string_view>> pairs;
  for (const Row& row : rows) {
    if (row[one] != row[other]) pairs.emplace(row[one], row[other]);
  }
  return pairs.size();
}

bool holds_whole_numbers(Rows rows, std::size_t column) {
  return !rows.empty() && std::ranges::all_of(rows, [&](const Row& row) {
    return parse_count(row[column]).has_value();
  });
}

bool is_fraction(std::string_view cell) {
  const std::optional<double> value = parse_real(cell);
  return value && std::isfinite(*value) && *value != std::trunc(*value);
}

bool holds_fractions(Rows rows, std::size_t column) {
  return std::ranges::any_of(column_values(rows, column), is_fraction);
}

bool counts_up(Cells cells) {
  if (cells.empty()) return false;
  std::uint64_t next = cells[0] == "0" ? 0 : 1;
  return std::ranges::all_of(cells, [&](auto cell) { return parse_count(cell) == next++; });
}

}  // namespace pottsbp::io
