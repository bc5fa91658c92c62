#pragma once

#include <cmath>
#include <cstdint>

namespace pottsbp {

// The masses of a level, whose sum is below 2^61, as local moving keeps them. 32 bits take half the
// cache, and are exact enough for choosing between groups unless the nodes are very many.
template <typename Mass>
struct MovingMasses {
  static constexpr int dropped_bits = sizeof(Mass) == 4 ? 30 : 0;

  static Mass of(std::int64_t mass) { return static_cast<Mass>(mass >> dropped_bits); }
  // What two nodes lose by sharing a group, for each unit of the one mass times the other.
  static double penalty(double resolution, double units_per_mass) {
    return resolution * std::pow(std::ldexp(1 / units_per_mass, dropped_bits), 2);
  }
};

// Calls body(Mass{}) with the narrowest type in which a node of mean mass has 256 units or more.
template <typename Body>
auto with_mass_type(std::uint64_t nodes, const Body& body) {
  return nodes <= 1 << 22 ? body(std::int32_t{}) : body(std::int64_t{});
}

}  // namespace pottsbp
