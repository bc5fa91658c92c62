#include "core/pieces.hpp"

#include <algorithm>

#include "machine/parallel.hpp"

namespace pottsbp {

std::vector<Piece> list_pieces(const Labels& pieces, const Labels& labels,
                               std::span<const std::uint8_t> pinned, const std::stop_token& stop) {
  const std::vector<NodeId> names = indices_where<NodeId>(
      pieces.size(), stop, [&](std::size_t node) { return pieces[node] == node; });
  std::vector<Piece> list(names.size());
  Buffer<NodeId> places(pieces.size());
  CommunityId bound = 0;
  for (NodeId place = 0; place < names.size(); ++place) {
    list[place].name = names[place];
    places[names[place]] = place;
    bound = std::max(bound, labels[names[place]] + 1);
  }
  const std::vector<NodeId> sizes = count_by_key<NodeId>(
      pieces.size(), list.size(), stop, [&](std::size_t node) { return places[pieces[node]]; });
  for (std::size_t node = 0; node < pinned.size(); ++node) {
    if (pinned[node] != 0) list[places[pieces[node]]].pinned = true;
  }
  Labels largest(bound, no_group);
  for (NodeId place = 0; place < names.size(); ++place) {
    list[place].size = sizes[place];
    if (labels[names[place]] == no_group) continue;
    NodeId& best = largest[labels[names[place]]];
    if (best == no_group || sizes[place] > sizes[best]) best = place;
  }
  for (const NodeId place : largest) {
    if (place != no_group) list[place].largest = true;
  }
  return list;
}

std::vector<NodeId> nodes_of(std::span<const Piece> chosen, const Labels& pieces,
                             const std::stop_token& stop) {
  if (chosen.empty()) return {};
  std::vector<bool> named(pieces.size());
  for (const Piece& piece : chosen) named[piece.name] = true;
  return indices_where<NodeId>(pieces.size(), stop,
                               [&](std::size_t node) -> bool { return named[pieces[node]]; });
}

}  // namespace pottsbp
