// Kernels for features and known labels. Like kernel.hpp, it holds no library code.
#pragma once

#include <cstddef>
#include <cstdint>

namespace pottsbp::kernel {

inline constexpr std::size_t point_width = 32;
inline constexpr std::size_t most_cell_points = 256;
inline constexpr std::size_t most_nearest = 32;
// Arrays are read and written in whole multiples of this many floats.
inline constexpr std::size_t point_padding = 16;

struct PointTable {
  // Both replace each value. Those of the first are at most 0, and those of the second above it.
  void (*exponentials)(float* values, std::size_t count);
  void (*logarithms)(float* values, std::size_t count);
  float (*squared_distance)(const float* one, const float* other, std::size_t count);
  // For each of `count` points of point_width floats, the indices of the `k` nearest of them, with
  // itself. Distances that differ by less than 1 in 30,000 count as equal.
  void (*nearest_in_cell)(const float* points, std::size_t count, std::size_t k,
                          std::uint8_t* nearest);
};

extern const PointTable sse2_points;
extern const PointTable avx2_points;
extern const PointTable avx512_points;
extern const PointTable neon_points;

}  // namespace pottsbp::kernel
