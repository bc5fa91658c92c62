#pragma once

// What R calls. It has checked the types and the lengths, and each position in a vector.

#include <cpp11.hpp>

namespace pottsbp::r {

// graph.cpp. A graph comes in a list with its pointer, and the counts of what was dropped.
cpp11::sexp graph_from_edges(SEXP node_count, SEXP edges, SEXP settings);
cpp11::sexp graph_from_rows(SEXP rows, SEXP settings);
cpp11::sexp free_graph(SEXP graph);

// result.cpp
cpp11::sexp find_communities(SEXP graph, SEXP settings);

// tracker.cpp. A tracker's pointer holds on to the `record` that new_record() makes in R.
cpp11::sexp start_tracker(SEXP graph, SEXP record, SEXP settings);
cpp11::sexp tracker_record(SEXP tracker);
cpp11::sexp update_by_edges(SEXP tracker, SEXP batch, SEXP record, SEXP settings);
cpp11::sexp update_to_graph(SEXP tracker, SEXP graph, SEXP earlier, SEXP record, SEXP settings);
cpp11::sexp tracked_result(SEXP tracker, SEXP settings);

// files.cpp
cpp11::sexp graph_from_file(SEXP path, SEXP file, SEXP settings);
cpp11::sexp write_tracker(SEXP tracker, SEXP names, SEXP path, SEXP reading, SEXP settings);
cpp11::sexp read_tracker(SEXP path, SEXP settings);

// classification.cpp
cpp11::sexp classify_nodes(SEXP graph, SEXP known, SEXP settings);

}  // namespace pottsbp::r
