#pragma once

#include "detect/communities.hpp"
#include "hierarchy/levels.hpp"

namespace pottsbp {

// The level that the caller gets, and the hierarchy in which it stands.
struct Choice {
  Grouping shown;
  Levels levels;
};

// Builds the hierarchy around what was found on a whole graph, and takes the natural level or the
// one that the request asks for.
Choice choose_level(const Instance& instance, Finding found);

}  // namespace pottsbp
