#pragma once

#include "search/verdict.hpp"

namespace pottsbp {

// Where the groups themselves explain the nodes' degrees or mean weights, searches again without
// correcting for those. If that has more evidence, its network replaces the given one.
Finding challenge_with_plain_model(Context& context, const Request& request, Network& network,
                                   Finding best);

}  // namespace pottsbp
