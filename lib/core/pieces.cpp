#include "core/pieces.hpp"

#include <algorithm>
#include <utility>

#include "core/piece_names.hpp"
#include "graph/components.hpp"
#include "machine/parallel.hpp"

namespace pottsbp {
namespace {

// The own nodes after which pieces are named.
template <typename Names>
Array<NodeId> namesakes(const Sharing& sharing, const Names& pieces, const std::stop_token& stop) {
  return indices_where<NodeId>(pieces.size(), stop,
                               [&, first = sharing.first_position](std::size_t node) {
                                 return pieces[node] == first + node;
                               });
}

template <typename Names>
std::vector<std::uint64_t> count_namesakes(const Sharing& sharing, const Names& pieces,
                                           const Labels* labels, std::uint32_t bound,
                                           const std::stop_token& stop) {
  std::vector<std::uint64_t> counts(bound);
  for (const NodeId node : namesakes(sharing, pieces, stop))
    ++counts[labels != nullptr ? (*labels)[node] : 0];
  sharing.peers->sum(counts);
  return counts;
}

void mark_largest(std::vector<Piece>& list) {
  CommunityId bound = 0;
  for (const Piece& piece : list) bound = std::max(bound, piece.group + 1);
  Labels largest(bound, no_group);
  for (NodeId place = 0; place < list.size(); ++place) {
    if (list[place].group == no_group) continue;
    NodeId& best = largest[list[place].group];
    if (best == no_group || list[place].size > list[best].size) best = place;
  }
  for (const NodeId place : largest) {
    if (place != no_group) list[place].largest = true;
  }
}

}  // namespace

Labels connected_pieces(const Adjacency& graph, const Labels* labels, const std::stop_token& stop) {
  if (!graph.sharing.alone()) {
    const std::vector<std::uint64_t> names = name_shared_pieces(graph, labels, stop);
    return {names.begin(), names.end()};
  }
  const CsrView rows{graph.offsets, graph.neighbors, graph.weights};
  const auto given = labels != nullptr ? std::span(*labels) : std::span<const CommunityId>();
  return partial_components(rows, graph.node_count(), given, {}, stop).pieces;
}

std::vector<std::uint64_t> count_pieces(const Adjacency& graph, const Labels* labels,
                                        std::uint32_t bound, const std::stop_token& stop) {
  const Sharing& sharing = graph.sharing;
  return sharing.alone()
             ? count_namesakes(sharing, connected_pieces(graph, labels, stop), labels, bound, stop)
             : count_namesakes(sharing, name_shared_pieces(graph, labels, stop), labels, bound,
                               stop);
}

std::vector<std::uint64_t> count_pieces(const Sharing& sharing, const Labels& pieces,
                                        const Labels& labels, std::uint32_t bound,
                                        const std::stop_token& stop) {
  return count_namesakes(sharing, pieces, &labels, bound, stop);
}

std::vector<Piece> list_pieces(const Sharing& sharing, const Labels& pieces, const Labels& labels,
                               std::span<const std::uint8_t> pinned, const std::stop_token& stop) {
  std::vector<Piece> list;
  for (const NodeId node : namesakes(sharing, pieces, stop))
    list.push_back({pieces[node], labels[node]});
  list = sharing.peers->gather(std::move(list)).items;
  Buffer<NodeId> places(sharing.all_nodes);
  for (NodeId place = 0; place < list.size(); ++place) places[list[place].name] = place;
  Array<NodeId> sizes = count_by_key<NodeId>(
      pieces.size(), list.size(), stop, [&](std::size_t node) { return places[pieces[node]]; });
  Array<std::uint8_t> has_pin(list.size());
  for (std::size_t node = 0; node < pinned.size(); ++node)
    has_pin[places[pieces[node]]] |= pinned[node];
  sharing.peers->sum(sizes);
  sharing.peers->maximize(has_pin);
  for (NodeId place = 0; place < list.size(); ++place) {
    list[place].size = sizes[place];
    list[place].pinned = has_pin[place] != 0;
  }
  mark_largest(list);
  return list;
}

Array<NodeId> nodes_of(const Sharing& sharing, std::span<const Piece> chosen, const Labels& pieces,
                       const std::stop_token& stop) {
  if (chosen.empty()) return {};
  std::vector<bool> named(sharing.all_nodes);
  for (const Piece& piece : chosen) named[piece.name] = true;
  return indices_where<NodeId>(pieces.size(), stop,
                               [&](std::size_t node) -> bool { return named[pieces[node]]; });
}

std::size_t place_in(std::span<const Piece> list, NodeId name) {
  return static_cast<std::size_t>(std::ranges::lower_bound(list, name, {}, &Piece::name) -
                                  list.begin());
}

}  // namespace pottsbp
