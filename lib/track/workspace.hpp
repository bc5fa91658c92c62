// What the steps of an update work on: the graph, the tree, and the account of what has changed.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <optional>
#include <span>
#include <stop_token>
#include <vector>

#include "track/community_tree.hpp"
#include "track/marks.hpp"

namespace pottsbp::track {

// The model with one J that fits a level.
struct LevelModel {
  double j = 0;
  // Two sets of nodes gain by being together if the strength between them is above this, times the
  // product of their volumes.
  double repulsion = 0;
  // The same for a node or a subgroup that moves. A coarse level holds together at a low
  // repulsion, but there its largest community would draw all parts of the others in.
  double part_repulsion = 0;
  // The share of the strength that lies within communities. Under a size cap it says nothing about
  // any one of them.
  std::optional<double> inside_share{};
  // The strength between sets of nodes in different communities, over the product of their volumes.
  double density_between = 0;

  // For such a part and a community of this volume. A large one is sparser than the level's mean,
  // so the mean's repulsion would drive its nodes out.
  [[nodiscard]] double repulsion_from(double volume) const {
    if (!inside_share ||
        *inside_share * density_between >= part_repulsion * part_repulsion * volume)
      return part_repulsion;
    const double density = std::max(*inside_share / volume, 2 * density_between);
    return std::min(part_repulsion,
                    (density - density_between) / std::log(density / density_between));
  }
};

// The shares of the strength and of the pairs that lie within communities.
struct Shares {
  double strength = 1;
  double pairs = 1;
};

// The resolutions that make one of these levels better than those next to it, and in any case
// clearly better than the first, which is that of one community.
ResolutionRange range_of_labels(std::span<const Shares> levels, std::size_t level);
// The range in which each level's resolution makes it better than the levels next to it.
std::vector<ResolutionRange> resolution_ranges(const ChangingGraph& graph,
                                               const CommunityTree& tree);

class Workspace {
 public:
  explicit Workspace(const Stored& stored);
  Workspace(const Workspace&) = delete;
  Workspace& operator=(const Workspace&) = delete;

  void fit_levels();
  [[nodiscard]] const LevelModel& model(Depth depth) const { return models_[depth]; }
  // That of the resolution 1.
  [[nodiscard]] double plain_repulsion() const;
  // 1 where edges are independent witnesses, and more where they are not.
  [[nodiscard]] double doubt() const;
  // The least gain, in strength, for which a node or a group of this volume gives up its place.
  [[nodiscard]] double margin(double volume = 0) const;

  [[nodiscard]] bool has_room(Slot slot, NodeId nodes) const;
  // Whether the number of communities at the shown level may fall.
  [[nodiscard]] bool may_lose_one() const;
  // By how many that number is below, and above, the most that the options allow.
  [[nodiscard]] std::size_t vacancies() const;
  [[nodiscard]] std::size_t surplus() const;

  void resize(NodeId nodes);
  // Each in a community of its own.
  void place_alone(NodeId node);
  // A community that is judged in this batch, with no margin.
  Slot create_unplaced(Slot parent);
  // Returns the edit that undoes it.
  Edit apply(const Edit& edit);
  // For the neighbours and the communities of nodes that have moved from `old_leaf`.
  void note_move(NodeId node, Slot old_leaf);
  void wear(Slot slot, double strength);
  void end_batch();

  void check_stop() const;

  const Options options;
  Fitted fitted;
  std::vector<ResolutionRange> ranges;
  ChangingGraph graph;
  CommunityTree tree;
  std::vector<NodeHistory> histories;
  std::stop_token stop;

  // Those that have changed enough to be judged again.
  Marks worn_nodes;
  std::vector<std::vector<Slot>> worn_groups;  // By depth, with repeats.
  Marks reconsidered;                          // The nodes whose beliefs are out of date.
  // For any one step at a time.
  Marks node_marks;
  Marks slot_marks;

 private:
  void wear_node(NodeId node, double strength);

  std::vector<LevelModel> models_;
  double margin_ = 0;
};

// The share of its volume that must have changed before a community is judged again.
double wear_limit(const CommunityTree& tree, Depth depth);
inline bool is_worn(const CommunityTree& tree, Slot slot) {
  const Group& group = tree[slot];
  const double wear = group.history.wear;
  return group.size > 0 &&
         (group.unplaced || (wear > 0 && wear >= wear_limit(tree, group.depth) * group.volume));
}

}  // namespace pottsbp::track
