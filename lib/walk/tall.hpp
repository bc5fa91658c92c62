#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstddef>
#include <span>
#include <stop_token>
#include <vector>

#include "machine/parallel.hpp"
#include "pottsbp/graph.hpp"

namespace pottsbp {

// A matrix with a short row for each node, padded to a width that the kernels take.
class Tall {
 public:
  static std::size_t width_for(std::size_t columns) {
    return columns <= 16 ? std::max<std::size_t>(4, std::bit_ceil(columns))
                         : (columns + 15) / 16 * 16;
  }

  Tall() = default;
  // For a caller that writes every value, and 0 in the padding.
  Tall(std::size_t rows, std::size_t columns)
      : width_(width_for(columns)), values_(rows * width_) {}
  static Tall zeros(std::size_t rows, std::size_t columns) {
    Tall tall(rows, columns);
    write_in_blocks<float>(tall.values_.size(), [&](std::size_t begin, std::size_t end) {
      std::fill(tall.values_.data() + begin, tall.values_.data() + end, 0.F);
    });
    return tall;
  }

  [[nodiscard]] std::size_t rows() const { return values_.size() / width_; }
  [[nodiscard]] std::size_t width() const { return width_; }
  float* operator[](std::size_t row) { return values_.data() + row * width_; }
  const float* operator[](std::size_t row) const { return values_.data() + row * width_; }

 private:
  std::size_t width_ = 4;
  Buffer<float> values_;
};

// Rows that are handled together, to stay in cache between the steps of one pass.
inline constexpr NodeId strip_rows = 256;

// Calls body(first, last, sums) for strips of the rows, in tasks that begin at `first_rows`.
// Returns the totals of what it adds to the `count` sums, which no thread count changes.
template <typename Body>
std::vector<double> sum_over_strips(const std::vector<NodeId>& first_rows, std::size_t count,
                                    const std::stop_token& stop, const Body& body) {
  std::vector<std::vector<double>> parts(first_rows.size() - 1);
  run_tasks(parts.size(), stop, [&](std::size_t task) {
    parts[task].resize(count);
    Buffer<float> sums(count);
    for (NodeId first = first_rows[task], last = 0; first < first_rows[task + 1]; first = last) {
      last = first + std::min(strip_rows, first_rows[task + 1] - first);
      std::fill(sums.begin(), sums.end(), 0.F);
      body(first, last, sums.data());
      for (std::size_t at = 0; at < count; ++at) parts[task][at] += sums[at];
    }
  });
  std::vector<double> totals(count);
  for_each_index(count, 64, stop, [&](std::size_t at) {
    for (const std::vector<double>& part : parts) totals[at] += part[at];
  });
  return totals;
}

// The first rows of tasks, where all rows take equally long.
inline std::vector<NodeId> even_tasks(std::size_t rows) {
  const std::size_t size = std::max<std::size_t>(strip_rows, rows / 256);
  std::vector<NodeId> first;
  for (std::size_t row = 0; row < rows; row += size) first.push_back(static_cast<NodeId>(row));
  first.push_back(static_cast<NodeId>(rows));
  return first;
}

inline float dot_product(const float* one, const float* other, std::size_t width) {
  std::array<float, 4> sums{};
  for (std::size_t at = 0; at < width; at += 4) {
    for (std::size_t lane = 0; lane < 4; ++lane) sums[lane] += one[at + lane] * other[at + lane];
  }
  return (sums[0] + sums[1]) + (sums[2] + sums[3]);
}

// Returns whether it has any length.
inline bool scale_to_unit(float* row, std::size_t width) {
  const float squares = dot_product(row, row, width);
  const float factor = squares > 1e-36F ? 1 / std::sqrt(squares) : 0;
  for (float& value : std::span(row, width)) value *= factor;
  return factor > 0;
}

// to += factor · row
inline void add_scaled(float* __restrict to, float factor, const float* __restrict row,
                       std::size_t width) {
  for (std::size_t at = 0; at < width; ++at) to[at] += factor * row[at];
}

}  // namespace pottsbp
