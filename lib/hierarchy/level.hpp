#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <stop_token>
#include <vector>

#include "core/labels.hpp"
#include "machine/buffer.hpp"
#include "model/block_summary.hpp"

namespace pottsbp {

// A contracted level that is too large for one process. All know its nodes, but each has only the
// rows [first, last), and empty ones for the others.
struct Slice {
  Peers* peers;
  NodeId first;
  NodeId last;
};

// A graph of the multilevel search: the network itself, or one whose nodes are groups of its nodes.
struct Level {
  // `anchors` is empty, or has a group for each node that must stay in that group.
  static Level of(const Network& network, const Labels& anchors);
  // Stands for groups whose sums and edges nothing needs.
  static Level without_edges(const Network& network, std::uint32_t groups);

  [[nodiscard]] NodeId node_count() const { return static_cast<NodeId>(offsets.size() - 1); }
  // Those that share its nodes, and those that share only its rows. At most one is not alone.
  [[nodiscard]] Peers& node_peers() const { return *sharing.peers; }
  [[nodiscard]] Peers& row_peers() const { return slice ? *slice->peers : Peers::none(); }
  [[nodiscard]] Peers& peers() const { return slice ? *slice->peers : node_peers(); }
  [[nodiscard]] NodeId first_row() const { return slice ? slice->first : 0; }
  [[nodiscard]] NodeId last_row() const { return slice ? slice->last : node_count(); }
  // Over all processes.
  [[nodiscard]] std::uint64_t entries() const { return sharing.all_entries; }
  // Each node named after its position.
  [[nodiscard]] Labels positions() const {
    return separate_labels(node_count(), static_cast<CommunityId>(sharing.first_position));
  }
  [[nodiscard]] float weight(std::uint64_t edge) const {
    return weights != nullptr ? weights[edge] : 1.F;
  }
  // How many of the network's edges this one stands for.
  [[nodiscard]] float edge_count(std::uint64_t edge) const {
    if (!edge_counts.empty()) return edge_counts[edge];
    return network->weighted() ? static_cast<float>(weight(edge) != 0) : weight(edge);
  }
  [[nodiscard]] std::int64_t mass(NodeId node) const {
    return masses.empty() ? static_cast<std::int64_t>(network->propensity[node] * units_per_mass)
                          : masses[node];
  }
  [[nodiscard]] bool anchored(NodeId node) const {
    return !anchors.empty() && anchors[node] != no_group;
  }
  [[nodiscard]] GroupSums sums_of(NodeId node) const {
    if (!summary.empty()) return summary[node];
    const double mass = network->propensity[node];
    return GroupSums::of_node(mass, network->degree(node) > 0 ? 1 : 0);
  }

  // Points at the level's own arrays, which hold all of it.
  void use_own_rows();

  const Network* network = nullptr;
  Sharing sharing;
  std::optional<Slice> slice;
  std::span<const std::uint64_t> offsets;
  std::span<const NodeId> neighbors;
  const float* weights = nullptr;
  Buffer<float> edge_counts;  // Empty where the weights tell them.
  // For local moving. They are integers, so their sums do not depend on the order of the threads.
  // Empty where they are the propensities.
  Buffer<std::int64_t> masses;
  double units_per_mass = 1;
  Labels anchors;
  // Of the partition that has each node as a group. Empty for the network itself.
  BlockSummary summary;

  Buffer<std::uint64_t> own_offsets;
  Buffer<NodeId> own_neighbors;
  Buffer<float> own_weights;
};

// Joins the pieces that have the same anchor, and those of the nodes without edges, which would
// otherwise each burden every level. A piece is named after one of its nodes.
void join_bound_pieces(const Level& level, Labels& pieces);

// Of the rows that this process has.
std::vector<NodeId> row_lengths(const Level& level);

// For each node of a contracted level, the edges of the network that its row stands for.
std::vector<double> edges_to_others(const Level& level);

}  // namespace pottsbp
