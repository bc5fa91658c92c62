#include "detect/communities.hpp"

#include <algorithm>
#include <unordered_map>
#include <utility>

#include "core/pieces.hpp"
#include "detect/strays.hpp"
#include "hierarchy/crumbs.hpp"
#include "machine/parallel.hpp"

namespace pottsbp {
namespace {

// Gives the smaller pieces of each group new numbers, from `groups` up, and returns the new count.
// A piece is named after one of its nodes. Pieces with a pin stay.
std::uint32_t detach_pieces(const Instance& instance, const Labels& pieces, std::uint32_t groups,
                            Labels& labels) {
  const std::stop_token& stop = instance.context.stop;
  std::vector<Piece> list = list_pieces(pieces, labels, instance.request.pins.flags, stop);
  std::vector<bool> has_pin(groups);
  std::size_t communities = 0;
  for (const Piece& piece : list) {
    communities += piece.largest ? 1 : 0;
    if (piece.pinned) has_pin[labels[piece.name]] = true;
  }
  std::erase_if(list, [&](const Piece& piece) {
    return piece.pinned || (piece.largest && !has_pin[labels[piece.name]]);
  });
  std::ranges::stable_sort(list, std::greater(), &Piece::size);
  const std::size_t most =
      std::max<std::size_t>(instance.request.max_groups.value_or(no_group), communities);
  list.resize(std::min(list.size(), most - communities));
  for (const Piece& piece : list) labels[piece.name] = groups++;
  for (const NodeId node : nodes_of(list, pieces, stop)) labels[node] = labels[pieces[node]];
  return groups;
}

// The pieces that have one label within one connected component of the graph.
Labels pieces_by_component(const Instance& instance, const Labels& labels, std::uint32_t groups) {
  Labels pieces = connected_pieces(instance.network.adjacency, {}, instance.context.stop);
  std::unordered_map<std::uint64_t, NodeId> names;
  std::vector<std::pair<NodeId, NodeId>> latest(groups, {no_group, 0});
  for (NodeId node = 0; node < pieces.size(); ++node) {
    auto& [component, name] = latest[labels[node]];
    if (component != pieces[node]) {
      component = pieces[node];
      name = names.try_emplace(std::uint64_t{component} << 32 | labels[node], node).first->second;
    }
    pieces[node] = name;
  }
  return pieces;
}

std::uint32_t count_disconnected(const Instance& instance, const Labels& labels,
                                 const Labels& pieces, std::uint32_t groups) {
  std::vector<NodeId> counts(groups);
  const auto is_name = [&](std::size_t node) { return pieces[node] == node; };
  for (const NodeId name : indices_where<NodeId>(pieces.size(), instance.context.stop, is_name))
    ++counts[labels[name]];
  return static_cast<std::uint32_t>(
      std::ranges::count_if(counts, [](NodeId count) { return count > 1; }));
}

}  // namespace

Grouping settle_labels(const Instance& instance, Finding finding) {
  BeliefRows& rows = finding.solution.rows;
  Labels labels = most_probable_labels(instance, rows);
  std::uint32_t bound = rows.groups();
  Labels pieces = std::move(finding.solution.pieces);
  if (pieces.empty())
    pieces = connected_pieces(instance.network.adjacency, labels, instance.context.stop);
  if (finding.chose_count && finding.solution.model.pooled.j > 0) {
    adopt_strays(instance, pieces, rows, labels);
    bound = detach_pieces(instance, pieces, bound, labels);
  } else if (finding.chose_count) {
    // Groups that avoid each other are never connected by themselves.
    bound = detach_pieces(instance, pieces_by_component(instance, labels, bound), bound, labels);
  }
  const std::uint32_t disconnected = count_disconnected(instance, labels, pieces, bound);
  return {std::move(finding), std::move(labels), bound, disconnected};
}

Pieces connect_groups(const Instance& instance, const Labels& fallback, Labels& labels) {
  const Pins& pins = instance.request.pins;
  absorb_crumbs(instance.network, {}, pins.flags, labels, instance.context.stop);
  Pieces pieces = pins.groups == 0 ? Pieces::one_each : Pieces::unknown;
  for (std::size_t node = 0; node < labels.size(); ++node) {
    if (labels[node] != no_group) continue;
    labels[node] = fallback[node];
    pieces = Pieces::unknown;
  }
  return pieces;
}

Grouping impose_labels(const Instance& instance, Finding finding, Labels labels, Pieces pieces) {
  BeliefRows& rows = finding.solution.rows;
  instance.context.for_each_task([&](std::size_t /*task*/, NodeId first, NodeId last) {
    for (NodeId node = first; node < last; ++node) rows.favour(node, labels[node]);
  });
  const std::uint32_t bound = rows.groups();
  const std::uint32_t disconnected =
      pieces == Pieces::one_each
          ? 0
          : count_disconnected(
                instance, labels,
                connected_pieces(instance.network.adjacency, labels, instance.context.stop), bound);
  return {std::move(finding), std::move(labels), bound, disconnected};
}

}  // namespace pottsbp
