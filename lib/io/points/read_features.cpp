#include <algorithm>

#include "io/names/names_access.hpp"
#include "io/points/feature_entries.hpp"
#include "io/points/npy.hpp"
#include "io/points/wide_table.hpp"
#include "io/read.hpp"
#include "io/table/matrix_layout.hpp"
#include "io/table/plausibility.hpp"
#include "io/weights.hpp"

namespace pottsbp {
namespace io {
namespace {

// The first that holds the graph's nodes, of: the one that the header names, and the first two.
std::size_t find_feature_nodes(const WideTable& wide, const NodeNames& names,
                               const Reading& reading) {
  const Table& table = wide.table();
  // The flag serves the file of labels too, which may be the one that has the column.
  const std::string& given = reading.options().source_column;
  if (!given.empty() && (find_column_name(given, table.header) || parse_count(given)))
    return find_given_column(given, "--node-column", table, reading).value_or(0);
  const std::size_t named = find_node_column(table.header).value_or(0);
  for (const std::size_t column :
       {named, std::size_t{0}, std::size_t{wide.has_index() ? 1U : 0U}}) {
    if (std::ranges::any_of(wide.cells(column),
                            [&](auto cell) { return names.find(cell).has_value(); }))
      return column;
  }
  return named;
}

struct ValueColumns {
  std::size_t feature;
  std::optional<std::size_t> value;
};

// For a table that has a row for each value. Without that header, its nodes must repeat.
std::optional<ValueColumns> find_value_columns(const WideTable& wide, std::size_t node) {
  const Table& table = wide.table();
  const std::size_t first = wide.has_index() && node != 0 ? 1 : 0;
  const auto feature = find_column_name("feature", table.header);
  const auto value = find_column_name("value", table.header);
  if (feature && value && feature != node && value != node) return ValueColumns{*feature, value};
  if (node != first || wide.width() < first + 2 || wide.width() > first + 3 ||
      holds_fractions(table.data, first + 1) ||
      count_distinct(table.data, node) == table.data.size() ||
      count_distinct_pairs(table.data, node, first + 1) <= count_distinct(table.data, node) * 5 / 4)
    return std::nullopt;
  return ValueColumns{first + 1,
                      wide.width() > first + 2 ? std::optional(first + 2) : std::nullopt};
}

FeatureFile read_rows_of_values(WideTable& wide, const NodeNames& names, std::size_t node,
                                ValueColumns columns, Reading& reading) {
  reading.note("a row for each value");
  for (std::size_t column = wide.has_index() ? 1 : 0; column < wide.width(); ++column) {
    if (column != node && column != columns.feature && column != columns.value)
      reading.warn("{} is not used", describe_column(column, wide.table()));
  }
  FeatureEntries entries(names, FeatureEntries::Layout::row_per_value, reading);
  wide.read(std::vector(wide.width(), CellKind::text), [&](const WideRows& rows) {
    for (std::size_t row = 0; row < rows.lines.size(); ++row) {
      const auto cell = [&](std::size_t column) { return rows.texts[row * wide.width() + column]; };
      const std::string_view feature = cell(columns.feature);
      if (feature.empty()) reading.fail_at(rows.lines[row], "the feature is missing");
      if (!entries.start_row(cell(node), rows.lines[row])) continue;
      const std::string_view value = columns.value ? cell(*columns.value) : "1";
      if (is_missing_value(value) || is_number(as_number(value))) {
        entries.add(entries.column(feature),
                    wide.number_in(value, columns.value.value_or(0), rows.lines[row]));
      } else {
        reading.note("values that are no numbers taken for categories");
        entries.add(entries.column(fmt::format("{}={}", feature, value)), 1);
      }
    }
  });
  return std::move(entries).finish(0);
}

enum class TextUse : std::uint8_t { node, category, words, none };

TextUse use_of_text(const std::vector<std::string_view>& cells) {
  constexpr std::size_t telling_cells = 20;
  const std::size_t distinct = count_distinct(cells);
  const auto phrases = std::ranges::count_if(cells, [](std::string_view cell) {
    return cell.find_first_of(" ,;|") != std::string_view::npos;
  });
  if (2 * distinct > cells.size() && 2 * phrases > std::ssize(cells)) return TextUse::words;
  return distinct == cells.size() && distinct >= telling_cells ? TextUse::none : TextUse::category;
}

FeatureFile read_rows_of_nodes(WideTable& wide, const NodeNames& names, std::size_t node,
                               Reading& reading) {
  FeatureEntries entries(names, FeatureEntries::Layout::row_per_node, reading);
  std::vector<CellKind> kinds(wide.width(), CellKind::unused);
  std::vector<std::pair<TextUse, std::string>> texts;  // With the start of their columns' names.
  std::uint32_t numeric = 0;
  std::size_t node_text = 0;
  for (std::size_t column = 0; column < kinds.size(); ++column) {
    const std::string described = describe_column(column, wide.table());
    if (column != node && column == 0 && wide.has_index()) {
      reading.note("not used: {}", described);
    } else if (column != node && wide.holds_numbers(column)) {
      kinds[column] = CellKind::number;
      if (entries.column(wide.name_of(column)) < numeric++)
        reading.fail("{} has the name of an earlier one", described);
    } else {
      const TextUse use = column == node ? TextUse::node : use_of_text(wide.cells(column));
      if (use == TextUse::node) node_text = texts.size();
      if (use == TextUse::words) reading.note("words from {}", described);
      if (use == TextUse::none) reading.warn("{} is not used, since no value repeats", described);
      kinds[column] = CellKind::text;
      texts.emplace_back(use, wide.name_of(column) + '=');
    }
  }
  wide.read(kinds, [&](const WideRows& rows) {
    for (std::size_t row = 0; row < rows.lines.size(); ++row) {
      if (!entries.start_row(rows.texts[row * texts.size() + node_text], rows.lines[row])) continue;
      for (std::uint32_t at = 0; at < numeric; ++at)
        entries.add(at, rows.numbers[row * numeric + at]);
      for (std::size_t at = 0; at < texts.size(); ++at) {
        const std::string_view cell = rows.texts[row * texts.size() + at];
        const auto& [use, prefix] = texts[at];
        if (use == TextUse::words) entries.add_words(prefix, cell);
        if (use != TextUse::category) continue;
        if (cell.empty())
          reading.warn("empty cells, as under {}, count as no category",
                       excerpt(prefix.substr(0, prefix.size() - 1)));
        if (!cell.empty()) entries.add(entries.column(prefix + std::string(cell)), 1);
      }
    }
  });
  return std::move(entries).finish(numeric);
}

FeatureFile features_of_array(const PointFile& array, const NodeNames& names, Reading& reading) {
  reading.note("NumPy array");
  FeatureEntries entries(names, FeatureEntries::Layout::row_per_node, reading);
  for (std::uint32_t column = 0; column < array.dimensions; ++column)
    entries.column(fmt::format("column {}", column));
  for (NodeId row = 0; row < array.names.size(); ++row) {
    if (!entries.start_row(array.names[row], row + 1)) continue;
    for (std::uint32_t column = 0; column < array.dimensions; ++column)
      entries.add(column, array.values[std::size_t{row} * array.dimensions + column]);
  }
  return std::move(entries).finish(array.dimensions);
}

FeatureFile read_feature_table(Source& source, const NodeNames& names, Reading& reading) {
  const bool marked = count_text_names(names, is_marked_name) > 0;
  WideTable wide(source, reading, marked ? Content::marked_names : Content::anything,
                 [&](std::string_view name) { return names.find(name).has_value(); });
  const std::size_t node = find_feature_nodes(wide, names, reading);
  reading.note("nodes from {}", describe_column(node, wide.table()));
  const std::optional<ValueColumns> columns = find_value_columns(wide, node);
  return columns ? read_rows_of_values(wide, names, node, *columns, reading)
                 : read_rows_of_nodes(wide, names, node, reading);
}

ContentParser feature_parser(const NodeNames& names, FeatureFile& file) {
  return [&names, &file](Source& content, Reading& reading) {
    file = is_npy(content) ? features_of_array(read_npy(content, reading), names, reading)
                           : read_feature_table(content, names, reading);
  };
}

}  // namespace

FeatureFile read_features(Source& source, const NodeNames& names, Reading& reading) {
  FeatureFile file;
  reading.take_arrays();
  parse_checked(source, reading, feature_parser(names, file));
  return file;
}

}  // namespace io

FeatureFile read_features(const std::string& path, const NodeNames& names,
                          const ReadOptions& options) {
  FeatureFile file;
  io::Reading reading(path, options);
  io::parse_wide_file(path, reading, io::feature_parser(names, file));
  return file;
}

}  // namespace pottsbp
