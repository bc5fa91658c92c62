#pragma once

#include <limits>
#include <span>
#include <vector>

#include "core/tally.hpp"
#include "track/workspace.hpp"

namespace pottsbp::track {

// Where a node, or a community as a whole, is drawn. Gains are against standing alone.
class Attraction {
 public:
  struct Choice {
    Slot best = no_slot;  // Of the other communities that it is linked to, and that have room.
    double best_gain = -std::numeric_limits<double>::infinity();
    double own_gain = 0;

    [[nodiscard]] double lead() const { return best_gain - own_gain; }
  };

  explicit Attraction(const Workspace& work) : work_(work), tree_(work.tree) {}

  void gather(NodeId node) {
    start(work_.graph.volume(node), 1);
    for (const Link link : work_.graph.links(node))
      pulls_.push_back({tree_.leaf_of(link.node), link.strength});
  }

  void gather_members(Slot slot) {
    start(tree_[slot].volume, tree_[slot].size);
    for (const NodeId node : tree_.members(slot)) {
      tally_.reserve_more(work_.graph.links(node).size());
      for (const Link link : work_.graph.links(node)) {
        if (tree_.slot_of(link.node, tree_[slot].depth) != slot)
          tally_.add(tree_.leaf_of(link.node), link.strength);
      }
    }
    tally_.drain([&](Slot leaf, float strength) { pulls_.push_back({leaf, strength}); });
  }

  // Drops the links that leave this community.
  void keep_within(Slot slot) {
    const Depth depth = tree_[slot].depth;
    std::erase_if(pulls_, [&](Pull pull) { return tree_.ancestor(pull.leaf, depth) != slot; });
  }

  // The first level from `depth` on at which a link leaves the ancestors of this leaf, or else the
  // number of levels.
  [[nodiscard]] Depth first_depth_apart(Slot leaf, Depth depth) const {
    Depth first = tree_.depths();
    for (const Pull pull : pulls_) {
      if (first <= depth) break;
      if (pull.leaf != leaf &&
          tree_.ancestor(pull.leaf, first - 1) != tree_.ancestor(leaf, first - 1))
        first = tree_.shared_depths(pull.leaf, leaf);
    }
    return std::max(first, depth);
  }

  // `own` holds it now, or is no_slot.
  Choice choose(Depth depth, Slot own) {
    const LevelModel& model = work_.model(depth);
    const bool is_part = size_ == 1 || (own != no_slot && depth == tree_.shown());
    const auto cost = [&](double volume) {
      return volume_ * volume * (is_part ? model.repulsion_from(volume) : model.repulsion);
    };
    Choice choice;
    if (own != no_slot) choice.own_gain = -cost(tree_[own].volume - volume_);
    tally_.reserve(pulls_.size());
    for (const Pull pull : pulls_) {
      const Slot slot = tree_.ancestor(pull.leaf, depth);
      if (slot == own) {
        choice.own_gain += pull.strength;
      } else {
        tally_.add(slot, pull.strength);
      }
    }
    tally_.drain([&](Slot slot, float strength) {
      if (strength <= 0 || strength <= choice.best_gain) return;
      const double gain = strength - cost(tree_[slot].volume);
      if (gain <= choice.best_gain || !work_.has_room(slot, size_)) return;
      choice.best = slot;
      choice.best_gain = gain;
    });
    return choice;
  }

 private:
  struct Pull {
    Slot leaf;
    float strength;
  };

  void start(double volume, NodeId size) {
    volume_ = volume;
    size_ = size;
    pulls_.clear();
  }

  const Workspace& work_;
  const CommunityTree& tree_;
  Tally<> tally_{no_slot};
  std::vector<Pull> pulls_;
  double volume_ = 0;
  NodeId size_ = 0;
};

}  // namespace pottsbp::track
