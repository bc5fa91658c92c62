// Doubts about an edge list that only the whole graph raises.

#include <algorithm>
#include <atomic>
#include <vector>

#include "io/table/plausibility.hpp"
#include "io/table/review.hpp"
#include "io/text.hpp"
#include "io/weights.hpp"
#include "machine/parallel.hpp"

namespace pottsbp::io {
namespace {

// How many nodes are a source, a target, and both.
struct Sides {
  std::size_t sources = 0;
  std::size_t targets = 0;
  std::size_t shared = 0;
};

Sides count_sides(std::span<const Edge> edges, NodeId nodes, const std::stop_token& stop) {
  std::vector<std::uint8_t> roles(nodes);
  const auto mark = [&](NodeId node, std::uint8_t role) {
    const std::atomic_ref held(roles[node]);
    if ((held.load(std::memory_order_relaxed) & role) == 0)
      held.fetch_or(role, std::memory_order_relaxed);
  };
  for_each_index(edges.size(), stop, [&](std::size_t index) {
    mark(edges[index].source, 1);
    mark(edges[index].target, 2);
  });
  Sides sides;
  for (const std::uint8_t role : roles) {
    sides = {sides.sources + (role & 1), sides.targets + (role >> 1), sides.shared + (role == 3)};
  }
  return sides;
}

// The first edges nearly always tell.
bool sides_overlap(std::span<const Edge> edges, NodeId nodes, const std::stop_token& stop) {
  constexpr std::size_t first_edges = 1 << 16;
  return count_sides(edges.first(std::min(edges.size(), first_edges)), nodes, stop).shared > 0 ||
         (edges.size() > first_edges && count_sides(edges, nodes, stop).shared > 0);
}

bool has_a_source_for_each_row(std::span<const Edge> edges, NodeId nodes,
                               const std::stop_token& stop) {
  const std::size_t nearly_all = edges.size() - edges.size() / 10;
  return nodes >= nearly_all && count_sides(edges, nodes, stop).sources >= nearly_all;
}

// A delimiter that most names at one end hold, and none at the other.
std::optional<char> delimiter_within(const EdgeLayout& layout, std::size_t column) {
  const std::size_t other = layout.ends.first + layout.ends.second - column;
  for (const char delimiter : {'\t', ';', ',', '|', ' '}) {
    const auto count_in = [&](std::size_t at) {
      return count_rows(layout.rows, [&](const Row& row) {
        return contains(row[at], {&delimiter, 1});
      });
    };
    if (4 * count_in(column) >= 3 * layout.rows.size() && count_in(other) == 0) return delimiter;
  }
  return std::nullopt;
}

// Empty when nothing suggests another reading.
std::string remedy_for_strangers(const EdgeLayout& layout) {
  const Rows rows = layout.rows;
  for (std::size_t second = 1; second < columns_tried; ++second) {
    for (std::size_t first = 0; first < second; ++first) {
      if (!share_words(rows, first, second)) continue;
      return fmt::format("columns {} and {} do: give {}", first + 1, second + 1,
                         flags_for({first, second}));
    }
  }
  if (const char mark = delimiter_within(layout, layout.ends.second).value_or(' '); mark != ' ') {
    return fmt::format("the targets hold {}: if they are lists, give --format adjacency-list {}",
                       describe_delimiter(mark), flags_for(layout.ends));
  }
  if (const std::optional<char> mark = delimiter_within(layout, layout.ends.first);
      mark && layout.table.header.fields.empty()) {
    return fmt::format(
        "sources such as {} hold {}: if those part the fields, give --delimiter '{}'",
        excerpt(rows.front()[layout.ends.first]), describe_delimiter(*mark),
        *mark == '\t' ? std::string("tab") : std::string(1, *mark));
  }
  return "";
}

// A bipartite graph is no fault, so the whole graph is looked at only where the first rows raise
// a doubt.
void warn_of_strangers(const EdgeLayout& layout, std::span<const Edge> edges, NodeId nodes,
                       Reading& reading) {
  constexpr std::size_t least_side = 3;  // Fewer are the centres of stars.
  const ReadOptions& options = reading.options();
  const Rows rows = layout.rows;
  const auto [source, target] = layout.ends;
  if (kinship(rows, source, target) > 0 || !options.source_column.empty() ||
      find_named_ends(layout.table.header))
    return;
  const std::string remedy = remedy_for_strangers(layout);
  const bool alike =
      kinship_of_shapes(rows, source, target) >= clear_kinship && !holds_fractions(rows, target);
  if (remedy.empty() && (alike || ends_are_named(layout, reading))) return;
  if (sides_overlap(edges, nodes, options.stop)) return;
  const Sides sides = count_sides(edges, nodes, options.stop);
  const bool star = std::min(sides.sources, sides.targets) < least_side &&
                    layout.table.dialect.delimiter != '|' && !is_numeric_column(rows, target);
  if (std::max(sides.sources, sides.targets) < least_side || (star && remedy.empty())) return;
  reading.warn("sources and targets share no names; {} ({} alone confirms a bipartite graph)",
               remedy.empty() ? "see --delimiter, --source-column and --target-column" : remedy,
               flags_for(layout.ends));
}

// In `LAYER SOURCE TARGET` and `SOURCE LAYER TARGET`, many rows seem to repeat an edge.
void warn_of_layers(const EdgeLayout& layout, std::span<const Edge> edges, const GraphFile& file,
                    Reading& reading) {
  const Rows rows = layout.rows;
  if (4 * file.graph.edge_count() > 3 * edges.size() || layout.ends.second != 1 ||
      !holds_whole_numbers(rows, 2) || has_times(rows, 2) || count_distinct(rows, 2) <= 2) {
    return;
  }
  for (const std::size_t layer : {0, 1}) {
    const ColumnPair ends{1 - layer, 2};
    if (!holds_whole_numbers(rows, ends.first) ||
        count_distinct_pairs(rows, ends.first, 2) < count_distinct_pairs(rows, 0, 1) ||
        2 * count_distinct(rows, 2) < count_distinct(rows, ends.first)) {
      continue;
    }
    const Sides sides = count_sides(edges, file.graph.node_count(), reading.options().stop);
    const std::size_t values = layer == 0 ? sides.sources : sides.targets;
    if (2 * values > file.graph.node_count()) continue;
    return reading.warn("column {} has only {}, and may number layers: if so, give {}", layer + 1,
                        counted(values, "value"), flags_for(ends));
  }
}

// Whether all other names of a column start alike, as "Song 1" and "Song 2" do below "songs".
bool first_row_stands_out(const EdgeLayout& layout) {
  constexpr std::size_t least_rows = 5;
  constexpr std::size_t letters = 3;
  const Rows rows = layout.rows;
  const auto stands_out = [&](std::size_t column) {
    const std::string_view start = rows[1][column].substr(0, letters);
    return count_rows(rows, [&](const Row& row) { return row[column].starts_with(start); }) + 1 ==
               rows.size() &&
           !rows[0][column].starts_with(start);
  };
  return rows.size() >= least_rows && stands_out(layout.ends.first) &&
         stands_out(layout.ends.second);
}

// A header in words that we do not know shows as a pair of nodes that is cut off from the rest.
void review_first_row(const EdgeLayout& layout, const GraphFile& file, Reading& reading) {
  constexpr NodeId least_nodes = 10;  // Among fewer, a lone pair is common enough to read on.
  const auto offsets = file.graph.offsets();
  const auto is_lone_pair = [&](NodeId node) {
    if (offsets[node + 1] - offsets[node] != 1) return false;
    const NodeId other = file.graph.neighbors()[offsets[node]];
    return offsets[other + 1] - offsets[other] == 1;
  };
  if (file.names.size() <= 2 || offsets[1] != 1) return;
  const char delimiter = layout.table.dialect.delimiter;
  const std::vector<std::string>& first = layout.rows.front().fields;
  const auto as_written = [&](NodeId node) {
    const std::string name = file.names[node];
    return layout.bipartite ? name.substr(name.find('_') + 1) : name;
  };
  const std::string words = as_written(0) + as_written(1);
  // pandas numbers the columns that have no names.
  const bool numbers = !layout.bipartite && delimiter != ' ' && words == "01" &&
                       counts_up(std::vector<std::string_view>(first.begin(), first.end()));
  if (!numbers &&
      (std::ranges::none_of(words, is_letter) || std::ranges::any_of(words, is_digit))) {
    return;
  }
  if (numbers && first.size() > 2 && !is_lone_pair(0))
    return reading.warn(
        "the first row numbers the columns, or else is the only edge of node 0: give --header or "
        "--no-header");
  if (!is_lone_pair(0)) return;
  const std::string row = excerpt(as_written(0)) + " and " + excerpt(as_written(1));
  const std::string doubt = row +
                            " occur nowhere else: give --header if they name the columns, or "
                            "--no-header if they are nodes";
  for (NodeId node = 2; node < file.names.size(); ++node) {
    if (!is_lone_pair(node)) continue;
    return first_row_stands_out(layout)
               ? reading.warn("{}", doubt)
               : reading.note("the first row, {}, is an edge (--header skips it)", row);
  }
  if (!numbers && !layout.bipartite && file.names.size() >= least_nodes &&
      contains(",;", {&delimiter, 1}))
    reading.fail_at(layout.table.first_line, "{}", doubt);
  reading.warn("{}", doubt);
}

}  // namespace

void review_graph(const EdgeLayout& layout, std::span<const Edge> edges, const GraphFile& file,
                  Reading& reading) {
  const ReadOptions& options = reading.options();
  const Row& header = layout.table.header;
  if (layout.rows.empty() || layout.own_form || reading.is_batch()) return;
  if (header.fields.empty() && !options.header) review_first_row(layout, file, reading);
  if (layout.bipartite || layout.has_earlier_ends) return;
  if (options.source_column.empty() && file.report.self_loops_dropped > 3 + edges.size() * 3 / 4)
    reading.warn(
        "nearly all rows have the same node at both ends: see --source-column and --target-column");
  const NodeId nodes = file.graph.node_count();
  if (!ends_are_named(layout, reading)) {
    warn_of_layers(layout, edges, file, reading);
    if (reading.warnings().empty() && may_start_with_keys(layout) &&
        (has_a_source_for_each_row(edges, nodes, options.stop) ||
         !sides_overlap(edges, nodes, options.stop))) {
      warn_of_keys(reading);
    }
  }
  if (reading.warnings().empty()) warn_of_strangers(layout, edges, nodes, reading);
  const auto [source, target] = layout.ends;
  if (options.source_column.empty() && name_different_things(header, layout.ends) &&
      holds_whole_numbers(layout.rows, source) && holds_whole_numbers(layout.rows, target) &&
      sides_overlap(edges, nodes, options.stop)) {
    reading.warn(
        "the same number in {} and {} is one node: if they number different things, give "
        "--bipartite ({} confirms this reading)",
        excerpt(header[source]), excerpt(header[target]), flags_for(layout.ends));
  }
}

}  // namespace pottsbp::io
