#pragma once

#include "solver/run.hpp"

namespace pottsbp {

// The model expects many edges between two hubs, but a pair holds only one. So hubs seem to avoid
// each other, and groups that keep them apart gain evidence in a graph that has none. This is about
// how much a solution gains in that way. It is 0 unless some degree is far above √edges.
double evidence_from_hubs(const Instance& instance, const Solution& solution);

}  // namespace pottsbp
