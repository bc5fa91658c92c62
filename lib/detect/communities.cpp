#include "detect/communities.hpp"

#include <algorithm>
#include <map>
#include <utility>

#include "core/pieces.hpp"
#include "detect/doubtful_pieces.hpp"
#include "hierarchy/reattach.hpp"
#include "machine/parallel.hpp"

namespace pottsbp {
namespace {

// Gives the smaller pieces of each group new numbers, from `groups` up, and returns the new count.
// Pieces with a pin stay.
std::uint32_t detach_pieces(const Instance& instance, const Labels& pieces, std::uint32_t groups,
                            Labels& labels) {
  const std::stop_token& stop = instance.context.stop;
  const Sharing& sharing = instance.network.sharing();
  std::vector<Piece> list = list_pieces(sharing, pieces, labels, instance.request.pins.flags, stop);
  std::vector<bool> has_pin(groups);
  std::size_t communities = 0;
  for (const Piece& piece : list) {
    communities += piece.largest ? 1 : 0;
    if (piece.pinned) has_pin[piece.group] = true;
  }
  std::erase_if(list, [&](const Piece& piece) {
    return piece.pinned || (piece.largest && !has_pin[piece.group]);
  });
  std::ranges::stable_sort(list, std::greater(), &Piece::size);
  const std::size_t most =
      std::max<std::size_t>(instance.request.max_groups.value_or(no_group), communities);
  list.resize(std::min(list.size(), most - communities));
  for (Piece& piece : list) piece.group = groups++;
  std::ranges::sort(list, {}, &Piece::name);
  for (const NodeId node : nodes_of(sharing, list, pieces, stop))
    labels[node] = list[place_in(list, pieces[node])].group;
  return groups;
}

// The pieces that have one label within one connected component of the graph.
Labels pieces_by_component(const Instance& instance, const Labels& labels) {
  Labels pieces = connected_pieces(instance.network.adjacency, nullptr, instance.context.stop);
  const auto key_of = [&](NodeId node) { return std::uint64_t{pieces[node]} << 32 | labels[node]; };
  std::map<std::uint64_t, NodeId> names;
  for (NodeId node = 0; node < pieces.size(); ++node)
    names.try_emplace(key_of(node), instance.network.sharing().position_of(node));
  agree_on_names(names, instance.context.peers);
  for (NodeId node = 0; node < pieces.size(); ++node) pieces[node] = names[key_of(node)];
  return pieces;
}

std::uint32_t count_in_pieces(const std::vector<std::uint64_t>& pieces_by_group) {
  return static_cast<std::uint32_t>(
      std::ranges::count_if(pieces_by_group, [](std::uint64_t count) { return count > 1; }));
}

Grouping as_they_are(const Instance& instance, Finding finding, Labels labels) {
  const std::uint32_t bound = finding.solution.rows.groups();
  const std::uint32_t disconnected =
      count_disconnected(instance.network.adjacency, labels, bound, instance.context.stop);
  return {std::move(finding), std::move(labels), bound, disconnected};
}

}  // namespace

std::uint32_t count_disconnected(const Adjacency& graph, const Labels& labels, std::uint32_t bound,
                                 const std::stop_token& stop) {
  return count_in_pieces(count_pieces(graph, &labels, bound, stop));
}

Grouping settle_labels(const Instance& instance, Finding finding) {
  BeliefRows& rows = finding.solution.rows;
  Labels labels = most_probable_labels(instance, rows);
  const Sharing& sharing = instance.network.sharing();
  if (!sharing.has_positions()) return as_they_are(instance, std::move(finding), std::move(labels));
  std::uint32_t bound = rows.groups();
  std::optional<Labels> known = std::exchange(finding.solution.pieces, {});
  Labels pieces =
      known ? std::move(*known)
            : connected_pieces(instance.network.adjacency, &labels, instance.context.stop);
  if (finding.chose_count && finding.solution.model.pooled.j > 0) {
    reattach_doubtful_pieces(instance, pieces, rows, labels);
    bound = detach_pieces(instance, pieces, bound, labels);
  } else if (finding.chose_count) {
    // Groups that avoid each other are never connected by themselves.
    bound = detach_pieces(instance, pieces_by_component(instance, labels), bound, labels);
  }
  const std::uint32_t disconnected =
      count_in_pieces(count_pieces(sharing, pieces, labels, bound, instance.context.stop));
  return {std::move(finding), std::move(labels), bound, disconnected};
}

Pieces connect_groups(const Instance& instance, const Labels& fallback, Labels& labels) {
  const Pins& pins = instance.request.pins;
  reattach_pieces(instance.network, nullptr, pins.flags, labels, instance.context.stop);
  bool unreached = false;
  for (std::size_t node = 0; node < labels.size(); ++node) {
    if (labels[node] != no_group) continue;
    labels[node] = fallback[node];
    unreached = true;
  }
  return instance.context.peers.any(unreached) || pins.groups > 0 ? Pieces::unknown
                                                                  : Pieces::one_each;
}

Grouping impose_labels(const Instance& instance, Finding finding, Labels labels, Pieces pieces) {
  BeliefRows& rows = finding.solution.rows;
  instance.context.for_each_task([&](std::size_t /*task*/, NodeId first, NodeId last) {
    for (NodeId node = first; node < last; ++node) rows.favour(node, labels[node]);
  });
  if (pieces == Pieces::unknown)
    return as_they_are(instance, std::move(finding), std::move(labels));
  const std::uint32_t bound = rows.groups();
  return {std::move(finding), std::move(labels), bound, 0};
}

}  // namespace pottsbp
