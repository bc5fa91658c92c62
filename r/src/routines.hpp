#pragma once

// What R calls. It has checked the types and the lengths, and each position in a vector.

#include <cpp11.hpp>

namespace pottsbp::r {

// graph.cpp. The first three give a list of the pointer, and of what was dropped or inferred.
cpp11::sexp graph_from_edges(SEXP node_count, SEXP edges, SEXP settings);
cpp11::sexp graph_from_rows(SEXP rows, SEXP settings);
cpp11::sexp graph_from_file(SEXP path, SEXP file, SEXP settings);
cpp11::sexp free_graph(SEXP graph);

// result.cpp
cpp11::sexp find_communities(SEXP graph, SEXP settings);

// classification.cpp
cpp11::sexp classify_nodes(SEXP graph, SEXP known, SEXP settings);

}  // namespace pottsbp::r
