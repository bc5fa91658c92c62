#pragma once

#include "call.hpp"

namespace pottsbp::r {

Owned<pottsbp_result> search(const Call& call, const pottsbp_graph* graph);

// A list of plain vectors, of which new_communities() makes igraph's object in R.
cpp11::sexp describe_result(const Call& call, const pottsbp_graph* graph,
                            const pottsbp_result* result);

}  // namespace pottsbp::r
