#include "track/edits.hpp"

#include <algorithm>
#include <cmath>
#include <string>
#include <tuple>

#include "core/constants.hpp"

namespace pottsbp::track {
namespace {

// An edge of a batch. Removals sort before additions.
struct Entry {
  NodeId one;
  NodeId other;
  bool added;
  std::size_t index;

  auto operator<=>(const Entry&) const = default;

  [[noreturn]] void refuse(const std::string& cause) const {
    throw InputError(std::string(added ? "added" : "removed") + " edge " + std::to_string(index) +
                     " joins nodes " + std::to_string(one) + " and " + std::to_string(other) +
                     cause);
  }
};

void check_sizes(const ChangingGraph& graph, std::uint64_t new_nodes) {
  if (graph.node_count() + new_nodes >= no_group)
    throw InputError("the graph would have " + std::to_string(graph.node_count() + new_nodes) +
                     " nodes, which is above the limit");
}

std::vector<Entry> sorted_entries(const ChangingGraph& graph, const Batch& batch) {
  check_sizes(graph, batch.new_nodes);
  if (!batch.weights.empty() && batch.weights.size() != batch.added.size()) {
    throw InputError("there are " + std::to_string(batch.weights.size()) + " weights for " +
                     std::to_string(batch.added.size()) + " added edges");
  }
  const NodeId nodes = graph.node_count() + batch.new_nodes;
  std::vector<Entry> entries;
  for (const bool added : {false, true}) {
    const std::span<const Edge> edges = added ? batch.added : batch.removed;
    for (std::size_t index = 0; index < edges.size(); ++index) {
      const auto [one, other] = std::minmax(edges[index].source, edges[index].target);
      const Entry entry{one, other, added, index};
      if (other >= nodes)
        entry.refuse(", but there are only " + std::to_string(nodes) + " nodes with the new ones");
      if (one != other) entries.push_back(entry);
    }
  }
  std::ranges::sort(entries);
  return entries;
}

double merged_weight(double present, double added, Duplicates duplicates) {
  if (duplicates == Duplicates::first) return present;
  if (duplicates == Duplicates::min) return std::min(present, added);
  return duplicates == Duplicates::max ? std::max(present, added) : present + added;
}

}  // namespace

std::vector<Edit> edits_of(const ChangingGraph& graph, double typical_weight, const Batch& batch,
                           Duplicates duplicates) {
  std::vector<Edit> edits;
  for (const Entry& entry : sorted_entries(graph, batch)) {
    const bool is_first =
        edits.empty() || edits.back().one != entry.one || edits.back().other != entry.other;
    Edit& edit = is_first ? edits.emplace_back(graph.find(entry.one, entry.other)) : edits.back();
    if (!entry.added) {
      if (is_first && !edit.weight) entry.refuse(", but the graph has no such edge");
      edit = {entry.one, entry.other, {}};
      continue;
    }
    if (edit.weight && duplicates == Duplicates::error)
      entry.refuse(", which have an edge already");
    double weight = batch.weights.empty() ? 1 : batch.weights[entry.index];
    if (!std::isfinite(weight)) entry.refuse(" with a weight that is not finite");
    if (edit.weight && graph.weighted()) weight = merged_weight(*edit.weight, weight, duplicates);
    if (!std::isfinite(weight))
      entry.refuse(", whose weights add up to more than a number can hold");
    edit.weight = weight;
    edit.strength = strength_of(weight, typical_weight);
  }
  std::erase_if(edits, [&](const Edit& edit) {
    return graph.find(edit.one, edit.other).weight == edit.weight;
  });
  return edits;
}

Difference difference_to(const ChangingGraph& graph, double typical_weight, const Graph& next,
                         std::span<const NodeId> earlier_ids) {
  if (!earlier_ids.empty() && earlier_ids.size() != next.node_count()) {
    throw InputError("there are " + std::to_string(earlier_ids.size()) + " earlier ids for " +
                     std::to_string(next.node_count()) + " nodes");
  }
  Difference difference;
  std::vector<NodeId> next_id(graph.node_count(), new_node);
  for (NodeId node = 0; node < next.node_count(); ++node) {
    const NodeId same = node < graph.node_count() ? node : new_node;
    const NodeId id = earlier_ids.empty() ? same : earlier_ids[node];
    if (id != new_node && (id >= graph.node_count() || next_id[id] != new_node)) {
      throw InputError(
          "node " + std::to_string(node) + " has the earlier id " + std::to_string(id) +
          (id >= graph.node_count() ? ", which no node has" : ", as another node has"));
    }
    if (id != new_node) next_id[id] = node;
    difference.ids.push_back(id != new_node ? id : graph.node_count() + difference.new_nodes++);
  }
  check_sizes(graph, difference.new_nodes);
  const auto row_of = [&](NodeId node) {
    return next.neighbors().subspan(next.offsets()[node],
                                    next.offsets()[node + 1] - next.offsets()[node]);
  };
  for (NodeId node = 0; node < next.node_count(); ++node) {
    for (std::uint64_t edge = next.offsets()[node]; edge < next.offsets()[node + 1]; ++edge) {
      if (next.neighbors()[edge] < node) continue;
      const double weight = next.weighted() ? next.weights()[edge] : 1;
      const Edit edit{difference.ids[node], difference.ids[next.neighbors()[edge]], weight,
                      strength_of(weight, typical_weight)};
      const Edit present = graph.find(edit.one, edit.other);
      if (present.weight != edit.weight || present.strength != edit.strength)
        difference.edits.push_back(edit);
    }
  }
  for (NodeId node = 0; node < graph.node_count(); ++node) {
    if (next_id[node] == new_node) difference.dropped.push_back(node);
    for (const Link link : graph.links(node)) {
      if (link.node > node &&
          (next_id[node] == new_node ||
           !std::ranges::binary_search(row_of(next_id[node]), next_id[link.node])))
        difference.edits.push_back({node, link.node, {}});
    }
  }
  return difference;
}

}  // namespace pottsbp::track
