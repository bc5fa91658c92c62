#include "detect/communities.hpp"

#include <algorithm>
#include <unordered_map>
#include <utility>

#include "detect/strays.hpp"
#include "hierarchy/crumbs.hpp"

namespace pottsbp {
namespace {

// Gives the smaller pieces of each group new numbers, from `groups` up, and returns the new count.
// A piece is named after one of its nodes. Pieces with a pin stay.
std::uint32_t detach_pieces(const Instance& instance, const Labels& pieces, std::uint32_t groups,
                            Labels& labels) {
  std::vector<NodeId> sizes(pieces.size());
  std::vector<bool> pinned(pieces.size());
  Labels largest(groups, no_group);
  std::vector<NodeId> names;
  for (NodeId node = 0; node < pieces.size(); ++node) {
    if (sizes[pieces[node]]++ == 0) names.push_back(pieces[node]);
    if (instance.request.pins.holds(node)) pinned[pieces[node]] = true;
  }
  std::stable_sort(names.begin(), names.end(), [&](NodeId one, NodeId other) {
    return std::pair<bool, NodeId>(pinned[one], sizes[one]) >
           std::pair<bool, NodeId>(pinned[other], sizes[other]);
  });
  std::size_t communities = 0;
  for (const NodeId piece : names) {
    if (largest[labels[piece]] != no_group) continue;
    largest[labels[piece]] = piece;
    ++communities;
  }
  for (const NodeId piece : names) {
    if (pinned[piece] || largest[labels[piece]] == piece) continue;
    if (communities++ >= instance.request.max_groups.value_or(no_group)) break;
    labels[piece] = groups++;
  }
  for (NodeId node = 0; node < pieces.size(); ++node) labels[node] = labels[pieces[node]];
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

std::uint32_t count_disconnected(const Labels& labels, const Labels& pieces, std::uint32_t groups) {
  std::vector<bool> split(groups);
  Labels first_piece(groups, no_group);
  for (NodeId node = 0; node < labels.size(); ++node) {
    if (first_piece[labels[node]] == no_group) first_piece[labels[node]] = pieces[node];
    if (first_piece[labels[node]] != pieces[node]) split[labels[node]] = true;
  }
  return static_cast<std::uint32_t>(std::count(split.begin(), split.end(), true));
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
  const std::uint32_t disconnected = count_disconnected(labels, pieces, bound);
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
                labels, connected_pieces(instance.network.adjacency, labels, instance.context.stop),
                bound);
  return {std::move(finding), std::move(labels), bound, disconnected};
}

}  // namespace pottsbp
