#pragma once

#include <cstddef>
#include <span>
#include <string_view>

#include "io/table/sample.hpp"

// How much one reading of a table looks like a graph. The ends of a graph's edges draw on one set
// of names, which columns of weights, counts or half names do not.

namespace pottsbp::io {

using Cells = std::span<const std::string_view>;

// Columns are taken for two ends from this kinship on.
inline constexpr double clear_kinship = 0.3;

// Of the side that has fewer distinct values, the share that the other side has too.
double kinship(Cells some, Cells others);
double kinship(Rows rows, std::size_t one, std::size_t other);

// The first rows of a large graph may repeat no name, but they repeat the names' shapes.
double kinship_of_shapes(Rows rows, std::size_t one, std::size_t other);

// Whether two columns of words share names. Numbers would by chance.
bool share_words(Rows rows, std::size_t one, std::size_t other);

std::size_t count_distinct(Cells cells);
std::size_t count_distinct(Rows rows, std::size_t column);
// The ordered pairs of different values in two columns.
std::size_t count_distinct_pairs(Rows rows, std::size_t one, std::size_t other);
bool holds_whole_numbers(Rows rows, std::size_t column);
// A number such as 0.5, which is hardly a name.
bool is_fraction(std::string_view cell);
bool holds_fractions(Rows rows, std::size_t column);
// Whether the cells are 0, 1, 2, ... or 1, 2, 3, ...
bool counts_up(Cells cells);

}  // namespace pottsbp::io
