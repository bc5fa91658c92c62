#include <algorithm>
#include <cmath>

#include "io/formats/binary.hpp"
#include "io/names/sides.hpp"
#include "io/output/file_warnings.hpp"
#include "io/output/rows.hpp"
#include "io/text.hpp"

namespace pottsbp {
namespace io {
namespace {

using Losses = std::vector<std::string>;

void check_row_names(const NodeNames& names, char delimiter) {
  const PackedStrings& text = NamesAccess::storage(names).text;
  for (std::size_t node = 0; node < text.size(); ++node) {
    const std::string_view name = text[node];
    if (name.empty() || name.find_first_of(std::string_view("\r\0", 2)) != name.npos ||
        (contains(name, "\n") && contains(name, {&delimiter, 1}))) {
      throw InputError("an edge list cannot hold the name " + excerpt(name) +
                       ": write .pbp instead");
    }
  }
}

Losses write_edge_list(OutputFile& file, const Graph& graph, const NodeNames& names) {
  const char delimiter = delimiter_for(file);
  const Quoting quoting = delimiter == ',' ? Quoting::csv : Quoting::tsv_comments;
  check_row_names(names, delimiter);
  // Bare pairs of numbers are what every tool reads. Otherwise a header leaves nothing to infer.
  if (delimiter == ',') {
    file.write(graph.weighted() ? "source,target,weight\n" : "source,target\n");
  } else if (graph.weighted() || NamesAccess::storage(names).kind == NameKind::text) {
    file.write(graph.weighted() ? "# source\ttarget\tweight\n" : "# source\ttarget\n");
  }
  const auto neighbors = graph.neighbors();
  const auto weights = graph.weights();
  write_by_edge(file, graph, [&](std::string& text, NodeId node, std::uint64_t entry) {
    append_name(text, names, node, quoting);
    append_name(text += delimiter, names, neighbors[entry], quoting);
    if (!weights.empty()) append_real(text += delimiter, weights[entry]);
    text += '\n';
  });
  const auto offsets = graph.offsets();
  NodeId isolated = 0;
  for (NodeId node = 0; node < graph.node_count(); ++node)
    isolated += offsets[node] == offsets[node + 1];
  Losses losses;
  if (isolated > 0) {
    losses.push_back(
        fmt::format("An edge list cannot hold isolated nodes, so it leaves out {}.", isolated));
  }
  const std::uint64_t guarded = quoting == Quoting::csv ? count_guarded_names(names) : 0;
  if (const auto guard = guard_warning(file.path(), guarded)) losses.push_back(*guard);
  return losses;
}

Losses lost_names(const NodeNames& names, std::string_view format) {
  for (NodeId node = 0; node < names.size(); ++node) {
    if (names[node] == std::to_string(node + 1)) continue;
    return {fmt::format("{} cannot hold names: the nodes are numbered 1 to {}, in their order.",
                        format, names.size())};
  }
  return {};
}

void write_matrix_market(OutputFile& file, const Graph& graph) {
  file.write(fmt::format("%%MatrixMarket matrix coordinate {0} symmetric\n{1} {1} {2}\n",
                         graph.weighted() ? "real" : "pattern", graph.node_count(),
                         graph.edge_count()));
  const auto neighbors = graph.neighbors();
  const auto weights = graph.weights();
  write_by_edge(file, graph, [&](std::string& text, NodeId node, std::uint64_t entry) {
    append_number(text, neighbors[entry] + 1);
    append_number(text += ' ', node + 1);
    if (!weights.empty()) append_real(text += ' ', weights[entry]);
    text += '\n';
  });
}

Losses write_metis(OutputFile& file, const Graph& graph) {
  const auto offsets = graph.offsets();
  const auto neighbors = graph.neighbors();
  const auto weights = graph.weights();
  file.write(fmt::format("{} {}{}\n", graph.node_count(), graph.edge_count(),
                         graph.weighted() ? " 1" : ""));
  write_by_node(file, graph.node_count(), offsets, [&](std::string& text, NodeId node) {
    for (std::uint64_t entry = offsets[node]; entry < offsets[node + 1]; ++entry) {
      if (entry > offsets[node]) text += ' ';
      append_number(text, neighbors[entry] + 1);
      if (!weights.empty()) append_real(text += ' ', weights[entry]);
    }
    text += '\n';
  });
  const auto is_whole = [](double weight) { return weight >= 1 && weight == std::trunc(weight); };
  if (std::all_of(weights.begin(), weights.end(), is_whole)) return {};
  return {
      "Some weights are not positive whole numbers: they are kept, but METIS itself refuses them."};
}

}  // namespace

void write_graphml(OutputFile& file, const Graph& graph, const NodeNames& names,
                   const Result* result, bool sides) {
  std::string head =
      "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
      "<graphml xmlns=\"http://graphml.graphdrawing.org/xmlns\">\n";
  const auto declare = [&](std::string_view name, std::string_view domain, std::string_view type) {
    head += fmt::format("  <key id=\"{0}\" for=\"{1}\" attr.name=\"{0}\" attr.type=\"{2}\"/>\n",
                        name, domain, type);
  };
  if (result != nullptr) {
    declare("community", "node", "int");
    declare("confidence", "node", "double");
  }
  if (sides) {
    declare("side", "node", "string");
    declare("original_id", "node", "string");
  }
  if (graph.weighted()) declare("weight", "edge", "double");
  file.write(head + "  <graph edgedefault=\"undirected\">\n");
  write_by_node(file, names.size(), {}, [&](std::string& text, NodeId node) {
    append_name(text += "    <node id=\"", names, node, Quoting::xml);
    if (result != nullptr) {
      append_number(text += "\"><data key=\"community\">", result->labels[node]);
      append_real(text += "</data><data key=\"confidence\">", result->confidence[node]);
    }
    if (sides) {
      const std::string name = names[node];
      const SidedName parts = split_side(name).value_or(SidedName{});
      (text += "</data><data key=\"side\">") += parts.side;
      append_name(text += "</data><data key=\"original_id\">", parts.original_id, Quoting::xml);
    }
    text += result != nullptr ? "</data></node>\n" : "\"/>\n";
  });
  const auto neighbors = graph.neighbors();
  const auto weights = graph.weights();
  write_by_edge(file, graph, [&](std::string& text, NodeId node, std::uint64_t entry) {
    append_name(text += "    <edge source=\"", names, node, Quoting::xml);
    append_name(text += "\" target=\"", names, neighbors[entry], Quoting::xml);
    if (!weights.empty()) append_real(text += "\"><data key=\"weight\">", weights[entry]);
    text += weights.empty() ? "\"/>\n" : "</data></edge>\n";
  });
  file.write("  </graph>\n</graphml>\n");
}

}  // namespace io

std::vector<std::string> write_graph(OutputFile& file, const Graph& graph, const NodeNames& names,
                                     Format format) {
  io::require_node_count(names, graph.node_count(), "the graph");
  const bool by_extension = format == Format::automatic;
  if (by_extension) format = format_by_extension(file.path());
  switch (format) {
    case Format::edge_list: {
      io::Losses losses = io::write_edge_list(file, graph, names);
      if (const auto other = io::extension_warning(file.path()); other && by_extension)
        losses.push_back(*other);
      return losses;
    }
    case Format::matrix_market:
      io::write_matrix_market(file, graph);
      return io::lost_names(names, "Matrix Market");
    case Format::metis: {
      io::Losses losses = io::lost_names(names, "METIS");
      for (std::string& loss : io::write_metis(file, graph)) losses.push_back(std::move(loss));
      return losses;
    }
    case Format::graphml:
      io::write_graphml(file, graph, names, nullptr);
      return {};
    case Format::binary:
      io::write_binary(file, graph, names);
      return {};
    default:
      throw OptionError(
          fmt::format("the format {} is read but not written: choose edge-list, "
                      "matrix-market, metis, graphml or binary",
                      to_string(format)));
  }
}

}  // namespace pottsbp
