#pragma once

#include <span>

#include "classify/known.hpp"
#include "walk/walk.hpp"

namespace pottsbp {

// Poisson learning (Calder, Cook, Thorpe and Slepčev 2020): each known node is a source of its
// class and a sink of the others. Returns each node's potentials, scaled to length 1. They are 0
// where no known node can reach. `components` has a number below the node count for each node.
Tall diffuse(const GraphWalk& walk, const Labels& components, std::span<const Source> sources,
             std::uint32_t classes);

}  // namespace pottsbp
