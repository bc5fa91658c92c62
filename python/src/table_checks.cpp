// What the readers of files know of columns and names, for tables in memory.

#include "bindings.hpp"
#include "io/names/names_access.hpp"
#include "io/names/sides.hpp"
#include "io/table/review.hpp"

namespace pottsbp::python {
namespace {

using Titles = std::vector<std::string>;

io::Row header_of(const Titles& titles) { return {.width = titles.size(), .fields = titles}; }

nb::object tuple_of(std::optional<io::ColumnPair> ends) {
  if (!ends) return nb::none();
  return nb::make_tuple(ends->first, ends->second);
}

nb::object named_ends(const Titles& titles) {
  return tuple_of(io::find_named_ends(header_of(titles)));
}

nb::object ends_by_header(const Titles& titles) {
  return tuple_of(io::find_ends_by_header(header_of(titles), titles.size()));
}

bool name_different_things(const std::string& one, const std::string& other) {
  return io::name_different_things(header_of({one, other}), {0, 1});
}

bool may_name_key(const Titles& titles, std::size_t first, std::size_t second) {
  return io::may_name_key(header_of(titles), {first, second});
}

// Of three columns.
bool holds_key(const std::vector<std::vector<nb::bytes>>& columns) {
  std::vector<io::Row> rows(columns.at(0).size());
  for (const std::vector<nb::bytes>& cells : columns) {
    for (std::size_t row = 0; row < rows.size(); ++row)
      rows[row].fields.emplace_back(cells.at(row).c_str(), cells.at(row).size());
  }
  return io::holds_key(rows, {0, 1});
}

std::vector<std::string> doubts_about(const io::NameTable& table) {
  const ReadOptions options;
  io::Reading reading("", options);
  io::warn_of_spellings(table, reading);
  return reading.warnings();
}

std::vector<std::string> doubts_about_names(const NodeNames& names) {
  const io::PackedStrings& texts = NamesAccess::storage(names).text;
  io::NameTable table;
  for (std::size_t node = 0; node < texts.size(); ++node) table.intern(texts[node]);
  return doubts_about(table);
}

std::vector<std::string> doubts_about_texts(const std::vector<nb::bytes>& texts) {
  io::NameTable table;
  for (const nb::bytes& text : texts) table.intern({text.c_str(), text.size()});
  return doubts_about(table);
}

nb::object split_side(std::string_view name) {
  const std::optional<io::SidedName> parts = io::split_side(name);
  if (!parts) return nb::none();
  return nb::make_tuple(parts->side, parts->original_id);
}

}  // namespace

void bind_table_checks(nb::module_& module) {
  module.def("named_ends", named_ends);
  module.def("ends_by_header", ends_by_header);
  module.def("name_different_things", name_different_things);
  module.def("may_name_key", may_name_key);
  module.def("holds_key", holds_key);
  module.def("spelling_doubts", doubts_about_names);
  module.def("spelling_doubts", doubts_about_texts);
  module.def("split_side", split_side);
}

}  // namespace pottsbp::python
