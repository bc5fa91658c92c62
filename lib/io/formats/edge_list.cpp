#include "io/formats/edge_list.hpp"

#include <algorithm>

#include "io/formats/readers.hpp"
#include "io/names/numbering.hpp"
#include "io/table/earlier_columns.hpp"
#include "io/table/review.hpp"
#include "io/text.hpp"

namespace pottsbp::io {
namespace {

// KONECT's second line is `% EDGES NODES NODES`.
std::uint64_t konect_edge_count(std::string_view text) {
  std::string_view kind = take_line(text);
  std::string_view sizes = take_line(text);
  if (take_word(kind) != "%" || !is_one_of(take_word(kind), {"sym", "asym", "bip"})) return 0;
  return take_word(sizes) == "%" ? parse_count(take_word(sizes)).value_or(0) : 0;
}

}  // namespace

EdgeListReader::EdgeListReader(const Chunk& head, Reading& reading)
    : reading_(reading),
      layout_(infer_edge_layout(head, reading)),
      announced_edges_(konect_edge_count(head.text)),
      store_(reading) {}

void EdgeListReader::read(TextReader& text) {
  store_.expect(text.expected_lines());
  read_edge_rows(text, layout_, reading_,
                 [&](std::span<const EdgeBatch> batches) { add(batches); });
}

void EdgeListReader::read_further_part(TextReader& text, Reading& part) {
  const std::vector<Row> rows = sample_rows(text.head(), layout_.table.dialect);
  if (!rows.empty() && rows[0].fields != layout_.table.header.fields &&
      part.options().header != false &&
      (find_named_ends(rows[0]) ||
       (is_node_word(rows[0][0]) && !recurs(rows[0][0], rows[0], rows)))) {
    part.fail_at(rows[0].line,
                 "this header is not that of {}: all parts must have the same columns",
                 reading_.name());
  }
  // A copy of the header is skipped wherever it stands.
  const std::uint64_t first_line = std::exchange(layout_.table.first_line, 1);
  read_edge_rows(text, layout_, part, [&](std::span<const EdgeBatch> batches) { add(batches); });
  layout_.table.first_line = first_line;
  for (const std::string& note : part.notes()) reading_.note("{}", note);
}

GraphFile EdgeListReader::finish() {
  if (layout_.table.header.fields.empty() && !reading_.options().header && has_size_pair()) {
    store_.erase_first();
    reading_.note("line {} counts the nodes and edges (--no-header makes it an edge)",
                  layout_.table.first_line);
  }
  const std::stop_token& stop = reading_.options().stop;
  review_spellings(layout_, store_.edges(), ends_.table, reading_);
  NodeNames names = ends_.table.size() == 0 ? number_by_value(store_.edges(), stop)
                                            : number_by_name(store_.edges(), ends_.table, stop);
  ends_ = {};
  check_sizes(names.size());
  add_notes();
  GraphFile file = store_.build(std::move(names), Format::edge_list);
  review_graph(layout_, store_.edges(), file, reading_);
  report_columns(layout_, file.report);
  file.report.notes = reading_.notes();
  file.report.warnings = reading_.warnings();
  return file;
}

void EdgeListReader::add(std::span<const EdgeBatch> batches) {
  std::vector<EdgeStore::Part> numbered;
  for (const EdgeBatch& batch : batches) {
    comments_ += batch.comments_among_rows;
    missing_weights_ += batch.missing_weights;
    if (ends_.table.size() == 0 && batch.tags.empty()) {
      numbered.push_back({batch.numbered, batch.weights});
      continue;
    }
    store_.append(std::exchange(numbered, {}));
    store_.append(ends_.edges_of(batch, store_.edges(), reading_.options().stop), batch.weights);
  }
  store_.append(numbered);
}

// Whether the first row is `NODES EDGES`, with a number that is no node elsewhere.
bool EdgeListReader::has_size_pair() {
  constexpr std::uint64_t least_edges = 8;
  const std::span<const Edge> edges = store_.edges();
  if (ends_.table.size() > 0 || layout_.weight || layout_.sizes || edges.size() <= least_edges)
    return false;
  const Edge sizes = edges.front();
  if (sizes.target != edges.size() - 1) return false;
  const NodeId largest = largest_end(edges.subspan(1), reading_.options().stop);
  return sizes.source - largest <= 1 && std::max(sizes.source, sizes.target) > largest;
}

void EdgeListReader::check_sizes(NodeId nodes) {
  if (!layout_.sizes) return;
  const Row& sizes = *layout_.sizes;
  const std::uint64_t count = parse_count(sizes.fields.back()).value_or(0);
  if (count != store_.size() && (sizes.fields.size() > 1 || count != nodes)) {
    reading_.fail_at(sizes.line,
                     "this row is unlike the others, and does not count the {} edges below it",
                     store_.size());
  }
  reading_.note("line {} gives the size of the graph", sizes.line);
}

void EdgeListReader::add_notes() {
  if (comments_ > 0) reading_.note("{} among the rows skipped", counted(comments_, "comment line"));
  if (store_.size() < announced_edges_) {
    reading_.note("line 2 announces {} edges, but there are {}", announced_edges_, store_.size());
  }
  if (missing_weights_ == store_.size()) {
    store_.drop_weights();
  } else if (missing_weights_ > 0) {
    reading_.note("weight 1 for {} without a weight", counted(missing_weights_, "edge"));
  }
}

GraphFile read_edge_list(TextReader& text, Reading& reading) {
  if (!has_earlier_places(reading) && looks_like_edge_index(text.head(), reading))
    return read_edge_index(text, reading);
  EdgeListReader reader(text.head(), reading);
  reader.read(text);
  return reader.finish();
}

}  // namespace pottsbp::io
