#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "io/table/sample.hpp"

namespace pottsbp::io {

// How to read an adjacency list, in which a row has a node and its neighbours.
struct ListLayout {
  Dialect dialect;
  std::uint64_t first_line = 1;
  bool has_heading = false;
  std::size_t node_column = 0;
  // The one column that has the neighbours. Without it, all after the node's do.
  std::optional<std::size_t> list_column{};
  std::size_t skipped_fields = 0;  // After the node, such as an arrow or the count of neighbours.
  std::string padding{};           // What fills short rows, such as "NA".
  char separator = 0;              // Between neighbours within a field.
  bool bracketed = false;          // As in `['a', 'b']`.
  bool colon_after_node = false;   // As in `1: 2 3`, in every row.
  // The nodes are whole numbers, so `7.0` is 7: a data frame has padded the short rows.
  bool numbered = false;
  // networkx's other form: a row `NODE COUNT`, and then a row for each neighbour.
  bool multiline = false;
  // Whether most neighbours are named as the nodes are.
  bool alike = true;
  // Whether the file is more plausible as such a list than as an edge list.
  bool clear = false;

  // Replaces `neighbors` with those of a row.
  void find_neighbors(std::span<const std::string_view> fields,
                      std::vector<std::string_view>& neighbors) const;
};

// The most plausible reading. `sample` is that of `head`.
ListLayout infer_list_layout(const Chunk& head, const Sample& sample, const Reading& reading);

}  // namespace pottsbp::io
