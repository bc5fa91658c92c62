#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include "io/names/end_batch.hpp"
#include "io/table/edge_layout.hpp"

namespace pottsbp::io {

// The edges of one chunk, in the order of the file.
struct alignas(128) EdgeBatch : EndBatch {
  Chunk chunk;
  // One for each row if the layout has weights; a row that gives none has 1.
  std::vector<double> weights;
  std::uint64_t missing_weights = 0;
  std::uint64_t comments_among_rows = 0;
};

// In networkx's attributes of an edge, such as `{'weight': 2}`.
std::optional<std::string_view> weight_in_dictionary(std::string_view dictionary,
                                                     const ReadOptions& options);

// Parses chunks in parallel, and calls `consume` on some at a time, in order. To read part of a
// plain file, infer `layout` from the file's head and make `text` from open_lines(), with the
// number of the part's first line.
void read_edge_rows(TextReader& text, const EdgeLayout& layout, const Reading& reading,
                    const std::function<void(std::span<const EdgeBatch>)>& consume);

}  // namespace pottsbp::io
