#pragma once

#include "machine/workers.hpp"
#include "track/stored.hpp"

namespace pottsbp::track {

// With the figures of the whole graph, but no times. Call it inside workers.execute().
Result result_of(Workers& workers, Stored stored);

}  // namespace pottsbp::track
