#include "io/table/earlier_columns.hpp"

#include <algorithm>
#include <string>

#include "io/text.hpp"

namespace pottsbp::io {
namespace {

std::optional<std::size_t> column_named(const std::string& name, const Row& header) {
  return name.empty() || parse_count(name) ? std::nullopt : find_column_name(name, header);
}

std::optional<std::size_t> column_numbered(const std::string& number, const Table& table) {
  const std::uint64_t place = parse_count(number).value_or(0);
  return place >= 1 && place <= table.most_fields ? std::optional(place - 1) : std::nullopt;
}

std::optional<ColumnPair> as_ends(std::optional<std::size_t> source,
                                  std::optional<std::size_t> target) {
  if (!source || !target || source == target) return std::nullopt;
  return ColumnPair{*source, *target};
}

std::optional<ColumnPair> ends_named(const EarlierColumns& earlier, const Row& header) {
  return as_ends(column_named(earlier.source, header), column_named(earlier.target, header));
}

// Two columns, or a third of numbers where weights are expected or ignored. A header with the name
// of only one end has lost the other.
bool is_plain(const Table& table, const Reading& reading) {
  const EarlierColumns& earlier = reading.earlier();
  if (column_named(earlier.source, table.header) || column_named(earlier.target, table.header))
    return false;
  const bool may_weigh = !earlier.weight.empty() || reading.options().no_weights;
  return table.most_fields <= 2 ||
         (table.most_fields == 3 && may_weigh && is_numeric_column(table.data, 2));
}

}  // namespace

bool repeats_earlier_header(const Row& row, const Reading& reading) {
  return ends_named(reading.earlier(), row).has_value();
}

bool has_earlier_places(const Reading& reading) {
  const EarlierColumns& earlier = reading.earlier();
  return parse_count(earlier.source) && parse_count(earlier.target) &&
         (earlier.source != "1" || earlier.target != "2");
}

std::optional<ColumnPair> find_earlier_ends(const Table& table, Reading& reading) {
  const EarlierColumns& earlier = reading.earlier();
  if (!reading.options().source_column.empty() || !reading.options().target_column.empty())
    return std::nullopt;
  std::optional<ColumnPair> ends = ends_named(earlier, table.header);
  if (!ends && find_named_ends(table.header)) return std::nullopt;
  const bool is_wide_enough =
      !parse_count(earlier.weight) || column_numbered(earlier.weight, table);
  if (!ends && has_earlier_places(reading) && is_wide_enough)
    ends = as_ends(column_numbered(earlier.source, table), column_numbered(earlier.target, table));
  if (ends) {
    reading.note("edges from {} to {}, as before", describe_column(ends->first, table),
                 describe_column(ends->second, table));
    return ends;
  }
  const bool had_header = !earlier.source.empty() && !parse_count(earlier.source);
  if (!had_header && !earlier.source.empty() && reading.is_batch() && !reading.options().header &&
      !table.header.fields.empty()) {
    reading.warn(
        "line {} is taken for a header, although the first table had none: --header "
        "confirms that, and --no-header makes it an edge",
        table.header.line);
  }
  if ((had_header || has_earlier_places(reading)) && !is_plain(table, reading)) {
    reading.fail(
        "the graph was read from the columns {} and {}, which this table does not have: give "
        "--source-column and --target-column",
        excerpt(earlier.source), excerpt(earlier.target));
  }
  return std::nullopt;
}

std::optional<std::size_t> find_earlier_weight(const EdgeLayout& layout, const Reading& reading) {
  const std::string& name = reading.earlier().weight;
  std::optional<std::size_t> column = column_named(name, layout.table.header);
  if (!column && (layout.has_earlier_ends || layout.table.header.fields.empty()))
    column = column_numbered(name, layout.table);
  return column && !layout.uses(*column) ? column : std::nullopt;
}

void report_columns(const EdgeLayout& layout, ReadReport& report) {
  const Row& header = layout.table.header;
  const auto has_name = [&](std::size_t column) {
    const std::string name(header[column]);
    return column_named(name, header) == column && name.find('\n') == std::string::npos;
  };
  const auto [source, target] = layout.ends;
  if (source == target) return;
  const bool ends_have_names = has_name(source) && has_name(target);
  const auto spelled = [&](std::size_t column) {
    return ends_have_names && has_name(column) ? std::string(header[column])
                                               : std::to_string(column + 1);
  };
  report.source_column = spelled(source);
  report.target_column = spelled(target);
  if (layout.weight && !layout.attributes) report.weight_column = spelled(*layout.weight);
}

}  // namespace pottsbp::io
