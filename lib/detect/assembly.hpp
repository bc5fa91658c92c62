#pragma once

#include "detect/choice.hpp"
#include "pottsbp/result.hpp"

namespace pottsbp {

// All of a result for a whole graph, but its time.
Result assemble(const Instance& instance, const Graph& graph, const Options& options,
                Choice choice);

// Adds warnings on what may have hidden the structure. `graph` is the caller's own, since a
// reordered copy does not know of merged repeats.
void explain_no_structure(const Graph& graph, const std::stop_token& stop, Result& result);

}  // namespace pottsbp
