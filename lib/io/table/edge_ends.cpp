// Which two columns of an edge list hold the nodes.

#include <algorithm>

#include "io/table/edge_layout.hpp"
#include "io/table/plausibility.hpp"
#include "io/text.hpp"
#include "io/weights.hpp"

namespace pottsbp::io {
namespace {

bool is_value_name(std::string_view name) {
  return rate_weight_name(name, {}) != WeightName::no || is_time_name(name);
}

bool lists_nodes(const Row& header) {
  return is_one_of(name_key(header[0]), {"id", "node", "nodeid"}) &&
         is_one_of(name_key(header[1]), {"label", "name", "community"});
}

ColumnPair ends_by_header(const Table& table, const Reading& reading) {
  if (const auto ends = find_ends_by_header(table.header, table.most_fields)) {
    const bool keyed = may_name_key(table.header, *ends) && holds_key(table.data, *ends);
    return keyed ? ColumnPair{ends->second, ends->second + 1} : *ends;
  }
  reading.fail_at(table.header.line,
                  "the header names no pair of source and target columns{}: give "
                  "--source-column and --target-column",
                  lists_nodes(table.header) ? ", but those of a table of nodes" : "");
}

ColumnPair ends_by_values(const Table& table, const Reading& reading) {
  if (table.most_fields < 3) return {};
  if (has_relation_column(table.data)) return {0, 2};
  const bool indexed = starts_with_row_numbers(table.data);
  if (indexed && !is_numeric_column(table.data, 2)) return {1, 2};
  // Counts, layers or dates before two columns of names.
  const auto is_figure = [](const Row& row) {
    return std::ranges::none_of(row[0], is_letter) && std::ranges::any_of(row[0], is_digit);
  };
  if (std::ranges::all_of(table.data, is_figure) && kinship(table.data, 0, 1) == 0 &&
      share_words(table.data, 1, 2))
    return {1, 2};
  if (indexed || starts_with_times(table.data)) {
    reading.fail_at(table.data.front().line,
                    "column 1 looks like {}: name the nodes' columns, as in --source-column 2 "
                    "--target-column 3",
                    indexed ? "row numbers" : "times");
  }
  return {};
}

}  // namespace

std::optional<ColumnPair> find_ends_by_header(const Row& header, std::size_t width) {
  if (const auto named = find_named_ends(header)) return named;
  const auto paired = find_paired_ends(header);
  if (paired && (paired->first < 2 || !is_node_word(header[0]) || !is_node_word(header[1]))) {
    return paired;
  }
  std::vector<std::size_t> columns;
  for (std::size_t column = 0; column < width; ++column) {
    if (!is_value_name(header[column])) columns.push_back(column);
  }
  const std::string first = name_key(header[0]);
  // pandas leaves the names of both ends out where they were the index.
  if (first.empty() && header[1].empty()) return ColumnPair{};
  if (is_one_of(first, {"", "id", "index", "unnamed0", "edgeid", "layer", "layerid"}) &&
      columns.size() > 2) {
    columns.erase(columns.begin());
  }
  if (columns.size() > 2 &&
      is_one_of(name_key(header[columns[1]]), {"interaction", "relation", "predicate", "type"})) {
    columns.erase(columns.begin() + 1);
  }
  if (columns.size() < 2 || lists_nodes(header)) return std::nullopt;
  return ColumnPair{columns[0], columns[1]};
}

bool may_name_key(const Row& header, ColumnPair ends) {
  const std::string_view name = header[ends.first];
  return name_key(name).ends_with("id") && !is_node_word(name) && !find_named_ends(header) &&
         !find_paired_ends(header) && !is_value_name(header[ends.second + 1]);
}

bool holds_key(Rows rows, ColumnPair ends) {
  return count_distinct(rows, ends.first) == rows.size() &&
         kinship(rows, ends.first, ends.second) == 0 &&
         kinship(rows, ends.second, ends.second + 1) >= clear_kinship;
}

std::optional<std::size_t> find_interaction_names(const Row& header, Rows below) {
  const auto column_of = [&](std::string_view name) {
    const auto found = std::find(header.fields.begin(), header.fields.end(), name);
    return static_cast<std::size_t>(found - header.fields.begin());
  };
  if (below.empty() || column_of("shared interaction") == header.fields.size()) return std::nullopt;
  const std::size_t column = std::min(column_of("name"), column_of("shared name"));
  return split_interaction(below.front()[column]) ? std::optional(column) : std::nullopt;
}

std::optional<NamePair> split_interaction(std::string_view name) {
  const std::size_t open = name.find(" (");
  const std::size_t close = name.find(") ", open);
  // With more brackets, there is no telling which hold the interaction.
  if (open == 0 || close == name.npos || close + 2 == name.size() ||
      name.find(") ", close + 1) != name.npos) {
    return std::nullopt;
  }
  return NamePair{name.substr(0, open), name.substr(close + 2)};
}

ColumnPair choose_ends(const Table& table, Reading& reading) {
  const ReadOptions& options = reading.options();
  const auto source = find_given_column(options.source_column, "--source-column", table, reading);
  const auto target = find_given_column(options.target_column, "--target-column", table, reading);
  if (const auto column = find_interaction_names(table.header, table.data);
      column && !source && !target && !find_named_ends(table.header)) {
    reading.note("edges from Cytoscape's names in {}", describe_column(*column, table));
    return {*column, *column};
  }
  ColumnPair ends;
  if (!source || !target) {
    ends = table.header.fields.empty() ? ends_by_values(table, reading)
                                       : ends_by_header(table, reading);
  }
  if (source == ends.second || target == ends.first) std::swap(ends.first, ends.second);
  ends = {source.value_or(ends.first), target.value_or(ends.second)};
  if (ends.first == ends.second) {
    throw OptionError("--source-column and --target-column are the same column");
  }
  if (ends.first != 0 || ends.second != 1 || !table.header.fields.empty()) {
    reading.note("edges from {} to {}", describe_column(ends.first, table),
                 describe_column(ends.second, table));
  }
  return ends;
}

}  // namespace pottsbp::io
