#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <unordered_map>
#include <vector>

#include "core/constants.hpp"
#include "track/changing_graph.hpp"
#include "track/stored.hpp"

namespace pottsbp::track {

// A place in the tree. It never changes its parent: its nodes move to another slot instead, and
// the community's number follows them at the end of the batch.
using Slot = std::uint32_t;
inline constexpr Slot no_slot = no_group;
// Counts from 0 for the coarsest level.
using Depth = std::uint32_t;

struct Group {
  Depth depth = 0;
  CommunityId number = no_group;
  NodeId size = 0;
  double volume = 0;
  History history{};
  bool unplaced = false;                  // It arose in this batch, and has no past to keep to.
  std::uint32_t place = 0;                // Among its parent's children.
  std::vector<std::uint32_t> children{};  // Slots, or the nodes of a leaf.
};

struct LevelSums {
  std::uint32_t count = 0;
  double inside = 0;  // The attracting strength within communities, from both ends.
  double squared_volumes = 0;
};

// Which community each node has at each level, and the sums that follow from that.
class CommunityTree {
 public:
  struct Departure {
    NodeId node;
    Slot leaf;  // no_slot for a new node.
  };

  // `graph` must outlive it.
  CommunityTree(const ChangingGraph& graph, const Stored& stored);

  [[nodiscard]] Depth depths() const { return depths_; }
  [[nodiscard]] Depth finest() const { return depths_ - 1; }
  // That of the labels.
  [[nodiscard]] Depth shown() const { return shown_; }
  [[nodiscard]] std::size_t slot_bound() const { return groups_.size(); }
  [[nodiscard]] const Group& operator[](Slot slot) const { return groups_[slot]; }
  Group& operator[](Slot slot) { return groups_[slot]; }
  [[nodiscard]] const LevelSums& sums(Depth depth) const { return sums_[depth]; }

  [[nodiscard]] Slot leaf_of(NodeId node) const { return nodes_[node].leaf; }
  [[nodiscard]] Slot ancestor(Slot slot, Depth depth) const {
    return paths_[std::size_t{slot} * depths_ + depth];
  }
  [[nodiscard]] Slot parent(Slot slot) const {
    return groups_[slot].depth > 0 ? ancestor(slot, groups_[slot].depth - 1) : no_slot;
  }
  [[nodiscard]] Slot slot_of(NodeId node, Depth depth) const {
    return ancestor(leaf_of(node), depth);
  }
  // At how many levels two leaves are in one community. Either may be no_slot.
  [[nodiscard]] Depth shared_depths(Slot one, Slot other) const;
  // A node's attracting strength within its community at the shown level.
  [[nodiscard]] double inside(NodeId node) const { return nodes_[node].inside; }
  // In ascending order.
  [[nodiscard]] std::vector<NodeId> members(Slot slot) const;

  [[nodiscard]] std::optional<Slot> find(Depth depth, CommunityId number) const;
  [[nodiscard]] const std::unordered_map<CommunityId, Slot>& numbered(Depth depth) const {
    return numbered_[depth];
  }
  // no_group takes its number away.
  void set_number(Slot slot, CommunityId number);

  // An empty one. With no_slot for `parent` it is at depth 0.
  Slot create(Slot parent);
  // New nodes are in no leaf, and so must those be that go.
  void resize(NodeId count) { nodes_.resize(count); }
  // `leaf` may be no_slot.
  void move(NodeId node, Slot leaf);
  // Puts nodes into a community. Below it, they stay together and apart as they were.
  void transplant(std::span<const NodeId> nodes, Slot target);
  // After the graph has changed the attracting strength between two nodes.
  void reweigh(NodeId one, NodeId other, double more);

  // The nodes that have moved in this batch, with where they began.
  [[nodiscard]] std::span<const Departure> departures() const { return departures_; }
  void move_all_back();
  // Forgets the departures, and frees the slots that are empty.
  void end_batch();

 private:
  struct Place {
    Slot leaf = no_slot;
    std::uint32_t place = 0;  // Among the leaf's nodes.
    double inside = 0;
    bool departed = false;
  };

  void add_to_path(Slot leaf, Depth from, int nodes, double volume);
  void sum_levels();
  void release(Slot slot);

  const ChangingGraph& graph_;
  Depth depths_;
  Depth shown_;
  std::vector<Group> groups_;
  std::vector<Slot> paths_;  // For each slot, its ancestors and itself by depth.
  std::vector<Place> nodes_;
  std::vector<LevelSums> sums_;
  std::vector<std::unordered_map<CommunityId, Slot>> numbered_;
  std::vector<Slot> free_;
  std::vector<Departure> departures_;
  std::vector<Slot> touched_;  // Created or emptied in this batch.
};

}  // namespace pottsbp::track
