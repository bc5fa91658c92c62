#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "core/owners.hpp"
#include "core/peers.hpp"

namespace pottsbp {

// Where this process's nodes lie among those of all. A node's position is its place in the whole
// graph. Locally the own nodes come first, and then the ghosts: the neighbours that others own.
struct Sharing {
  // Of a process that has all nodes.
  static Sharing whole(NodeId nodes, std::uint64_t entries) {
    return {.own_nodes = nodes, .all_nodes = nodes, .all_entries = entries};
  }

  [[nodiscard]] bool alone() const { return peers->alone(); }
  [[nodiscard]] std::size_t row_count() const { return std::size_t{own_nodes} + ghosts; }

  // Whether positions can be labels. All methods below that take or give one need that.
  [[nodiscard]] bool has_positions() const { return alone() || all_nodes <= most_positions; }
  [[nodiscard]] NodeId position_of(NodeId row) const {
    return row < own_nodes ? static_cast<NodeId>(first_position + row)
                           : ghost_positions[row - own_nodes];
  }
  [[nodiscard]] std::optional<NodeId> own_node_at(NodeId position) const {
    const std::uint64_t node = position - first_position;
    return node < own_nodes ? std::optional(static_cast<NodeId>(node)) : std::nullopt;
  }
  // `near` is a place among the ghosts where the search begins and ends, for ascending positions.
  [[nodiscard]] std::optional<NodeId> ghost_at(NodeId position, std::size_t& near) const;
  // Whether a neighbour comes before an own node in the whole graph, and so early in its row.
  [[nodiscard]] bool precedes(NodeId neighbor, NodeId node) const {
    return neighbor < node || neighbor - own_nodes < lower_ghosts;
  }

  // `values` has `stride` of them for each own node and each ghost.
  template <typename T>
  void update_ghosts(T* values, std::size_t stride = 1) const {
    if (boundary != nullptr) peers->exchange_rows(*boundary, values, stride * sizeof(T));
  }
  // Appends the ghosts' values to those of the own nodes.
  template <typename Values>
  [[nodiscard]] Values with_ghosts(Values values) const {
    if (alone()) return values;
    values.reserve(row_count());
    values.resize(row_count());
    update_ghosts(values.data());
    return values;
  }
  // The other way: sets the flag of each own node that has one as a ghost, and clears the ghosts'.
  void pass_flags_to_owners(std::span<std::uint8_t> flags) const;

  // It leaves room for a label of each node beside one of each group.
  static constexpr std::uint64_t most_positions = (std::uint64_t{1} << 31) - 1;

  Peers* peers = &Peers::none();
  const Boundary* boundary = nullptr;
  const Owners* owners = nullptr;             // Of the positions.
  std::span<const NodeId> ghost_positions{};  // They ascend.
  std::span<const NodeId> first_node{};       // Of each task, where the boundary dictates them.
  NodeId own_nodes = 0;
  NodeId ghosts = 0;
  NodeId lower_ghosts = 0;  // Those that lie before the own nodes.
  std::uint64_t first_position = 0;
  std::uint64_t all_nodes = 0;
  // The same for directed edges.
  std::uint64_t first_entry = 0;
  std::uint64_t all_entries = 0;
};

}  // namespace pottsbp
