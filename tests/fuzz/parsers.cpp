#include "parsers.hpp"

#include <algorithm>
#include <cstring>
#include <stdexcept>
#include <string>

#include "io/checksum.hpp"
#include "io/formats/binary.hpp"
#include "io/read.hpp"
#include "io/state/state_file.hpp"
#include "io/text.hpp"

namespace pottsbp::fuzz {
namespace {

void require(bool holds, const char* rule) {
  if (!holds) throw std::logic_error(rule);
}

Format format_named(std::string_view name) {
  for (int value = 0; value <= static_cast<int>(Format::dimacs); ++value) {
    if (to_string(static_cast<Format>(value)) == name) return static_cast<Format>(value);
  }
  throw std::logic_error("no such parser");
}

// Puts the checksums right, since no mutation would get past them.
std::string resealed(std::string bytes) {
  io::BinaryHeader header;
  if (bytes.size() < sizeof header) return bytes;
  std::memcpy(&header, bytes.data(), sizeof header);
  header.checksum = header.expected_checksum();
  std::memcpy(bytes.data(), &header, sizeof header);
  for (int section = 0; section < static_cast<int>(io::Section::end); ++section) {
    const std::uint64_t position = header.position_of(static_cast<io::Section>(section));
    const std::uint64_t size = header.size_of(static_cast<io::Section>(section));
    std::uint64_t sum = 0;
    if (position > bytes.size() || size > bytes.size() ||
        position + size + sizeof sum > bytes.size())
      break;
    if (size == 0) continue;
    sum = io::checksum(std::string_view(bytes).substr(position, size), header.checksum + position);
    std::memcpy(bytes.data() + position + size, &sum, sizeof sum);
  }
  return bytes;
}

std::string resealed_state(std::string bytes) {
  io::StateHeader header;
  if (bytes.size() < sizeof header) return bytes;
  std::memcpy(&header, bytes.data(), sizeof header);
  const std::string body = bytes.substr(sizeof header, header.body_bytes);
  header.seal(body);
  std::memcpy(bytes.data(), &header, sizeof header);
  const std::size_t graph = sizeof header + body.size();
  return bytes.substr(0, graph) + resealed(bytes.substr(graph));
}

// Whatever loads must also take an update.
void check_state(StateFile state) {
  const NodeId nodes = state.tracker.node_count();
  require(state.names.size() == nodes, "each node has a name");
  std::vector<Edge> added;
  for (NodeId node = 0; node <= nodes; node += 2) added.push_back({node, node / 3});
  try {
    state.tracker.update({.added = added, .new_nodes = 1}, {.threads = 1});
  } catch (const InputError&) {
    return;
  }
  require(state.tracker.result({.threads = 1}).labels.size() == nodes + 1, "each node has a label");
}

void check_graph(const GraphFile& file) {
  const Graph& graph = file.graph;
  const ReadReport& report = file.report;
  require(file.names.size() == graph.node_count(), "each node has a name");
  require(report.edge_records ==
              graph.edge_count() + report.self_loops_dropped + report.duplicates_merged,
          "each record is accounted for");
  for (NodeId node = 0; node < std::min<NodeId>(graph.node_count(), 100); ++node) {
    require(file.names.find(file.names[node]) == node, "names are distinct");
  }
}

}  // namespace

bool run_parser(std::string_view parser, std::string_view bytes) {
  const bool has_no_format =
      io::is_one_of(parser, {"labels", "known", "features", "points", "state"});
  const ReadOptions options{.format = has_no_format ? Format::automatic : format_named(parser)};
  const std::string input = parser == "binary" ? resealed(std::string(bytes)) : std::string(bytes);
  io::Reading reading("input", options);
  try {
    if (parser == "labels" || parser == "known") {
      const auto rows = io::read_label_rows(*io::open_memory(input), reading, parser == "known");
      require(rows.labels.size() == rows.nodes.size(), "each node has a label");
    } else if (parser == "features") {
      const auto file = io::read_features(*io::open_memory(input), NodeNames::numbered(5), reading);
      require(file.features.node_count() == 5, "each node has a row");
    } else if (parser == "state") {
      check_state(io::load_state(*io::open_memory(resealed_state(input)), reading).file);
    } else if (parser == "points") {
      const PointFile file = io::read_points(*io::open_memory(input), reading);
      require(file.values.size() == std::size_t{file.names.size()} * file.dimensions,
              "each point has its values");
    } else {
      check_graph(io::read_graph(*io::open_memory(input), reading));
    }
  } catch (const InputError& error) {
    require(std::string_view(error.what()).starts_with("input"), "an error names the file");
    return false;
  }
  return true;
}

}  // namespace pottsbp::fuzz
