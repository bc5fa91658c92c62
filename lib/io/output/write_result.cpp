#include "io/output/write_result.hpp"

#include <algorithm>

#include "io/output/result_table.hpp"

namespace pottsbp {
namespace io {

void write_labels(OutputFile& file, const Graph& graph, const NodeNames& names,
                  const Result& result, bool sides) {
  require_node_count(names, graph.node_count(), "the graph");
  require_node_count(names, result.labels.size(), "Result::labels");
  require_node_count(names, result.confidence.size(), "Result::confidence");
  if (format_by_extension(file.path()) == Format::graphml) {
    return write_graphml(file, graph, names, &result, sides);
  }
  const ResultTable table(names, delimiter_for(file), sides);
  file.write(table.header("confidence"));
  write_by_node(file, names.size(), {}, [&](std::string& text, NodeId node) {
    table.append_row(text, node, result.labels[node], result.confidence[node]);
  });
}

void write_levels(OutputFile& file, const NodeNames& names, const Result& result, bool sides) {
  const Hierarchy& hierarchy = result.hierarchy;
  require_node_count(names, hierarchy.finest_groups.size(), "Result::hierarchy");
  const ResultTable table(names, delimiter_for(file), sides);
  file.write(table.header(hierarchy));
  write_by_node(file, names.size(), {}, [&](std::string& text, NodeId node) {
    table.append_levels(text, node, hierarchy);
  });
}

void write_marginals(OutputFile& file, const NodeNames& names, const Result& result, bool sides) {
  const Marginals& marginals = result.marginals;
  require_node_count(names, std::max<std::size_t>(marginals.offsets.size(), 1) - 1,
                     "Result::marginals");
  const ResultTable table(names, delimiter_for(file), sides);
  file.write(table.header("probability"));
  write_by_node(file, names.size(), marginals.offsets, [&](std::string& text, NodeId node) {
    table.append_marginals(text, node, marginals);
  });
}

}  // namespace io

void write_labels(OutputFile& file, const Graph& graph, const NodeNames& names,
                  const Result& result) {
  io::write_labels(file, graph, names, result, false);
}

void write_labels(OutputFile& file, const NodeNames& names, std::span<const CommunityId> labels) {
  io::require_node_count(names, labels.size(), "the partition");
  const io::ResultTable table(names, io::delimiter_for(file));
  file.write(table.header(""));
  io::write_by_node(file, names.size(), {}, [&](std::string& text, NodeId node) {
    table.append_row(text, node, labels[node]);
  });
}

void write_levels(OutputFile& file, const NodeNames& names, const Result& result) {
  io::write_levels(file, names, result, false);
}

void write_marginals(OutputFile& file, const NodeNames& names, const Result& result) {
  io::write_marginals(file, names, result, false);
}

}  // namespace pottsbp
