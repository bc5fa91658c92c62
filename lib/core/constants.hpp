// Constants that the kernel shares with the layers above it. This header holds no code.
#pragma once

#include <cstdint>

namespace pottsbp {

// Stands for a group where a node or a lane has none.
inline constexpr std::uint32_t no_group = 0xffffffff;

// Bounds on the coupling along an edge, which keep every factor and quotient a normal float.
inline constexpr float max_coupling = 25;
inline constexpr float min_coupling = -13;

// The kernel may read so many weights past the last.
inline constexpr std::uint32_t weight_padding = 32;

// The couplings of a group with a density of its own. An edge of weight w != 0 whose ends are both
// in the group couples them by intercept + slope·w, and any pair in it by -repulsion·θ_i·θ_j.
// Without weights the slope is 0.
struct GroupCouplings {
  float intercept = 0;
  float slope = 0;
  float repulsion = 0;
};

}  // namespace pottsbp
