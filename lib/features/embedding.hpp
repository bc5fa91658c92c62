#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "pottsbp/features.hpp"
#include "walk/walk.hpp"

namespace pottsbp {

using kernel::point_width;

// Each node's features along their main directions, as a point of point_width floats. The
// points have a mean of 0, and lengths of about 1. It is empty where no feature tells nodes apart.
std::optional<Tall> embed(const GraphWalk& walk, const Features& features, std::uint64_t seed,
                          std::vector<std::string>& warnings);

// Moves the points to a mean of 0, and scales each to about the length 1.
void normalize_points(const GraphWalk& walk, Tall& points);

// The mean of the products of each two columns, as a square matrix.
std::vector<double> mean_products(const GraphWalk& walk, const Tall& points);

// The point's product with the first rows of `map`, plus its last row.
inline void apply_linear(const Tall& map, const float* point, float* result) {
  for (std::size_t first = 0; first < map.width(); first += 4) {
    std::array<float, 4> even{};
    std::array<float, 4> odd{};
    for (std::size_t column = 0; column < point_width; column += 2) {
      add_scaled(even.data(), point[column], map[column] + first, 4);
      add_scaled(odd.data(), point[column + 1], map[column + 1] + first, 4);
    }
    for (std::size_t at = 0; at < 4; ++at)
      result[first + at] = even[at] + odd[at] + map[point_width][first + at];
  }
}

double trace_of(const std::vector<double>& square);

// Over how many directions the variance of such a matrix is spread.
double directions_of(const std::vector<double>& covariance);

}  // namespace pottsbp
