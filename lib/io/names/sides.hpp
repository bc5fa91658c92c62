#pragma once

#include <string_view>

#include "io/reading.hpp"

// The two sides of a bipartite table may use the same names, so each gets a prefix.

namespace pottsbp::io {

inline constexpr std::string_view left_prefix = "left_";
inline constexpr std::string_view right_prefix = "right_";

inline void note_two_sides(Reading& reading) {
  reading.note("bipartite: the two sides are named {}ID and {}ID", left_prefix, right_prefix);
}

inline void refuse_bipartite(const Reading& reading, std::string_view format) {
  if (reading.options().bipartite)
    reading.fail("--bipartite is for tables and matrices, and does not apply to {}", format);
}

}  // namespace pottsbp::io
