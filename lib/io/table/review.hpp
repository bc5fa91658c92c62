#pragma once

#include <cstddef>
#include <span>
#include <string>

#include "io/names/name_table.hpp"
#include "io/table/edge_layout.hpp"

// Speaks up where an edge list, as it was read, is no plausible graph.

namespace pottsbp::io {

// Other readings are looked for among so many columns.
inline constexpr std::size_t columns_tried = 8;

// The flags that choose these columns.
std::string flags_for(ColumnPair ends);
// Whether the caller or the header has said which columns hold the nodes.
bool ends_are_named(const EdgeLayout& layout, const Reading& reading);

// Whether the second and third columns could be the nodes, were the first one unlike them.
bool may_start_with_keys(const EdgeLayout& layout);
void warn_of_keys(Reading& reading);

// What the names of the folders above a part file show.
void refuse_nodes_in_folder_names(const Table& table, const Reading& reading);
void review_partitions(const EdgeLayout& layout, Reading& reading);

// What the first rows show.
void review_columns(const EdgeLayout& layout, Reading& reading);

// Joins names that are one node in two spellings. The ends are ids in `table`.
void review_spellings(const EdgeLayout& layout, std::span<Edge> edges, NameTable& table,
                      Reading& reading);

// For names that must stay as they are, such as those of a table in memory: only warns.
void warn_of_spellings(const NameTable& table, Reading& reading);

// What only all rows show. `edges` are those of which `file` was built.
void review_graph(const EdgeLayout& layout, std::span<const Edge> edges, const GraphFile& file,
                  Reading& reading);

}  // namespace pottsbp::io
