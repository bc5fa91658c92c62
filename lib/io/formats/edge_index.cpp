// An edge list on its side, as PyTorch Geometric holds one: a row of sources and a row of targets.

#include <algorithm>
#include <vector>

#include "io/formats/edge_store.hpp"
#include "io/formats/readers.hpp"
#include "io/limits.hpp"
#include "io/names/numbering.hpp"
#include "io/text.hpp"
#include "io/weights.hpp"

namespace pottsbp::io {
namespace {

// Empty unless all are whole numbers of 32 bits. NumPy writes them as reals by default.
std::vector<NodeId> node_numbers(std::string_view line) {
  std::vector<NodeId> numbers;
  while (!(line = trim(line)).empty()) {
    const std::size_t end = std::min(line.find_first_of(" \t,;"), line.size());
    const double value = parse_real(line.substr(0, end)).value_or(-1);
    if (!(value >= 0 && value < 0x1p32) || value != static_cast<NodeId>(value)) return {};
    numbers.push_back(static_cast<NodeId>(value));
    line.remove_prefix(std::min(end + 1, line.size()));
  }
  return numbers;
}

}  // namespace

bool looks_like_edge_index(const Chunk& head, const Reading& reading) {
  constexpr std::size_t least_edges = 6;  // Fewer columns may be two edges and their attributes.
  const ReadOptions& options = reading.options();
  if (options.header == true || options.bipartite || !options.source_column.empty() ||
      !options.target_column.empty() || !options.weight_column.empty())
    return false;
  std::vector<std::string_view> lines;
  for (std::string_view text = head.text; !text.empty() && lines.size() <= 2;) {
    if (const std::string_view line = take_line(text); has_content(line)) lines.push_back(line);
  }
  if (lines.empty() || lines.size() > 2 || (lines.size() == 1 && head.text.size() < max_head_bytes))
    return false;
  const std::size_t edges = node_numbers(lines.front()).size();
  return edges >= least_edges && node_numbers(lines.back()).size() == edges;
}

GraphFile read_edge_index(TextReader& text, Reading& reading) {
  LineReader lines(text);
  std::string_view line;
  lines.next_content(line);
  const std::vector<NodeId> sources = node_numbers(line);
  const std::vector<NodeId> targets =
      lines.next_content(line) ? node_numbers(line) : std::vector<NodeId>();
  if (targets.size() != sources.size() || lines.next_content(line)) {
    reading.fail_at(lines.number(),
                    "expected a row of {} sources and one of as many targets, and nothing more",
                    sources.size());
  }
  EdgeStore store(reading);
  for (std::size_t edge = 0; edge < sources.size(); ++edge)
    store.add({sources[edge], targets[edge]});
  reading.note(
      "sources from the first row and targets from the second (--source-column 1 --target-column 2 "
      "reads each row as an edge)");
  return store.build(number_by_value(store.edges(), reading.options().stop), Format::edge_list);
}

}  // namespace pottsbp::io
