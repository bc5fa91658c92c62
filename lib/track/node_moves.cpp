#include "track/node_moves.hpp"

#include <algorithm>
#include <limits>
#include <utility>

#include "core/change_tuning.hpp"
#include "track/attraction.hpp"
#include "track/connect.hpp"

namespace pottsbp::track {
namespace {

class NodeMover {
 public:
  NodeMover(Workspace& work, NodeId first_new)
      : work_(work), tree_(work.tree), attraction_(work), first_new_(first_new) {}

  void judge(NodeId node) {
    const Slot old = tree_.leaf_of(node);
    if (old == no_slot) return;
    work_.reconsidered.add(node);
    work_.histories[node].wear = 0;
    const Slot leaf = best_leaf(node);
    if (leaf == old) return;
    tree_.move(node, leaf);
    work_.note_move(node, old);
    cut_off_pieces_behind(work_, {&node, 1}, old, tree_.finest());
  }

 private:
  // The level of the labels decides first, and then each finer one within that community.
  Slot best_leaf(NodeId node) {
    NodeHistory& history = work_.histories[node];
    const Slot old = tree_.leaf_of(node);
    attraction_.gather(node);
    double lead_shown = 0;
    double lead_below = 0;
    for (Depth depth = tree_.shown();
         (depth = attraction_.first_depth_apart(old, depth)) < tree_.depths(); ++depth) {
      const Slot own = tree_.ancestor(old, depth);
      const Attraction::Choice choice = attraction_.choose(depth, own);
      const bool shown = depth == tree_.shown();
      const double tolerated = shown ? history.tolerated : history.tolerated_below;
      if (choice.best != no_slot && may_leave(own) &&
          choice.lead() > tuning::tolerance_room * tolerated + margin(node, own)) {
        history = {{0, shown ? 0 : history.tolerated}, 0};
        return best_leaf_in(choice.best);
      }
      double& lead = shown ? lead_shown : lead_below;
      lead = std::max(lead, choice.lead());
      attraction_.keep_within(own);
    }
    history.tolerated = std::min(history.tolerated, static_cast<float>(lead_shown));
    history.tolerated_below = std::min(history.tolerated_below, static_cast<float>(lead_below));
    return old;
  }

  Slot best_leaf_in(Slot slot) {
    while (tree_[slot].depth < tree_.finest()) {
      attraction_.keep_within(slot);
      slot = attraction_.choose(tree_[slot].depth + 1, no_slot).best;
    }
    return slot;
  }

  [[nodiscard]] bool may_leave(Slot slot) const {
    const Group& group = tree_[slot];
    if (group.depth != tree_.shown()) return true;
    if (group.size == 1) return work_.may_lose_one();
    return group.unplaced || group.size != work_.options.min_size;
  }

  [[nodiscard]] double margin(NodeId node, Slot own) const {
    const Group& group = tree_[own];
    if (group.size == 1 && group.unplaced) return -std::numeric_limits<double>::infinity();
    const bool has_no_past = node >= first_new_ || group.unplaced || group.size == 1;
    return has_no_past ? 1e-6 : work_.margin(work_.graph.volume(node));
  }

  Workspace& work_;
  CommunityTree& tree_;
  Attraction attraction_;
  NodeId first_new_;
};

}  // namespace

void move_worn_nodes(Workspace& work, NodeId first_new) {
  NodeMover mover(work, first_new);
  for (int round = 0; round < tuning::most_update_rounds; ++round) {
    for (const NodeId node : work.worn_nodes.take_keys()) {
      work.check_stop();
      mover.judge(node);
    }
  }
}

void accept_nodes(Workspace& work, std::span<const NodeId> nodes,
                  const std::function<bool(Slot)>& was_searched) {
  const CommunityTree& tree = work.tree;
  run_blocks(nodes.size(), block_size_for(nodes.size()), work.stop,
             [&](std::size_t begin, std::size_t end) {
               Attraction attraction(work);
               for (const NodeId node : nodes.subspan(begin, end - begin)) {
                 NodeHistory& history = work.histories[node];
                 const NodeHistory before = std::exchange(history, {});
                 attraction.gather(node);
                 for (Depth depth = tree.shown(); (depth = attraction.first_depth_apart(
                                                       tree.leaf_of(node), depth)) < tree.depths();
                      ++depth) {
                   const Slot own = tree.slot_of(node, depth);
                   const Attraction::Choice choice = attraction.choose(depth, own);
                   attraction.keep_within(own);
                   if (choice.lead() <= 0) continue;
                   float NodeHistory::*tolerated = &NodeHistory::tolerated_below;
                   if (depth == tree.shown()) tolerated = &NodeHistory::tolerated;
                   auto lead = static_cast<float>(choice.lead());
                   if (!was_searched(choice.best)) lead = std::min(lead, before.*tolerated);
                   history.*tolerated = std::max(history.*tolerated, lead);
                 }
               }
             });
}

}  // namespace pottsbp::track
