#pragma once

#include <cstdint>

#include "features/embedding.hpp"

namespace pottsbp {

// A graph of similar points, in O(n log n) time. They are halved along their main direction until
// small cells are left, and each is tied to its nearest in its cell. That is done a few times.
Graph cell_graph(const GraphWalk& walk, const Tall& points, std::uint64_t seed);

}  // namespace pottsbp
