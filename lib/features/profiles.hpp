// A node's profile is its own features, plus those of the nodes around it as far as the edges
// deserve trust.
#pragma once

#include <cstdint>

#include "features/embedding.hpp"

namespace pottsbp {

struct Likeness {
  // In nats: that neighbours have more similar features than any two nodes. It is 0 within chance.
  double evidence = 0;
  // From 0 to 1: what the nodes of each further step count, for those of the one before.
  double step_weight = 0;
};

Likeness measure_likeness(const GraphWalk& walk, const Tall& points, std::uint64_t seed);

struct Profiles {
  Tall points;
  Trust trust;
};

Profiles make_profiles(const GraphWalk& walk, const Tall& points, double step_weight,
                       std::uint64_t seed);

}  // namespace pottsbp
