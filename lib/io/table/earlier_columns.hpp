// A table that changes a saved graph is read from the same columns as the first one was. Flags
// override that.
#pragma once

#include <cstddef>
#include <optional>

#include "io/table/edge_layout.hpp"

namespace pottsbp::io {

// Whether a row has the names of both earlier ends.
bool repeats_earlier_header(const Row& row, const Reading& reading);
// Whether the earlier ends have numbers, and are not just the first two columns.
bool has_earlier_places(const Reading& reading);

// Empty if the table is plain enough to be read by itself. Throws InputError if it is not, and
// lacks the earlier columns.
std::optional<ColumnPair> find_earlier_ends(const Table& table, Reading& reading);
std::optional<std::size_t> find_earlier_weight(const EdgeLayout& layout, const Reading& reading);

void report_columns(const EdgeLayout& layout, ReadReport& report);

}  // namespace pottsbp::io
