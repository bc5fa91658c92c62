// Rows of a node and its neighbours.

#include <limits>
#include <vector>

#include "io/formats/edge_store.hpp"
#include "io/formats/readers.hpp"
#include "io/names/numbering.hpp"
#include "io/names/sides.hpp"
#include "io/pipeline.hpp"
#include "io/table/edge_rows.hpp"
#include "io/table/list_layout.hpp"
#include "io/text.hpp"
#include "io/weights.hpp"

namespace pottsbp::io {
namespace {

struct ListBatch {
  Chunk chunk;
  PackedStrings names;  // Each row's node, and then its neighbours.
  std::vector<std::uint64_t> tags;
  std::vector<std::size_t> degrees;

  void add(std::string_view prefix, std::string_view name) {
    prefix.empty() ? names.push_back(name) : names.push_back(std::string(prefix).append(name));
    tags.push_back(NameTable::tag_of(names[tags.size()]));
  }
};

void parse_list_rows(const ListLayout& layout, const Reading& reading, ListBatch& batch) {
  batch.names.clear();
  batch.tags.clear();
  batch.degrees.clear();
  const bool sides = reading.options().bipartite;
  std::vector<std::string_view> neighbors;
  RowSplitter rows(batch.chunk.text, batch.chunk.first_line, layout.dialect);
  while (rows.next()) {
    if (rows.line() < layout.first_line) continue;
    const std::string_view node = rows.field(layout.node_column);
    if (node.empty()) reading.fail_at(rows.line(), "the row's node is missing");
    layout.find_neighbors(rows.fields(), neighbors);
    batch.add(sides ? left_prefix : "", node);
    for (const std::string_view name : neighbors) batch.add(sides ? right_prefix : "", name);
    batch.degrees.push_back(neighbors.size());
  }
  rows.report_fault(reading);
}

void read_list_rows(TextReader& text, const ListLayout& layout, const Reading& reading,
                    NameTable& table, EdgeStore& store) {
  RowChunks chunks(text, layout.dialect);
  std::vector<NodeId> ids;
  run_pipeline<ListBatch>([&](ListBatch& batch) { return chunks.next(batch.chunk); },
                          [&](ListBatch& batch) { parse_list_rows(layout, reading, batch); },
                          [&](const ListBatch& batch) {
                            table.intern_all(batch.names, batch.tags, ids);
                            const NodeId* next = ids.data();
                            for (std::size_t degree : batch.degrees) {
                              for (const NodeId node = *next++; degree > 0; --degree)
                                store.add({node, *next++});
                            }
                          });
}

void read_multiline_rows(TextReader& text, const Reading& reading, NameTable& table,
                         EdgeStore& store) {
  LineReader lines(text);
  for (std::string_view line; lines.next_content(line);) {
    const std::uint64_t first_line = lines.number();
    const NodeId node = table.intern(take_word(line));
    for (std::uint64_t left = read_edge_count(trim(line), reading, first_line); left > 0; --left) {
      if (!lines.next_content(line))
        reading.fail_at(first_line, "the file ends before all of this node's neighbours");
      const NodeId neighbor = table.intern(take_word(line));
      const auto weight = weight_in_dictionary(line, reading.options());
      store.add({node, neighbor}, weight
                                      ? std::optional(read_weight(*weight, reading, lines.number()))
                                      : std::nullopt);
    }
  }
}

}  // namespace

GraphFile read_adjacency_list(TextReader& text, Reading& reading) {
  ListLayout layout = infer_list_layout(text.head(), sample_table(text.head(), reading), reading);
  layout.dialect.most_columns = std::numeric_limits<std::size_t>::max();
  NameTable table;
  EdgeStore store(reading);
  if (layout.multiline) {
    refuse_bipartite(reading, "networkx's multiline lists");
    if (reading.options().format == Format::automatic) {
      reading.warn(
          "read as networkx's multiline adjacency list, so the rows that count neighbours are no "
          "edges (--format adjacency-list confirms this)");
    }
    read_multiline_rows(text, reading, table, store);
  } else {
    if (layout.has_heading)
      reading.note("header or title above line {} skipped", layout.first_line);
    if (layout.separator != 0)
      reading.note("neighbours separated by {}", describe_delimiter(layout.separator));
    if (layout.skipped_fields > 0) reading.note("the field after each node is no neighbour");
    if (!layout.padding.empty()) reading.note("{} is no neighbour", excerpt(layout.padding));
    if (reading.options().bipartite) note_two_sides(reading);
    if (!layout.alike && !reading.options().bipartite)
      reading.warn(
          "most neighbours are unlike any node that has a row: weights and other marks beside them "
          "are not read (--bipartite confirms that they are different things)");
    read_list_rows(text, layout, reading, table, store);
  }
  return store.build(number_by_name(store.edges(), table, reading.options().stop),
                     Format::adjacency_list);
}

}  // namespace pottsbp::io
