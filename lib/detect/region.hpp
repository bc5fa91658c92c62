#pragma once

#include "detect/locality.hpp"

namespace pottsbp {

// Searches a graph as one, and takes the natural level of the groups that BP finds. The parts that
// are hardly tied to the rest then get searches of their own, where the request allows that.
Answer search_region(const Search& search, const Resumption& resumption = {});

}  // namespace pottsbp
