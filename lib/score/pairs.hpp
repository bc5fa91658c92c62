#pragma once

#include <cstdint>

namespace pottsbp {

inline std::uint64_t pairs_among(std::uint64_t nodes) { return nodes * (nodes - 1) / 2; }

}  // namespace pottsbp
