#pragma once

#include <cstdint>
#include <stop_token>

#include "model/network.hpp"

namespace pottsbp {

// Whether few edges lie on short cycles, and none in a dense spot. BP is then close to exact, and
// there are no small dense groups for a multilevel start to find.
bool locally_tree_like(const Network& network, std::uint64_t seed, const std::stop_token& stop);

}  // namespace pottsbp
