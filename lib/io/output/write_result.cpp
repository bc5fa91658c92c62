#include <algorithm>

#include "io/output/result_table.hpp"

namespace pottsbp {

void write_labels(OutputFile& file, const Graph& graph, const NodeNames& names,
                  const Result& result) {
  io::require_node_count(names, graph.node_count(), "the graph");
  io::require_node_count(names, result.labels.size(), "Result::labels");
  io::require_node_count(names, result.confidence.size(), "Result::confidence");
  if (format_by_extension(file.path()) == Format::graphml) {
    return io::write_graphml(file, graph, names, &result);
  }
  const io::ResultTable table(names, io::delimiter_for(file));
  file.write(table.header("confidence"));
  io::write_by_node(file, names.size(), {}, [&](std::string& text, NodeId node) {
    table.append_row(text, node, result.labels[node], result.confidence[node]);
  });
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
  const Hierarchy& hierarchy = result.hierarchy;
  io::require_node_count(names, hierarchy.finest_groups.size(), "Result::hierarchy");
  const io::ResultTable table(names, io::delimiter_for(file));
  file.write(table.header(hierarchy));
  io::write_by_node(file, names.size(), {}, [&](std::string& text, NodeId node) {
    table.append_levels(text, node, hierarchy);
  });
}

void write_marginals(OutputFile& file, const NodeNames& names, const Result& result) {
  const Marginals& marginals = result.marginals;
  io::require_node_count(names, std::max<std::size_t>(marginals.offsets.size(), 1) - 1,
                         "Result::marginals");
  const io::ResultTable table(names, io::delimiter_for(file));
  file.write(table.header("probability"));
  io::write_by_node(file, names.size(), marginals.offsets, [&](std::string& text, NodeId node) {
    table.append_marginals(text, node, marginals);
  });
}

}  // namespace pottsbp
