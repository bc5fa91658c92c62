#pragma once

#include <optional>
#include <string_view>

#include "io/reading.hpp"

// The two sides of a bipartite table may use the same names, so each gets a prefix.

namespace pottsbp::io {

inline constexpr std::string_view left_prefix = "left_";
inline constexpr std::string_view right_prefix = "right_";
// Matrix Market's.
inline constexpr std::string_view row_prefix = "row_";
inline constexpr std::string_view column_prefix = "column_";

struct SidedName {
  std::string_view side;  // "left" for a source or a row, and "right" for a target or a column.
  std::string_view original_id;
};

// Empty for a name without one of these prefixes.
std::optional<SidedName> split_side(std::string_view name);
// Whether all names have one. The second throws OptionError if not.
bool has_sides(const NodeNames& names);
void require_sides(const NodeNames& names);

inline void note_two_sides(Reading& reading) {
  reading.note("bipartite: the two sides are named {}ID and {}ID", left_prefix, right_prefix);
}

inline void refuse_bipartite(const Reading& reading, std::string_view format) {
  if (reading.options().bipartite)
    reading.fail("--bipartite is for tables and matrices, and does not apply to {}", format);
}

}  // namespace pottsbp::io
