#pragma once

#include <cstdint>

#include "hierarchy/partition.hpp"

namespace pottsbp {

// How far the graph is from a block model with these groups, from 0 up to 1. BP takes a node's
// edges for independent witnesses. They are not where neighbours know each other more often than
// the groups explain, or where nodes differ more than by chance in their shares of edges inside.
// This is the larger of the two shares that the model leaves unexplained, from samples.
double misfit(const Partition& partition, std::uint64_t seed);

}  // namespace pottsbp
