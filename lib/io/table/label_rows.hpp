#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "io/input/source.hpp"
#include "io/names/name_table.hpp"
#include "io/reading.hpp"
#include "io/table/sample.hpp"

namespace pottsbp::io {

// One entry of `nodes`, `labels` and `lines` for each distinct node of a label file.
struct LabelRows {
  NameTable nodes;
  NameTable label_names;
  std::vector<CommunityId> labels;
  std::vector<std::uint64_t> lines;
  std::vector<std::string> warnings;
  // When set, the rows of other nodes are only counted.
  const NodeNames* wanted = nullptr;
  std::vector<std::uint64_t> rows_by_label;  // With those.
  // Whether the graph has names such as "#tag", whose rows are then no comments.
  bool marked_names = false;
  // Whether these are known labels, which may be missing or have a probability.
  bool partial = false;
  std::vector<double> probabilities;  // Then one for each node, unless the file has none.
  std::string probability_column;     // Described, if the table has one.
  std::string first_node;
  std::uint64_t first_line = 0;

  [[nodiscard]] std::uint64_t row_count() const;

  void add(std::string_view node, std::string_view label, std::uint64_t line,
           const Reading& reading);
};

// Adds the rows of a table or of GraphML.
void parse_label_rows(Source& source, Reading& reading, LabelRows& rows);

// The column whose name says that it holds the nodes.
std::optional<std::size_t> find_node_column(const Row& header);

// How surely a column or an attribute of this name holds the groups. 0 is not at all.
std::size_t rank_label_name(std::string_view name);

}  // namespace pottsbp::io
