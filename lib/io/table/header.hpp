#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>

#include "io/table/sample.hpp"

// Finds the header of a table, and what the names of its columns mean.

namespace pottsbp::io {

// The two columns that a table is read for: source and target, or node and label.
struct ColumnPair {
  std::size_t first = 0;
  std::size_t second = 1;
};

// Names that can hardly be data, such as "Source" and "Target", or "FromNodeId" and "ToNodeId".
std::optional<ColumnPair> find_named_ends(const Row& row);
// Names that differ in one mark, such as "gene1" and "gene2", or "u" and "v".
std::optional<ColumnPair> find_paired_ends(const Row& row);
// Whether the words of `row`, above `below`, suggest the header of an edge list.
bool suggests_edge_header(const Row& row, Rows below);

bool is_time_name(std::string_view name);
// A word such as "id", "user" or "gene name".
bool is_node_word(std::string_view name);
// As `userId` and `movieId` do, but `user_id` and `friend_id` do not.
bool name_different_things(const Row& header, ColumnPair ends);

struct HeaderRules {
  std::function<bool(const Row& row)> is_certain;
  std::function<bool(const Row& row, Rows below)> is_likely;
};

// A sample without its title.
struct Table {
  Dialect dialect;
  Row header;  // Without fields when there is none.
  Rows data;
  std::uint64_t first_line = 1;  // What comes before it is no data.
  // The fields that a row may have, without the empty ones at its end.
  std::size_t least_fields = 2;
  std::size_t most_fields = 2;
  // For the message about a row that has others.
  std::string_view short_row_remedy = "each row needs a node and its label";
  std::string_view long_row_remedy = "quote a name that holds the delimiter";
};

// `sample` must outlive the result.
Table find_table(const Sample& sample, const HeaderRules& rules, Reading& reading);

// In any letter case.
std::optional<std::size_t> find_column_name(std::string_view name, const Row& header);

// The column that the value of `flag` names or numbers, unless that value is empty.
std::optional<std::size_t> find_given_column(const std::string& value, std::string_view flag,
                                             const Table& table, const Reading& reading);
// `column 3`, or `column 3 ("Weight")`.
std::string describe_column(std::size_t column, const Table& table);

// Whether the splitter's row is data, and not a title or a copy of the header. Throws InputError
// when it has the wrong number of fields.
bool is_data_row(const RowSplitter& row, const Table& table, const Reading& reading);

}  // namespace pottsbp::io
