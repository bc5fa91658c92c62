#pragma once

#include <cmath>
#include <vector>

#include "detect/graphs.hpp"
#include "machine/random.hpp"
#include "pottsbp/features.hpp"

namespace pottsbp::detect_test {

inline float normal_from(Random& random) {
  return static_cast<float>(std::sqrt(-2 * std::log(1 - random.uniform())) *
                            std::cos(6.283185307 * random.uniform()));
}

// Noise of variance 1, and `distance` more in the column of each node's group.
inline std::vector<float> noisy_points(const Partition& groups, std::size_t columns, float distance,
                                       std::uint64_t seed = 1) {
  Random random(seed);
  std::vector<float> values;
  for (const CommunityId group : groups) {
    for (std::size_t column = 0; column < columns; ++column)
      values.push_back(normal_from(random) + (column == group % columns ? distance : 0));
  }
  return values;
}

inline Features noisy_features(const Partition& groups, std::uint32_t columns, float distance) {
  return Features::from_dense(columns, noisy_points(groups, columns, distance));
}

}  // namespace pottsbp::detect_test
