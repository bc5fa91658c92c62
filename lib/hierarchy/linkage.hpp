// A tree of mergers by average linkage: the two groups with the most weight between them, for the
// product of their masses, join first.
#pragma once

#include <cstdint>
#include <limits>
#include <span>
#include <stop_token>
#include <vector>

#include "hierarchy/level.hpp"

namespace pottsbp {

// Joins the groups that hold these two nodes of a level.
struct Join {
  NodeId one;
  NodeId other;
  // The fineness below which modularity gains by it; see ResolutionScale. On a level without a
  // network, it is the weight between the groups over the product of their masses.
  double height;
};

struct LinkageRules {
  // Per node, or empty. Only nodes of one family join, and those of the family no_group never do.
  std::span<const CommunityId> families{};
  double max_size = std::numeric_limits<double>::infinity();  // In the network's nodes.
  // Between groups with more links than this, light links are only sampled. That lowers heights.
  float most_links = std::numeric_limits<float>::infinity();
};

// By falling height, so any first part of the result is a partition. Nodes with the same anchor
// join first. After that only groups that attract each other join, and never two with anchors.
// Takes a small multiple of the edges in time. Each process gathers the links of a sliced
// level, and does the same. Where they share the nodes, see Families.
std::vector<Join> link_nodes(const Level& level, const LinkageRules& rules,
                             const std::stop_token& stop);

// All joins up to the components, from a sample of the links of groups that have many.
std::vector<Join> link_to_roots(const Level& level, const std::stop_token& stop);

// Follows the sizes of the groups, in the network's nodes, as joins are made one by one.
class GrowingGroups {
 public:
  explicit GrowingGroups(const Level& level);

  // Of the group that holds this node of the level.
  [[nodiscard]] double size_of(NodeId node);
  // Returns the size of the new group.
  double join(const Join& join);

 private:
  Labels parents_;
  std::vector<double> sizes_;
};

// How many of the last joins to leave out, so that no group has nearly all nodes.
std::size_t joins_to_giant(const Level& level, std::span<const Join> joins);

// The groups that the joins make of `count` nodes, numbered from 0 without gaps.
Labels apply_joins(std::size_t count, std::span<const Join> joins);

}  // namespace pottsbp
