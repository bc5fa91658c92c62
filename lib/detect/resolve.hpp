#pragma once

#include "core/request.hpp"

namespace pottsbp {

// The options are checked. `own_nodes` are those of this process, which the pins and the warm start
// refer to, and `all_nodes` those of the whole graph.
Request resolve(const Options& options, NodeId own_nodes, std::uint64_t all_nodes);

}  // namespace pottsbp
