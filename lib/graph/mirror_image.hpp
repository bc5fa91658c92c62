#pragma once

#include <algorithm>
#include <cmath>

namespace pottsbp {

// Whether two cells of a matrix that mirror each other hold one weight. Arithmetic and printing
// round the two halves of a symmetric matrix differently.
inline bool same_weight(double one, double other) {
  return std::abs(one - other) <= 1e-5 * std::max(std::abs(one), std::abs(other));
}

}  // namespace pottsbp
