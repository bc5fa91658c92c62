// A table with a row and a column for each node, and the weights in its cells.

#include <algorithm>
#include <vector>

#include "graph/mirror_image.hpp"
#include "io/formats/edge_store.hpp"
#include "io/formats/readers.hpp"
#include "io/names/names_access.hpp"
#include "io/names/sides.hpp"
#include "io/pipeline.hpp"
#include "io/table/matrix_layout.hpp"
#include "io/text.hpp"
#include "io/weights.hpp"

namespace pottsbp::io {
namespace {

struct MatrixRow {
  std::uint64_t line;
  std::string name;
  std::vector<std::pair<NodeId, double>> cells;  // Those that are not 0, with their columns.
};

struct MatrixBatch {
  Chunk chunk;
  std::vector<MatrixRow> rows;
  std::uint64_t missing = 0;
};

void parse_matrix_rows(const MatrixLayout& layout, const Reading& reading, MatrixBatch& batch) {
  batch.rows.clear();
  batch.missing = 0;
  const std::size_t skip = layout.has_row_names ? 1 : 0;
  RowSplitter rows(batch.chunk.text, batch.chunk.first_line, layout.dialect);
  while (rows.next()) {
    if (rows.line() < layout.first_line) continue;
    if (rows.width() < skip + layout.columns || rows.fields().size() > skip + layout.columns) {
      reading.fail_at(rows.line(), "the row has {} cells, but the matrix has {} columns",
                      rows.width() - skip, layout.columns);
    }
    MatrixRow row{rows.line(), std::string(skip > 0 ? rows.field(0) : ""), {}};
    for (NodeId column = 0; column < layout.columns; ++column) {
      const std::string_view cell = as_number(rows.field(skip + column));
      if (cell == "0") continue;
      if (is_missing_value(cell)) {
        ++batch.missing;
      } else if (const double weight = read_weight(cell, layout.decimal, reading, rows.line());
                 weight != 0) {
        row.cells.emplace_back(column, weight);
      }
    }
    batch.rows.push_back(std::move(row));
  }
  rows.report_fault(reading);
}

// The columns are the first nodes, so a row's edges are in the order of their targets.
class MatrixReader {
 public:
  MatrixReader(MatrixLayout layout, Reading& reading)
      : layout_(std::move(layout)),
        reading_(reading),
        store_(reading),
        sides_(reading.options().bipartite) {
    if (sides_) layout_.by_position = false;
    if (layout_.by_position && layout_.has_row_names) return;
    for (std::size_t column = 0; column < layout_.columns; ++column) {
      const std::string name =
          layout_.column_names.empty() ? std::to_string(column + 1) : layout_.column_names[column];
      names_.intern(sides_ ? std::string(right_prefix) + name : name);
    }
  }

  GraphFile read(TextReader& text) {
    RowChunks chunks(text, layout_.dialect);
    run_pipeline<MatrixBatch>(
        [&](MatrixBatch& batch) { return chunks.next(batch.chunk); },
        [&](MatrixBatch& batch) { parse_matrix_rows(layout_, reading_, batch); },
        [&](const MatrixBatch& batch) {
          missing_ += batch.missing;
          for (const MatrixRow& row : batch.rows) add_row(row);
        });
    if (layout_.by_position && row_count_ != layout_.columns) fail_not_square(text.end_line() - 1);
    if (binary_ || reading_.options().no_weights) store_.drop_weights();
    add_notes();
    return store_.build(NamesAccess::from_distinct(names_.strings()), Format::adjacency_matrix);
  }

 private:
  // A row's edges in the store, and the likeliest to be asked for next.
  struct Span {
    std::uint64_t begin = 0;
    std::uint64_t end = 0;
    std::uint64_t next = 0;
    bool read = false;
  };

  [[noreturn]] void fail_not_square(std::uint64_t line) const {
    reading_.fail_at(
        line,
        "the matrix has {} columns but {} rows: give --bipartite if they are different "
        "things, or --source-column and --target-column for an edge list",
        layout_.columns, row_count_ < layout_.columns ? std::to_string(row_count_) : "more");
  }

  NodeId node_of(const MatrixRow& row) {
    if (layout_.by_position && row_count_ == layout_.columns) fail_not_square(row.line);
    const NodeId position = row_count_++;
    if (layout_.by_position && !layout_.has_row_names) return position;
    if (layout_.has_row_names && row.name.empty())
      reading_.fail_at(row.line, "the row has no name");
    const std::string name = layout_.has_row_names ? row.name : std::to_string(position + 1);
    return names_.intern(sides_ ? std::string(left_prefix) + name : name);
  }

  void add_row(const MatrixRow& row) {
    const NodeId node = node_of(row);
    spans_.resize(std::max<std::size_t>(layout_.columns, names_.size()));
    if (spans_[node].read)
      reading_.fail_at(row.line, "a second row has the name {}", excerpt(row.name));
    const std::uint64_t begin = store_.size();
    for (const auto& [column, weight] : row.cells) {
      binary_ &= weight == 1 || column == node;
      const std::optional<double> mirror = stored_weight(column, node);
      if (mirror && same_weight(*mirror, weight)) continue;
      unequal_ += mirror ? 1 : 0;
      store_.add({node, column}, weight);
    }
    spans_[node] = {begin, store_.size(), begin, true};
  }

  std::optional<double> stored_weight(NodeId row, NodeId column) {
    Span& span = spans_[row];
    const Edge* const edges = store_.edges().data();
    if (span.next >= span.end || edges[span.next].target != column) {
      span.next =
          static_cast<std::uint64_t>(std::ranges::lower_bound(edges + span.begin, edges + span.end,
                                                              column, {}, &Edge::target) -
                                     edges);
    }
    if (span.next == span.end || edges[span.next].target != column) return std::nullopt;
    return store_.weights()[span.next++];
  }

  void add_notes() {
    const bool header = !layout_.column_names.empty();
    reading_.note("a matrix of {} rows and {} columns, {}", row_count_, layout_.columns,
                  layout_.has_row_names ? (header ? "which have names" : "with names for the rows")
                  : header              ? "with names for the columns"
                                        : "numbered from 1");
    if (sides_) {
      reading_.note("bipartite: rows are named {}ID and columns {}ID", left_prefix, right_prefix);
    } else if (names_.size() == layout_.columns + row_count_) {
      reading_.note("bipartite, as rows and columns share no names");
    } else if (names_.size() > std::min<std::size_t>(row_count_, layout_.columns) &&
               parse_count(names_[layout_.columns - 1])) {
      reading_.warn(
          "rows and columns have different names, and those of the same number are one node: give "
          "--bipartite if they number different things, and remove any column that is no node");
    }
    const std::string_view last = names_[names_.size() - 1];
    if (is_one_of(lowercase(last), {"total", "grand total", "sum", "all"}))
      reading_.warn("{} is read as a node: remove it if it holds the sums", excerpt(last));
    if (layout_.decimal == ',') reading_.note("decimal commas");
    if (missing_ > 0) reading_.note("no edge for {} without a value", counted(missing_, "cell"));
    if (unequal_ > 0)
      reading_.note("{} two different weights, which are repeats (see --duplicates)",
                    counted(unequal_, "pair has", "pairs have"));
  }

  MatrixLayout layout_;
  Reading& reading_;
  EdgeStore store_;
  bool sides_;
  NameTable names_;
  std::vector<Span> spans_;
  NodeId row_count_ = 0;
  std::uint64_t missing_ = 0;
  std::uint64_t unequal_ = 0;
  bool binary_ = true;
};

}  // namespace

GraphFile read_adjacency_matrix(TextReader& text, Reading& reading) {
  std::optional<MatrixLayout> layout =
      infer_matrix_layout(sample_table(text.head(), reading), reading.options());
  if (!layout) {
    reading.fail(
        "expected a matrix: rows of equal length that hold numbers, with names only in the first "
        "row and the first column (see --delimiter)");
  }
  return MatrixReader(std::move(*layout), reading).read(text);
}

}  // namespace pottsbp::io
