// The evidence tiles a smooth graph, such as one of nearest neighbours, since every patch of it is
// denser inside than outside. Two signs tell such tiles from real blocks.
#pragma once

#include <cstdint>
#include <optional>

#include "hierarchy/partition.hpp"

namespace pottsbp {

// How much the edges between groups come in bundles, in nats an edge. It is 0 where they spread as
// the groups' numbers of such edges predict, and 1 to 3 where each group borders on a few others.
double bundling(const Level& groups);

// How many triangles an edge between groups closes, over those of an edge inside one.
double border_closure(const Network& network, const Labels& labels, std::uint64_t seed);

// The height down to which tiles should join. Empty when the groups are blocks.
std::optional<double> tile_height(const Partition& partition, std::uint64_t seed);

}  // namespace pottsbp
