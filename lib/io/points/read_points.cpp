#include <algorithm>
#include <cmath>

#include "io/names/names_access.hpp"
#include "io/points/npy.hpp"
#include "io/points/wide_table.hpp"
#include "io/read.hpp"
#include "io/table/plausibility.hpp"
#include "io/text.hpp"

namespace pottsbp {
namespace io {
namespace {

std::optional<std::size_t> find_point_names(const WideTable& wide, Reading& reading) {
  const Table& table = wide.table();
  if (const auto given =
          find_given_column(reading.options().source_column, "--node-column", table, reading))
    return given;
  if (const auto named = find_node_column(table.header)) return named;
  const auto distinct = [&](std::size_t column) {
    return count_distinct(table.data, column) == table.data.size();
  };
  if (wide.has_index()) return !wide.holds_numbers(1) && distinct(1) ? 1 : 0;
  const bool titled =
      !table.header.fields.empty() && (table.header[0].empty() || is_node_word(table.header[0]));
  if (wide.width() < 2 || !distinct(0)) return std::nullopt;
  if (!wide.holds_numbers(0) || (titled && !holds_fractions(table.data, 0))) return 0;
  constexpr std::size_t telling_rows = 8;
  if (table.data.size() < telling_rows || !holds_whole_numbers(table.data, 0)) return std::nullopt;
  if (!counts_up(wide.cells(0)) && !holds_fractions(table.data, 1)) return std::nullopt;
  reading.warn(
      "column 1 has a different whole number in each row, and is taken for the names: "
      "--node-column 1 confirms that; if it is a coordinate, add a column \"node\"");
  return 0;
}

PointFile read_point_table(Source& source, Reading& reading) {
  WideTable wide(source, reading, Content::anything, [](std::string_view) { return true; });
  const std::optional<std::size_t> names_column = find_point_names(wide, reading);
  std::vector<CellKind> kinds(wide.width(), CellKind::unused);
  std::vector<std::size_t> columns;
  for (std::size_t column = 0; column < kinds.size(); ++column) {
    const std::string described = describe_column(column, wide.table());
    if (column == names_column) {
      kinds[column] = CellKind::text;
      reading.note("names from {}", described);
    } else if (column == 0 && wide.has_index()) {
      reading.note("not used: {}", described);
    } else if (wide.holds_numbers(column)) {
      kinds[column] = CellKind::number;
      columns.push_back(column);
    } else if (reading.warnings().size() < 5) {
      reading.warn("{} holds text, and is not used", described);
    }
  }
  if (columns.empty()) reading.fail("no column holds numbers");
  PointFile file{{}, static_cast<std::uint32_t>(columns.size())};
  NameTable names;
  wide.read(kinds, [&](const WideRows& rows) {
    for (std::size_t row = 0; row < rows.texts.size(); ++row) {
      if (rows.texts[row].empty()) reading.fail_at(rows.lines[row], "the name is missing");
      if (!names.insert(rows.texts[row]))
        reading.fail_at(rows.lines[row], "a second point named {}", excerpt(rows.texts[row]));
    }
    for (std::size_t at = 0; at < rows.numbers.size(); ++at) {
      if (!std::isnan(rows.numbers[at])) continue;
      reading.fail_at(rows.lines[at / columns.size()], "the value in {} is missing",
                      describe_column(columns[at % columns.size()], wide.table()));
    }
    file.values.insert(file.values.end(), rows.numbers.begin(), rows.numbers.end());
  });
  file.names = names_column
                   ? NamesAccess::from_distinct(names.strings())
                   : NodeNames::numbered(static_cast<NodeId>(file.values.size() / columns.size()));
  file.notes = reading.notes();
  file.warnings = reading.warnings();
  return file;
}

ContentParser point_parser(PointFile& file) {
  return [&file](Source& content, Reading& reading) {
    file = is_npy(content) ? read_npy(content, reading) : read_point_table(content, reading);
    const auto gap =
        std::ranges::find_if(file.values, [](float value) { return std::isnan(value); });
    if (gap != file.values.end())
      reading.fail("row {}, counted from 0, has NaN",
                   (gap - file.values.begin()) / file.dimensions);
  };
}

}  // namespace

PointFile read_points(Source& source, Reading& reading) {
  PointFile file;
  reading.take_arrays();
  parse_checked(source, reading, point_parser(file));
  return file;
}

}  // namespace io

PointFile read_points(const std::string& path, const ReadOptions& options) {
  PointFile file;
  io::Reading reading(path, options);
  io::parse_wide_file(path, reading, io::point_parser(file));
  return file;
}

}  // namespace pottsbp
