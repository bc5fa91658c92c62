#include "io/state/by_name.hpp"

#include <algorithm>
#include <utility>

#include "io/names/names_access.hpp"
#include "io/read.hpp"
#include "io/state/near_names.hpp"
#include "io/text.hpp"

namespace pottsbp::io {
namespace {

// Calls visit(one, other, place of the weight) once for each edge.
template <typename Visit>
void for_each_edge_once(const Graph& graph, const Visit& visit) {
  for (NodeId node = 0; node < graph.node_count(); ++node) {
    for (std::uint64_t entry = graph.offsets()[node]; entry < graph.offsets()[node + 1]; ++entry) {
      if (graph.neighbors()[entry] > node) visit(node, graph.neighbors()[entry], entry);
    }
  }
}

std::pair<NodeId, NodeId> ends_in_order(Edge edge) { return std::minmax(edge.source, edge.target); }

// A header in words that the reader does not know shows as a first edge between two strangers.
bool starts_with_a_header(const GraphFile& file, std::span<const NodeId> ids) {
  const auto offsets = file.graph.offsets();
  if (file.graph.weighted() || ids.size() < 4 || ids[0] != new_node || ids[1] != new_node ||
      offsets[2] != 2 || file.graph.neighbors()[0] != 1)
    return false;
  return std::ranges::none_of(file.names[0] + file.names[1], is_digit) &&
         2 * static_cast<std::size_t>(std::ranges::count(ids.subspan(2), new_node)) < ids.size();
}

// It refers to `options`.
Reading reading_after(const std::string& path, ReadOptions& options, const ReadOptions& saved) {
  // Such files hold their names whole, with any prefixes.
  const Format format = format_by_extension(path);
  if (saved.bipartite && (format == Format::binary || format == Format::graphml))
    options.bipartite = false;
  const bool has_attributes =
      is_one_of(content_extension(path), {"gml", "graphml", "gexf", "json"});
  if (has_attributes && saved.source_column.empty() && options.weight_column.empty() &&
      !options.no_weights)
    options.weight_column = saved.weight_column;
  Reading reading(path, options);
  reading.follow({saved.source_column, saved.target_column, saved.weight_column});
  return reading;
}

}  // namespace

ReadOptions with_columns_of(const ReadReport& report, ReadOptions options) {
  options.source_column = report.source_column;
  options.target_column = report.target_column;
  // Otherwise it may name an attribute.
  if (!report.weight_column.empty()) options.weight_column = report.weight_column;
  return options;
}

GraphFile read_next_graph(const std::string& path, ReadOptions options, const ReadOptions& saved) {
  Reading reading = reading_after(path, options, saved);
  return read_graph(path, reading);
}

GraphFile read_batch(const std::string& path, ReadOptions options, const ReadOptions& saved) {
  if (const Format format = format_by_extension(path);
      options.format == Format::automatic && format != Format::edge_list)
    options.format = format;
  Reading reading = reading_after(path, options, saved);
  reading.mark_as_batch();
  return read_graph(path, reading);
}

std::vector<NodeId> earlier_ids(const NodeNames& earlier, const NodeNames& names) {
  std::vector<NodeId> ids(names.size());
  for (NodeId node = 0; node < names.size(); ++node)
    ids[node] = earlier.find(names[node]).value_or(new_node);
  return ids;
}

std::vector<std::string> NamedBatch::add(const GraphFile& file, const std::string& source,
                                         Duplicates duplicates) {
  const Tracker& tracker = state_.tracker;
  if (file.graph.weighted() && !tracker.weighted() && tracker.edge_count() > 0 &&
      duplicates != Duplicates::sum)
    throw InputError(
        source +
        ": these edges have weights, but the saved graph has none (--no-weights ignores them)");
  std::vector<NodeId> ids = earlier_ids(state_.names, file.names);
  std::vector<std::string> doubts;
  if (file.report.format == Format::edge_list && starts_with_a_header(file, ids)) {
    doubts.push_back(
        fmt::format("{} and {} became new nodes: give --header if they name the columns",
                    excerpt(file.names[0]), excerpt(file.names[1])));
  }
  if (auto doubt = doubt_about_new_names(state_.names, file.names, ids))
    doubts.push_back(std::move(*doubt));
  if (tracker.weighted() && !file.graph.weighted() && file.graph.edge_count() > 0 &&
      duplicates != Duplicates::sum)
    doubts.emplace_back("these edges have no weights, so each weighs 1 (see --weight-column)");
  for (NodeId node = 0; node < ids.size(); ++node) {
    if (ids[node] != new_node) continue;
    ids[node] = static_cast<NodeId>(tracker.node_count() + new_names_.size());
    new_names_.push_back(file.names[node]);
  }
  for_each_edge_once(file.graph, [&](NodeId one, NodeId other, std::uint64_t entry) {
    const Edge edge{ids[one], ids[other]};
    if (duplicates == Duplicates::error && tracker.has_edge(edge.source, edge.target) &&
        !std::ranges::binary_search(removed_, ends_in_order(edge), {}, ends_in_order)) {
      throw InputError(fmt::format("{}: the graph has the edge between {} and {} already", source,
                                   excerpt(file.names[one]), excerpt(file.names[other])));
    }
    added_.push_back(edge);
    if (file.graph.weighted()) weights_.push_back(file.graph.weights()[entry]);
  });
  return doubts;
}

void NamedBatch::remove(const GraphFile& file, const std::string& source) {
  const std::vector<NodeId> ids = earlier_ids(state_.names, file.names);
  std::vector<Edge> missing;
  for_each_edge_once(file.graph, [&](NodeId one, NodeId other, std::uint64_t /*entry*/) {
    if (!state_.tracker.has_edge(ids[one], ids[other])) missing.push_back({one, other});
    removed_.push_back({ids[one], ids[other]});
  });
  if (!missing.empty()) {
    const auto [one, other] = missing.front();
    const NodeId stranger = ids[one] == new_node ? one : other;
    throw InputError(fmt::format(
        "{}: the edge between {} and {} cannot be removed, because the graph has {}. It lacks {} "
        "of the file's {}, and nothing was changed: {}",
        source, excerpt(file.names[one]), excerpt(file.names[other]),
        ids[stranger] == new_node ? "no node " + excerpt(file.names[stranger]) : "no such edge",
        missing.size(), counted(removed_.size(), "edge"),
        doubt_about_new_names(state_.names, file.names, ids)
            .value_or("list only edges that it has, or give the whole new graph with --to")));
  }
  std::ranges::sort(removed_, {}, ends_in_order);
}

Batch NamedBatch::batch() const {
  return {added_, weights_, removed_, static_cast<NodeId>(new_names_.size())};
}

NodeNames NamedBatch::names() const {
  if (new_names_.empty()) return state_.names;
  PackedStrings all;
  for (NodeId node = 0; node < state_.names.size(); ++node) all.push_back(state_.names[node]);
  for (const std::string& name : new_names_) all.push_back(name);
  return NamesAccess::from_distinct(std::move(all));
}

}  // namespace pottsbp::io
