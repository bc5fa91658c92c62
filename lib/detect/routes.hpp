#pragma once

#include "detect/locality.hpp"

namespace pottsbp {

// With q given, the search is still free, so that q groups can be cut from its tree. It is held to
// q where that would lose: where the groups are faint, or the request fixes more than q.
Answer search_graph(const Search& search, const Resumption& resumption = {});

}  // namespace pottsbp
