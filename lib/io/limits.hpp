#pragma once

#include <cstddef>
#include <cstdint>

// docs/formats.md states these.

namespace pottsbp::io {

inline constexpr std::uint64_t max_nodes = (std::uint64_t{1} << 31) - 1;
inline constexpr std::uint64_t max_edges = std::uint64_t{1} << 40;
// Nodes that a count declares beyond what the edges could touch: a few bytes would claim gigabytes.
inline constexpr std::uint64_t max_unmentioned_nodes = 20'000'000;
inline constexpr std::size_t max_line_bytes = std::size_t{128} << 20;
// The layout of a table is inferred from no more than this, and the line that passes it.
inline constexpr std::size_t max_head_bytes = std::size_t{16} << 20;
inline constexpr std::size_t max_field_bytes = std::size_t{1} << 20;
inline constexpr std::size_t max_columns = std::size_t{1} << 16;
inline constexpr std::size_t max_nesting = 256;
inline constexpr int max_containers = 4;

}  // namespace pottsbp::io
