#pragma once

#include <cmath>

namespace pottsbp {

// The power of two by which masses that add up to `total` become integers with a sum below 2^61.
inline double fixed_point_units(double total) {
  return std::ldexp(1.0, 60 - std::ilogb(total + 1));
}

}  // namespace pottsbp
