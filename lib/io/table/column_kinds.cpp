// What the values of a column tell, when no header does.

#include <algorithm>
#include <cmath>
#include <numeric>

#include "io/table/edge_layout.hpp"
#include "io/table/plausibility.hpp"
#include "io/text.hpp"
#include "io/weights.hpp"

namespace pottsbp::io {
namespace {

bool is_known_relation(std::string_view word) {
  return is_one_of(word, {"pp", "pd", "pr", "rc", "cr", "gl", "pm", "mp", "activates", "inhibits",
                          "binds", "regulates", "-", "--", "->"}) ||
         word.starts_with("interact") || word.starts_with("controls-");
}

bool is_date_number(std::uint64_t number) {
  const auto is_year = [](std::uint64_t year) { return year >= 1800 && year <= 2100; };
  const std::uint64_t month = number / 100 % 100;
  const std::uint64_t day = number % 100;
  return is_year(number) ||
         (is_year(number / 10000) && month >= 1 && month <= 12 && day >= 1 && day <= 31);
}

// Unix time from 1980 to 2100, in seconds, milliseconds, microseconds or nanoseconds.
bool is_unix_time(std::uint64_t number) {
  constexpr std::uint64_t earliest = 315'000'000;
  constexpr std::uint64_t latest = 4'100'000'000;
  while (number > latest) number /= 1000;
  return number >= earliest;
}

// Whether the second and third columns draw on one set of names, as the ends of edges do.
bool has_nodes_after_first_column(Rows rows) {
  constexpr std::size_t least_rows = 10;
  constexpr double least_shared = 3;
  const std::size_t seconds = count_distinct(rows, 1);
  const std::size_t thirds = count_distinct(rows, 2);
  const double shared = kinship(rows, 1, 2);
  const auto loops = count_rows(rows, [](const Row& row) { return row[1] == row[2]; });
  return rows.size() >= least_rows && shared >= 0.2 &&
         std::round(shared * static_cast<double>(std::min(seconds, thirds))) >= least_shared &&
         4 * thirds >= seconds && 20 * loops <= rows.size();
}

// Python's `(1, 2)` on each line, cut at its comma.
bool is_tuple(const Row& row) {
  const std::string_view first = row[0];
  const std::string_view last = row.fields.back();
  return row.fields.size() > 1 && ((first.starts_with('(') && !contains(first, ")") &&
                                    last.ends_with(')') && !contains(last, "(")) ||
                                   (first.starts_with('[') && !contains(first, "]") &&
                                    last.ends_with(']') && !contains(last, "[")));
}

}  // namespace

bool starts_with_row_numbers(Rows rows) {
  if (!counts_up(column_values(rows, 0)) || !has_nodes_after_first_column(rows)) return false;
  // A weighted path or tree has rising sources too, but many targets, or weights that repeat.
  return !is_numeric_column(rows, 2) || (count_distinct_pairs(rows, 1, 2) == rows.size() &&
                                         5 * count_distinct(rows, 1) <= 2 * rows.size());
}

bool starts_with_times(Rows rows) {
  if (rows.size() < 3 || !is_numeric_column(rows, 1)) return false;
  const Row& first = rows.front();
  if (first[0].size() >= 9 && first[1].size() < 7 && first[2].size() < 7 && has_times(rows, 0)) {
    return first[0].substr(0, 4) == rows.back()[0].substr(0, 4);
  }
  const auto earlier = [](const Row& one, const Row& other) {
    return parse_count(one[0]) < parse_count(other[0]);
  };
  if (!parse_count(first[0]) || !std::is_sorted(rows.begin(), rows.end(), earlier)) return false;
  // Contact sensors count from their own start, in even steps such as 20 seconds.
  std::uint64_t step = 0;
  for (const Row& row : rows) step = std::gcd(step, *parse_count(row[0]) - *parse_count(first[0]));
  const auto is_off_beat = [&](const Row& row) {
    return parse_count(row[1]).value_or(0) % step != *parse_count(first[0]) % step;
  };
  return step >= 5 && count_distinct(rows, 0) >= 5 &&
         std::any_of(rows.begin(), rows.end(), is_off_beat) && has_nodes_after_first_column(rows);
}

bool has_relation_column(Rows rows) {
  const auto has_pair_only = [](const Row& row) { return row.fields.size() == 2; };
  if (std::any_of(rows.begin(), rows.end(), has_pair_only)) return false;
  const std::vector<std::string_view> relations = column_values(rows, 1);
  if (relations.empty() || std::ranges::any_of(relations, is_number)) return false;
  if (kinship(rows, 1, 0) > 0 || kinship(rows, 1, 2) > 0) return false;
  if (std::ranges::all_of(relations, is_known_relation)) return true;
  const bool kindred = kinship(rows, 0, 2) > 0;
  if (!is_numeric_column(rows, 2))
    return kindred || 3 * count_distinct(rows, 1) <= count_distinct(rows, 2);
  return kindred && 10 * count_distinct(rows, 1) <= count_distinct(rows, 2);
}

bool has_times(Rows rows, std::size_t column) {
  std::vector<std::uint64_t> numbers;
  for (const std::string_view value : column_values(rows, column)) {
    const auto whole = parse_count(value.substr(0, value.find('.')));
    if (!whole || contains_any(value, {"e", "E"})) return false;
    numbers.push_back(*whole);
  }
  if (numbers.empty()) return false;
  const auto usually = [&](auto test) {
    return 10 * static_cast<std::size_t>(std::count_if(numbers.begin(), numbers.end(), test)) >=
           9 * numbers.size();
  };
  if (usually(is_unix_time) || usually(is_date_number)) return true;
  // A log that counts time from its own start only ever rises.
  return std::is_sorted(numbers.begin(), numbers.end()) && numbers.back() >= 1000 &&
         count_distinct(rows, column) >= 20;
}

bool holds_tuples(Rows rows) { return !rows.empty() && std::ranges::all_of(rows, is_tuple); }

}  // namespace pottsbp::io
