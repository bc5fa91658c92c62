#pragma once

#include "machine/workers.hpp"
#include "pottsbp/result.hpp"

namespace pottsbp {

// Lets the communities of the edges alone compete with those that edges and features show together.
// Call it inside workers.execute().
Result detect_with_features(Workers& workers, const Graph& graph, const Options& options);

}  // namespace pottsbp
