#pragma once

#include "search/verdict.hpp"

namespace pottsbp {

// Solves on the paper's schedule, from noise or from the caller's start. That schedule learns
// nothing, so sweeps first find whatever the caller left open.
Finding follow_paper(const Instance& instance);

}  // namespace pottsbp
