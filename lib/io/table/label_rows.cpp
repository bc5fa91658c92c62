// Which columns of a table hold the nodes and their labels.

#include "io/table/label_rows.hpp"

#include <algorithm>
#include <array>
#include <numeric>

#include "io/formats/readers.hpp"
#include "io/table/header.hpp"
#include "io/table/matrix_layout.hpp"
#include "io/table/plausibility.hpp"
#include "io/text.hpp"
#include "io/weights.hpp"

namespace pottsbp::io {
namespace {

// Two nodes are as likely as not to differ in their groups.
constexpr std::size_t least_telling_rows = 3;

std::optional<std::size_t> find_label_column(const Row& row) {
  const auto best = std::ranges::max_element(row.fields, {}, rank_label_name);
  if (best == row.fields.end() || rank_label_name(*best) == 0) return std::nullopt;
  return best - row.fields.begin();
}

bool suggests_label_header(const Row& row, Rows below) {
  if (row[0].empty()) return true;  // The corner above a data frame's index.
  if (is_number(row[0]) || is_number(row[1]) || recurs(row[1], row, below)) return false;
  if (is_numeric_column(below, 0) || is_numeric_column(below, 1)) return true;
  return find_label_column(row) || is_node_word(row[0]);
}

// Our tables of labels, marginals and levels, also after a spreadsheet has saved them again.
bool has_formula_guards(const Table& table, std::size_t node_column) {
  const auto is_ours = [](const std::string& name) {
    return is_one_of(name_key(name), {"community", "confidence"}) ||
           name_key(name).starts_with("level");
  };
  return table.dialect.delimiter != '\t' && name_key(table.header[node_column]) == "node" &&
         std::ranges::any_of(table.header.fields, is_ours);
}

bool is_own_output(const Table& table) {
  return table.header[0] == "node" && table.header[1] == "community";
}

// --node-column and --label-column serve all label files of a command, so those that need none may
// lack the column.
std::optional<std::size_t> given_node_column(const Table& table, const Reading& reading) {
  const std::string& given = reading.options().source_column;
  const bool plain = table.most_fields == 2 && !parse_count(given);
  const bool own =
      is_own_output(table) || (table.header[0] == "node" && table.header[1] == "level_1");
  if (!find_column_name(given, table.header) && (plain || own)) return std::nullopt;
  return find_given_column(given, "--node-column", table, reading);
}

std::optional<std::size_t> given_label_column(const Table& table, Reading& reading) {
  const ReadOptions& options = reading.options();
  const std::string& given = options.label_column;
  if (given.empty())
    return find_given_column(options.target_column, "--target-column", table, reading);
  const bool plain = table.most_fields == 2 && given != "1";
  if (find_column_name(given, table.header) || (!plain && !is_own_output(table)))
    return find_given_column(given, "--label-column", table, reading);
  if (!table.header.fields.empty() && !parse_count(given) && !find_label_column(table.header))
    reading.warn("there is no column {}, so --label-column has no effect here", excerpt(given));
  return std::nullopt;
}

// Further columns whose values repeat as groups do.
std::vector<std::size_t> other_group_columns(const Table& table, ColumnPair columns) {
  std::vector<std::size_t> others;
  for (std::size_t column = 0; column < table.most_fields; ++column) {
    if (column == columns.first || column == columns.second) continue;
    const std::vector<std::string_view> values = column_values(table.data, column);
    const std::size_t distinct = count_distinct(values);
    if (distinct >= 2 && distinct < values.size() && !holds_fractions(table.data, column))
      others.push_back(column);
  }
  return others;
}

std::string list_columns(std::span<const std::size_t> columns, const Table& table) {
  std::string listing;
  for (const std::size_t column : columns) {
    if (listing.size() < 200)
      listing += (listing.empty() ? "" : " or ") + describe_column(column, table);
  }
  return listing;
}

// For a column of groups that nothing but its place speaks for. One that has a different value in
// each row, such as Gephi's `Label`, is replaced.
std::size_t review_label_column(const Table& table, ColumnPair columns, Reading& reading) {
  const std::vector<std::size_t> others = other_group_columns(table, columns);
  if (others.empty()) return columns.second;
  const std::string taken = describe_column(columns.second, table);
  const std::string listing = list_columns(others, table);
  if (table.header.fields.empty() ||
      count_distinct(table.data, columns.second) < table.data.size()) {
    reading.warn("the groups are taken from {}, but may be in {}: choose with --label-column",
                 taken, listing);
    return columns.second;
  }
  const std::string cause = taken + " has a different value in each row";
  if (others.size() > 1 || is_numeric_column(table.data, columns.second))
    reading.fail("{}, and the groups may be in {}: choose with --label-column", cause, listing);
  reading.warn("{}, so the groups are taken from {} (--label-column overrides)", cause, listing);
  return others[0];
}

bool has_numbers_after_index(Rows rows) {
  return counts_up(column_values(rows, 0)) && holds_whole_numbers(rows, 1) &&
         count_distinct(rows, 1) == rows.size();
}

// A column that a header calls "id" may only count the rows.
void review_node_column(const Table& table, ColumnPair columns, Reading& reading) {
  const Rows rows = table.data;
  if (rows.size() < least_telling_rows || name_key(table.header[columns.first]) == "node" ||
      !counts_up(column_values(rows, columns.first)))
    return;
  for (std::size_t column = 0; column < table.most_fields; ++column) {
    if (column == columns.first || column == columns.second || !holds_whole_numbers(rows, column) ||
        count_distinct(rows, column) < rows.size())
      continue;
    return reading.warn(
        "the nodes are taken from {}, which counts the rows, but may be in {}: choose with "
        "--node-column",
        describe_column(columns.first, table), describe_column(column, table));
  }
}

struct LabelColumns {
  ColumnPair columns;
  bool sure = false;  // The caller or the header has named the groups' column.
};

LabelColumns choose_label_columns(const Table& table, bool partial, Reading& reading) {
  auto node = given_node_column(table, reading);
  const bool node_given = node.has_value();
  auto label = given_label_column(table, reading);
  const bool given = label.has_value();
  if (!node) node = find_node_column(table.header);
  if (!label) label = find_label_column(table.header);
  if (!node || (given && node == label)) {
    const bool indexed = table.header.fields.size() > 2 && table.header[0].empty();
    node = label == 0U || (indexed && label != 1U) ? 1 : 0;
  }
  if (given && label > 1U && table.header.fields.empty() && has_numbers_after_index(table.data) &&
      !node_given) {
    node = 1;
    reading.warn(
        "column 1 counts the rows, so the nodes are taken from column 2 (--node-column overrides)");
  }
  if (!label || label == node) label = *node + 1 < table.most_fields ? *node + 1 : 0;
  LabelColumns chosen{{*node, *label},
                      given || rank_label_name(table.header[*label]) > rank_label_name("label")};
  // Among a few known nodes, no label need repeat.
  chosen.sure |= partial && (table.most_fields == 2 || (name_key(table.header[*node]) == "node" &&
                                                        name_key(table.header[*label]) == "label"));
  if (!chosen.sure && table.data.size() >= least_telling_rows)
    chosen.columns.second = review_label_column(table, chosen.columns, reading);
  if (!node_given) review_node_column(table, chosen.columns, reading);
  return chosen;
}

Sample sample_labels(const Chunk& head, const Reading& reading, Content content) {
  // In our own output no row is a comment.
  for (const char delimiter : {'\t', ','}) {
    const std::string node = std::string("node") + delimiter;
    if (head.text.starts_with(node + "community") || head.text.starts_with(node + "level_") ||
        head.text.starts_with(node + "label" + delimiter + "confidence"))
      return take_sample(head, {delimiter, true});
  }
  return sample_table(head, reading, content);
}

// By its name, or without a header by its fractions.
std::optional<std::size_t> find_probability_column(const Table& table, ColumnPair columns) {
  const auto is_probability = [](std::string_view cell) {
    const double value = parse_real(cell).value_or(-1);
    return value >= 0 && value <= 1;
  };
  for (std::size_t column = 0; column < table.most_fields; ++column) {
    if (column == columns.first || column == columns.second) continue;
    const std::vector<std::string_view> cells = column_values(table.data, column);
    if (is_one_of(name_key(table.header[column]), {"probability", "prob", "p", "confidence"}) ||
        (table.header.fields.empty() && std::ranges::any_of(cells, is_fraction) &&
         std::ranges::all_of(cells, is_probability))) {
      return column;
    }
  }
  return std::nullopt;
}

// For the row that was just added. An empty cell is 1.
void add_probability(std::string_view node, std::string_view cell, std::uint64_t line,
                     const Reading& reading, LabelRows& found) {
  const double probability = cell.empty() ? 1 : parse_real(cell, 0).value_or(-1);
  if (!(probability >= 0 && probability <= 1))
    reading.fail_at(line, "the probability {} is not a number from 0 to 1", excerpt(cell));
  const NodeId row = found.nodes.intern(node);
  found.probabilities.resize(found.labels.size(), 1);
  if (found.lines[row] != line && found.probabilities[row] != probability) {
    reading.fail_at(line, "the node {} has another probability on line {}", excerpt(node),
                    found.lines[row]);
  }
  found.probabilities[row] = probability;
}

bool lacks_label(std::string_view label, Reading& reading) {
  if (label == "-" || !is_missing_value(label)) return false;
  if (!label.empty())
    reading.warn("rows with the label {} are skipped: rename it if it is a class", excerpt(label));
  return true;
}

// Returns whether the column is surely that of the groups.
bool read_label_table(TextReader& text, Reading& reading, LabelRows& found) {
  const Sample sample = sample_labels(
      text.head(), reading, found.marked_names ? Content::marked_names : Content::anything);
  warn_of_doubtful_comment(sample, reading);
  const HeaderRules rules{
      [](const Row& row) { return find_node_column(row) && find_label_column(row); },
      suggests_label_header};
  const Table table = find_table(sample, rules, reading);
  const auto [columns, sure] = choose_label_columns(table, found.partial, reading);
  if (!sure && table.header.fields.empty() && table.dialect.delimiter == ' ' &&
      table.most_fields > 2 && !is_numeric_column(table.data, 2)) {
    reading.warn(
        "only the second word of each row is its label: quote names and labels that have several, "
        "or give --label-column");
  }
  if (found.partial && name_key(table.header[columns.second]) == "probability")
    reading.fail("there is no column of labels (see --label-column)");
  const bool guarded = has_formula_guards(table, columns.first);
  const std::optional<std::size_t> probability = find_probability_column(table, columns);
  if (probability) found.probability_column = describe_column(*probability, table);
  const auto unguarded = [guarded](std::string_view name) {
    return guarded ? without_formula_guard(name) : name;
  };
  RowChunks chunks(text, table.dialect);
  for (Chunk chunk; chunks.next(chunk);) {
    RowSplitter rows(chunk.text, chunk.first_line, table.dialect);
    while (rows.next()) {
      if (!is_data_row(rows, table, reading)) continue;
      const std::string_view node = unguarded(rows.field(columns.first));
      const std::string_view label = unguarded(rows.field(columns.second));
      if (found.partial && lacks_label(label, reading)) continue;
      found.add(node, label, rows.line(), reading);
      if (found.partial && probability)
        add_probability(node, rows.field(*probability), rows.line(), reading, found);
    }
    rows.report_fault(reading);
  }
  return sure;
}

}  // namespace

std::uint64_t LabelRows::row_count() const {
  return std::reduce(rows_by_label.begin(), rows_by_label.end());
}

void LabelRows::add(std::string_view node, std::string_view label, std::uint64_t line,
                    const Reading& reading) {
  if (node.empty() || label.empty()) {
    reading.fail_at(line, "the {} is missing", node.empty() ? "node" : "label");
  }
  if (rows_by_label.empty()) {
    first_node = node;
    first_line = line;
  }
  const CommunityId index = label_names.intern(label);
  rows_by_label.resize(label_names.size());
  if (wanted != nullptr && !wanted->find(node)) {
    ++rows_by_label[index];
    return;
  }
  const NodeId row = nodes.intern(node);
  if (row == labels.size()) {
    ++rows_by_label[index];
    labels.push_back(index);
    lines.push_back(line);
  } else if (labels[row] != index) {
    reading.fail_at(line, "the node {} has the label {}, but {} on line {}", excerpt(node),
                    excerpt(label), excerpt(label_names[labels[row]]), lines[row]);
  }
}

void parse_label_rows(Source& source, Reading& reading, LabelRows& rows) {
  TextReader text(source, reading);
  const std::string_view opening = trim(text.head().text);
  const bool xml = opening.starts_with("<?xml") || opening.starts_with("<graphml");
  const bool sure =
      xml ? read_graphml_labels(text, reading, rows) : read_label_table(text, reading, rows);
  if (rows.row_count() == 0 && !reading.is_part())
    reading.fail("there are no rows of nodes and labels");
  if (!sure && rows.row_count() >= least_telling_rows &&
      rows.label_names.size() == rows.row_count()) {
    reading.warn(
        "each node has a different label, such as {}: if those are no groups, see --label-column",
        excerpt(rows.label_names[0]));
  }
  for (const std::string& warning : reading.warnings()) {
    if (std::ranges::count(rows.warnings, warning) == 0) rows.warnings.push_back(warning);
  }
}

std::optional<std::size_t> find_node_column(const Row& header) {
  for (const std::string_view key :
       {"node", "nodeid", "id", "vertex", "name", "nodename", "member"}) {
    for (std::size_t column = 0; column < header.fields.size(); ++column) {
      if (name_key(header[column]) == key) return column;
    }
  }
  return std::nullopt;
}

std::size_t rank_label_name(std::string_view name) {
  // The surest first.
  constexpr auto keys = std::to_array<std::string_view>(
      {"community", "communityid", "cluster", "clusterid", "modularityclass", "module", "partition",
       "membership", "block", "group", "class", "faction", "club", "category", "label", "target"});
  return static_cast<std::size_t>(keys.end() - std::ranges::find(keys, name_key(name)));
}

}  // namespace pottsbp::io
