#include "io/table/list_layout.hpp"

#include <algorithm>
#include <map>
#include <set>
#include <unordered_set>

#include "io/table/header.hpp"
#include "io/table/matrix_layout.hpp"
#include "io/table/plausibility.hpp"
#include "io/text.hpp"

namespace pottsbp::io {
namespace {

double share(std::size_t part, std::size_t all) {
  return all == 0 ? 0 : static_cast<double>(part) / static_cast<double>(all);
}

// What the first rows would be as an adjacency list.
class ListFit {
 public:
  ListFit(Rows rows, const ListLayout& layout) : layout_(layout), rows_(rows.size()) {
    const std::vector<std::string_view> nodes = column_values(rows, layout.node_column);
    nodes_ = {nodes.begin(), nodes.end()};
    for (const std::string_view node : nodes) shapes_.insert(shape_of(node));
    std::vector<std::string_view> neighbors;
    for (const Row& row : rows) {
      layout.find_neighbors(std::vector<std::string_view>(row.fields.begin(), row.fields.end()),
                            neighbors);
      add_row(row[layout.node_column], neighbors);
    }
  }

  // The share of the neighbours that are named as the nodes are.
  [[nodiscard]] double likeness() const { return share(alike_, entries_); }
  // The same, but less where many nodes are named as no neighbour is.
  [[nodiscard]] double merit() const {
    const auto alike = std::ranges::count_if(
        nodes_, [&](std::string_view node) { return met_shapes_.contains(shape_of(node)); });
    return likeness() * share(static_cast<std::size_t>(alike), nodes_.size());
  }

  [[nodiscard]] bool clear(bool whole, bool by_name) const {
    constexpr std::size_t least_rows = 3;
    constexpr std::size_t many_rows = 100;
    constexpr std::size_t many_lengths = 6;
    if (rows_ < least_rows || entries_ == 0) return false;
    const bool one_row_each = nodes_.size() == rows_;
    // The first rows of a large graph need not name each other.
    const bool sparse_words =
        !whole && rows_ >= many_rows && lengths_.size() >= many_lengths && repeats_ == 0;
    if (layout_.numbered ? alike_ < entries_ : likeness() < 0.5 && !sparse_words) return false;
    if (layout_.colon_after_node && one_row_each && (lengths_.size() > 1 || mutual_throughout()))
      return true;
    if (whole && !by_name && 2 * known_ < entries_) return false;
    const std::size_t longest = lengths_.rbegin()->first;
    if (layout_.bracketed || (layout_.separator > ' ' && longest > 1)) return true;
    return one_row_each && (ragged() || (by_name && lengths_.size() > 1) ||
                            (longest > 2 && mutual() && (!whole || 10 * known_ >= 9 * entries_)));
  }

 private:
  void add_row(std::string_view node, std::span<const std::string_view> neighbors) {
    ++lengths_[neighbors.size()];
    repeats_ += neighbors.size() - count_distinct(neighbors);
    for (const std::string_view neighbor : neighbors) {
      ++entries_;
      if (const auto shape = shapes_.find(shape_of(neighbor)); shape != shapes_.end()) {
        ++alike_;
        met_shapes_.insert(*shape);
      }
      if (!nodes_.contains(neighbor)) continue;
      ++known_;
      if (neighbor != node) arcs_.emplace(node, neighbor);
    }
  }

  // More so than an edge list with a bad row or two.
  [[nodiscard]] bool ragged() const {
    std::size_t usual = 0;
    for (const auto& [length, count] : lengths_) usual = std::max(usual, count);
    const bool star =
        lengths_.begin()->first == 0 && lengths_.begin()->second == usual && usual > 1;
    return star || (lengths_.size() > 2 && rows_ - usual >= std::max<std::size_t>(2, rows_ / 20));
  }

  [[nodiscard]] std::size_t returned_arcs() const {
    return static_cast<std::size_t>(std::ranges::count_if(arcs_, [&](const auto& arc) {
      return arcs_.contains({arc.second, arc.first});
    }));
  }

  [[nodiscard]] bool mutual_throughout() const { return returned_arcs() == entries_; }

  // Neighbours name each other, which weights and times do not.
  [[nodiscard]] bool mutual() const {
    constexpr std::size_t least_arcs = 10;
    constexpr double least_share = 0.4;  // Nearest neighbours have a half or more.
    return repeats_ == 0 && arcs_.size() >= least_arcs &&
           share(returned_arcs(), arcs_.size()) >= least_share;
  }

  const ListLayout& layout_;
  std::size_t rows_;
  std::unordered_set<std::string_view> nodes_;
  std::unordered_set<std::string> shapes_;  // Of the nodes, and those of them that neighbours have.
  std::unordered_set<std::string_view> met_shapes_;
  std::set<std::pair<std::string_view, std::string_view>> arcs_;  // Between nodes that have rows.
  std::map<std::size_t, std::size_t> lengths_;                    // The rows of each length.
  std::size_t entries_ = 0;
  std::size_t alike_ = 0;
  std::size_t known_ = 0;
  std::size_t repeats_ = 0;
};

bool is_multiline(Rows rows) {
  std::uint64_t left = 0;
  bool any = false;
  for (const Row& row : rows) {
    if (left > 0 ? !row[1].starts_with('{') : row.fields.size() != 2 || !parse_count(row[1]))
      return false;
    any |= left > 0;
    left = left > 0 ? left - 1 : parse_count(row[1]).value_or(0);
  }
  return any;
}

// The title and the header.
std::size_t count_heading_rows(Rows rows, const ReadOptions& options) {
  if (rows.empty() || options.header == false) return 0;
  for (std::size_t index = std::min(rows.size() - 1, max_title_rows); index-- > 0;) {
    const Row& row = rows[index];
    const Rows below = rows.subspan(index + 1);
    if (row[0].empty() && index == 0) return 1;  // The corner above a data frame's index.
    if (is_number(row[0]) || recurs(row[0], row, below)) continue;
    const bool above_numbers =
        holds_whole_numbers(below, 0) &&
        std::ranges::none_of(rows.first(index), [](const Row& one) { return is_number(one[0]); });
    const bool names_nodes = (is_node_word(row[0]) || find_named_ends(row)) &&
                             row.fields.size() > 1 && !recurs(row[1], row, rows);
    if (above_numbers || (names_nodes && (index == 0 || rows[index - 1].fields.size() < 2)))
      return index + 1;
  }
  return options.header ? 1 : 0;
}

// Whether all neighbours are in one field, which blanks may have cut after each separator.
bool holds_one_list(Rows rows, std::size_t first, char separator) {
  return std::ranges::all_of(rows, [&](const Row& row) {
    return row.fields.size() <= first + 1 ||
           std::all_of(row.fields.begin() + static_cast<std::ptrdiff_t>(first),
                       row.fields.end() - 1,
                       [&](const std::string& field) { return field.ends_with(separator); });
  });
}

// An arrow, or the number of fields that follow.
bool has_field_before_neighbors(Rows rows, std::size_t column) {
  const auto is_arrow = [&](const Row& row) {
    return is_one_of(row[column], {"->", "--", "=>", ":", "|", "-", "=", ""});
  };
  const auto is_count = [&](const Row& row) {
    return row.fields.size() > column && parse_count(row[column]) == row.fields.size() - column - 1;
  };
  return count_distinct(rows, column) == 1 ? std::ranges::all_of(rows, is_arrow)
                                           : rows.size() > 2 && std::ranges::all_of(rows, is_count);
}

std::string find_padding(Rows rows) {
  for (const Row& row : rows) {
    const std::size_t size = row.fields.size();
    if (size > 2 && row[size - 1] == row[size - 2] && is_missing_value(row[size - 1]))
      return row.fields.back();
  }
  return "";
}

bool has_colon_after_each_node(const Chunk& head) {
  return contains(head.text, ":") &&
         std::ranges::all_of(sample_rows(head, {' '}),
                             [](const Row& row) { return row[0].ends_with(':'); });
}

class ListSearch {
 public:
  ListSearch(const Chunk& head, const Reading& reading)
      : reading_(reading), colon_after_node_(has_colon_after_each_node(head)) {}

  void try_sample(const Sample& sample) {
    const ReadOptions& options = reading_.options();
    const std::size_t heading = count_heading_rows(sample.rows, options);
    const Rows rows = Rows(sample.rows).subspan(heading);
    const Table table{.dialect = sample.dialect,
                      .header = heading > 0 ? sample.rows[heading - 1] : Row{},
                      .data = rows,
                      .most_fields = usual_width(rows)};
    const bool indexed =
        table.header[0].empty() && is_node_word(table.header[1]) && table.most_fields > 2;
    ListLayout layout{
        .dialect = sample.dialect,
        .first_line = rows.empty() ? 1 : rows[0].line,
        .has_heading = heading > 0,
        .node_column = find_given_column(options.source_column, "--source-column", table, reading_)
                           .value_or(indexed ? 1 : 0),
        .list_column =
            find_given_column(options.target_column, "--target-column", table, reading_)};
    layout.skipped_fields = has_field_before_neighbors(rows, layout.node_column + 1) ? 1 : 0;
    layout.colon_after_node = colon_after_node_;
    layout.padding = find_padding(rows);
    const std::size_t first_list =
        layout.list_column.value_or(layout.node_column + 1 + layout.skipped_fields);
    const std::vector<std::string_view> lists = column_values(rows, first_list);
    layout.numbered = holds_whole_numbers(rows, layout.node_column);
    layout.bracketed = !lists.empty() && std::ranges::all_of(lists, [](std::string_view list) {
      return list.starts_with('[') || list.starts_with('{');
    });
    // Beside a source and a target, further columns say something about the edge.
    const bool edges = table.header.fields.size() > 2 && find_named_ends(table.header);
    for (const char separator : {'\0', ',', ';', '|', ' '}) {
      const auto holds = [&](std::string_view list) { return contains(list, {&separator, 1}); };
      if (separator != 0 && (std::ranges::none_of(lists, holds) ||
                             (!layout.list_column && !holds_one_list(rows, first_list, separator))))
        continue;
      if (separator == 0 && sample.dialect.delimiter == ':' &&
          !holds_one_list(rows, first_list, ':'))
        return;
      layout.separator = separator;
      const ListFit fit(rows, layout);
      // Fractions after two names are weights, whatever other rows lack.
      const bool weighted = separator == 0 && holds_fractions(rows, first_list + 1) &&
                            !holds_fractions(rows, layout.node_column);
      layout.clear =
          !edges && !weighted && fit.clear(sample.whole, reading_.extension() == "adjlist");
      layout.alike = layout.clear || fit.likeness() >= 0.5;
      if (!best_ || fit.merit() > merit_) {
        best_ = layout;
        merit_ = fit.merit();
      }
    }
  }

  [[nodiscard]] ListLayout best() const { return best_.value_or(ListLayout{}); }

 private:
  const Reading& reading_;
  bool colon_after_node_;
  std::optional<ListLayout> best_;
  double merit_ = 0;
};

}  // namespace

void ListLayout::find_neighbors(std::span<const std::string_view> fields,
                                std::vector<std::string_view>& neighbors) const {
  neighbors.clear();
  const std::size_t first =
      std::min(list_column.value_or(node_column + 1 + skipped_fields), fields.size());
  fields = fields.subspan(first, list_column && first < fields.size() ? 1 : fields.size() - first);
  for (std::string_view field : fields) {
    while (!field.empty()) {
      const std::size_t end =
          separator == 0 ? field.size() : std::min(field.find(separator), field.size());
      std::string_view name = separator == 0 ? field : trim(field.substr(0, end));
      field.remove_prefix(std::min(end + 1, field.size()));
      if (bracketed) name = without_quotes(trim(without_brackets(name)));
      if (numbered && name.ends_with(".0")) name.remove_suffix(2);
      if (!name.empty() && name != padding) neighbors.push_back(name);
    }
  }
}

ListLayout infer_list_layout(const Chunk& head, const Sample& sample, const Reading& reading) {
  if (contains(head.text, " {") && is_multiline(sample_rows(head, {' '})))
    return {.dialect = {' '}, .multiline = true, .clear = true};
  ListSearch search(head, reading);
  search.try_sample(sample);
  const ReadOptions& options = reading.options();
  if (options.delimiter || !options.source_column.empty() || !options.target_column.empty())
    return search.best();
  // The delimiter that suits an edge list may be the one between the neighbours.
  for (const char delimiter : {'\t', ' ', ':'}) {
    if (delimiter == sample.dialect.delimiter || !contains(head.text, {&delimiter, 1})) continue;
    search.try_sample(take_sample(head, {delimiter, sample.dialect.marked_names}));
  }
  return search.best();
}

}  // namespace pottsbp::io
