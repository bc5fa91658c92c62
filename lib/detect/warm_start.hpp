#pragma once

#include "detect/choice.hpp"
#include "detect/locality.hpp"

namespace pottsbp {

// Searches the graph, and moves to the level that the request asks for.
//
// A search would polish any start, its own answer too. So a start that could be an answer is first
// compared with a search that does not know it, and stands if they differ as two searches do.
Choice search_and_choose(const Search& search, const Resumption& resumption = {});

}  // namespace pottsbp
