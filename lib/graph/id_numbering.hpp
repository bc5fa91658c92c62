#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <span>
#include <stop_token>
#include <vector>

#include "pottsbp/graph.hpp"

namespace pottsbp {

using IdPair = std::array<std::uint64_t, 2>;

// Returns the distinct ids of the edges' ends in ascending order, and sets each edge to the ranks
// of its ids. `ids_of` gives those of the edge at an index, and may read that edge. Throws
// InputError if there are more ids than a graph can have nodes.
std::vector<std::uint64_t> number_ids(std::span<Edge> edges,
                                      const std::function<IdPair(std::size_t)>& ids_of,
                                      const std::stop_token& stop);

}  // namespace pottsbp
