#include "io/idle_options.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <initializer_list>
#include <string_view>
#include <vector>

namespace pottsbp::io {

void warn_of_idle_options(const ReadOptions& options, ReadReport& report) {
  const auto is_among = [&](std::initializer_list<Format> formats) {
    return std::ranges::count(formats, report.format) > 0;
  };
  const bool has_columns = is_among({Format::edge_list, Format::adjacency_list});
  const bool is_table = has_columns || report.format == Format::adjacency_matrix;
  const bool has_attributes =
      is_among({Format::gml, Format::graphml, Format::gexf, Format::node_link});
  const bool is_text = report.format != Format::binary;

  std::vector<std::string_view> idle;
  const auto check = [&](std::string_view flag, bool given, bool applies) {
    if (given && !applies) idle.push_back(flag);
  };
  check("--source-column", !options.source_column.empty(), has_columns);
  check("--target-column", !options.target_column.empty(), has_columns);
  check("--weight-column", !options.weight_column.empty(), has_columns || has_attributes);
  check("--header", options.header == true, is_table);
  check("--delimiter", options.delimiter.has_value(), is_table || report.format == Format::sif);
  check("--decimal", options.decimal.has_value(), is_text);
  check("--duplicates", options.duplicates != Duplicates::automatic, is_text);
  if (idle.empty()) return;
  report.warnings.push_back(fmt::format(
      "{} {} no effect on the format {}{}", fmt::join(idle, " and "),
      idle.size() == 1 ? "has" : "have", to_string(report.format),
      is_text ? "" : ", which keeps the graph as it was first read: convert the original again"));
}

}  // namespace pottsbp::io
