// Cytoscape's simple interaction format: `SOURCE RELATION TARGET...`, or a lone node.

#include "io/formats/edge_store.hpp"
#include "io/formats/readers.hpp"
#include "io/names/names_access.hpp"
#include "io/table/edge_layout.hpp"
#include "io/table/plausibility.hpp"
#include "io/text.hpp"

namespace pottsbp::io {
namespace {

// With a tab between any two fields, spaces belong to the names.
char sif_delimiter(const Chunk& head) {
  for (std::string_view text = head.text; !text.empty();) {
    const std::string_view line = take_line(text);
    if (has_content(line) && contains(trim(line), "\t")) return '\t';
  }
  return ' ';
}

std::string_view take_sif_field(std::string_view& line, char delimiter) {
  line = trim(line);
  const std::string_view field = line.substr(0, line.find(delimiter));
  line.remove_prefix(field.size());
  return trim_all_spaces(field);
}

bool has_table_header(Rows rows) {
  return !rows.empty() &&
         (find_named_ends(rows[0]) ||
          (find_paired_ends(rows[0]) && suggests_edge_header(rows[0], rows.subspan(1))));
}

}  // namespace

bool looks_like_sif(const Chunk& head, const Reading& reading) {
  const std::vector<Row> rows = sample_rows(head, {sif_delimiter(head)});
  if (reading.extension() == "sif") return !has_table_header(rows);
  if (!has_relation_column(rows) || has_table_header(rows) || share_words(rows, 1, 3)) return false;
  // N-Triples end each row with a full stop.
  if (std::ranges::all_of(rows, [](const Row& row) { return row.fields.back() == "."; }))
    return false;
  const char delimiter = sample_table(head, reading).dialect.delimiter;
  // Numbers after the first target are weights, and a sentence above is a title.
  return is_blank(delimiter) && (is_numeric_column(rows, 2) || !is_numeric_column(rows, 3));
}

GraphFile read_sif(TextReader& text, Reading& reading) {
  const char delimiter = reading.options().delimiter.value_or(sif_delimiter(text.head()));
  LineReader lines(text);
  NameTable names;
  EdgeStore store(reading);
  for (std::string_view line; lines.next_content(line);) {
    if (delimiter == ' ' && contains(trim(line), "\t")) {
      reading.fail_at(lines.number(), "a tab, after many rows without one (see --delimiter)");
    }
    const auto take_field = [&] {
      if (line.starts_with(delimiter)) line.remove_prefix(1);
      return take_sif_field(line, delimiter);
    };
    const NodeId source = names.intern(take_field());
    if (take_field().empty()) continue;
    std::string_view target = take_field();
    if (target.empty()) {
      reading.fail_at(lines.number(),
                      "expected SIF's SOURCE RELATION TARGET, found two fields "
                      "(--format edge-list reads them as an edge)");
    }
    for (; !target.empty(); target = take_field()) store.add({source, names.intern(target)});
  }
  return store.build(NamesAccess::from_distinct(names.strings()), Format::sif);
}

}  // namespace pottsbp::io
