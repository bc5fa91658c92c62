#pragma once

#include "pottsbp/result.hpp"
#include "search/verdict.hpp"

namespace pottsbp {

// Turns the solver's groups into numbered communities: the labels, the confidences, the marginals
// and the two counts of `result`.
void write_communities(const Instance& instance, Finding& finding, Result& result);

}  // namespace pottsbp
