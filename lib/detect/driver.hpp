#pragma once

#include "search/challenge.hpp"

namespace pottsbp {

// The search and all that follows from its beliefs alone, on one machine or across ranks.
Outcome find_groups(Context& context, const Request& request, Network network,
                    Resumption resumption = {});

}  // namespace pottsbp
