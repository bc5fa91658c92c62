#pragma once

#include "search/challenge.hpp"

namespace pottsbp {

// All of a solve up to the numbering of the communities, on one machine or across ranks.
Outcome find_groups(Context& context, const Request& request, const Adjacency& graph,
                    Resumption resumption = {});

}  // namespace pottsbp
