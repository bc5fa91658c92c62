#pragma once

#include "io/input/text_reader.hpp"
#include "io/reading.hpp"
#include "io/table/label_rows.hpp"

namespace pottsbp::io {

// Never `automatic` or `binary`. Throws InputError for a known format that is not read.
Format detect_text_format(const Chunk& head, const Reading& reading);
bool looks_like_metis(const Chunk& head, const Reading& reading);
bool looks_like_sif(const Chunk& head, const Reading& reading);
bool looks_like_dimacs(const Chunk& head);
bool looks_like_edge_index(const Chunk& head, const Reading& reading);

GraphFile read_edge_list(TextReader& text, Reading& reading);
GraphFile read_edge_index(TextReader& text, Reading& reading);
GraphFile read_adjacency_matrix(TextReader& text, Reading& reading);
GraphFile read_adjacency_list(TextReader& text, Reading& reading);
GraphFile read_gexf(TextReader& text, Reading& reading);
GraphFile read_node_link(TextReader& text, Reading& reading);
GraphFile read_dimacs(TextReader& text, Reading& reading);
GraphFile read_matrix_market(TextReader& text, Reading& reading);
GraphFile read_metis(TextReader& text, Reading& reading);
GraphFile read_pajek(TextReader& text, Reading& reading);
GraphFile read_gml(TextReader& text, Reading& reading);
GraphFile read_graphml(TextReader& text, Reading& reading);
GraphFile read_sif(TextReader& text, Reading& reading);

// Adds each node that has a group. Returns whether the attribute is surely that of the groups.
bool read_graphml_labels(TextReader& text, Reading& reading, LabelRows& rows);

}  // namespace pottsbp::io
