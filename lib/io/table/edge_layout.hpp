#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>
#include <utility>
#include <vector>

#include "io/table/header.hpp"

namespace pottsbp::io {

// How to read the rows of an edge list. It depends only on the head of the file and the options.
struct EdgeLayout {
  Table table;                    // Its `data` is empty.
  std::vector<Row> rows;          // The first that are data.
  ColumnPair ends;                // One column twice, when it holds `SOURCE (INTERACTION) TARGET`.
  bool has_earlier_ends = false;  // See earlier_columns.hpp.
  std::optional<std::size_t> weight;
  char decimal = 0;
  // The weight's column is a Python dictionary, as networkx writes it.
  bool attributes = false;
  // A row without a weight has weight 1.
  bool optional_weight = false;
  // Sources and targets are different nodes, even of the same name.
  bool bipartite = false;
  // The header is one that we write: quotes are meant exactly, and a CSV guards against formulas.
  bool own_form = false;
  // A first row that counts the edges, or the nodes.
  std::optional<Row> sizes;

  [[nodiscard]] bool uses(std::size_t column) const {
    return column == ends.first || column == ends.second || column == weight;
  }
};

// Whether the file starts as write_graph() starts an edge list with tabs.
bool has_own_tsv_header(const Chunk& head);
EdgeLayout infer_edge_layout(const Chunk& head, Reading& reading);
// Whether there is no header, or one that a program made up, such as `V1,V2,V3`.
bool has_made_up_names(const EdgeLayout& layout);
ColumnPair choose_ends(const Table& table, Reading& reading);
// The columns that the header names as ends, or else the first that may hold nodes.
std::optional<ColumnPair> find_ends_by_header(const Row& header, std::size_t width);
// In `txn_id,payer,payee`, the first of those two is a key: an id that differs in each row, before
// two columns that share names. Both the header and the rows must show it.
bool may_name_key(const Row& header, ColumnPair ends);
bool holds_key(Rows rows, ColumnPair ends);

// Cytoscape's edge table has no columns for the nodes, but names such as `A (activates) B`.
using NamePair = std::pair<std::string_view, std::string_view>;
std::optional<std::size_t> find_interaction_names(const Row& header, Rows below);
std::optional<NamePair> split_interaction(std::string_view name);

// Whether the nodes seem to be in the second and third columns, after row numbers or times.
bool starts_with_row_numbers(Rows rows);
bool starts_with_times(Rows rows);
// Whether the second of three columns holds kinds of relation, as in `A activates B`.
bool has_relation_column(Rows rows);
// Whether a column without a name holds dates or times.
bool has_times(Rows rows, std::size_t column);
// Whether each row is Python's `(1, 2)`, cut at its comma.
bool holds_tuples(Rows rows);

}  // namespace pottsbp::io
