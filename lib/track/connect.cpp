#include "track/connect.hpp"

#include <algorithm>
#include <utility>
#include <vector>

namespace pottsbp::track {
namespace {

// Breadth-first searches within one community, which take turns and join when they meet. Its
// children are connected, so two searches have met once they have touched the same child.
class PieceSearch {
 public:
  PieceSearch(Workspace& work, Slot slot)
      : work_(work), tree_(work.tree), slot_(slot), depth_(tree_[slot].depth) {}

  // All pieces but one.
  std::vector<std::vector<NodeId>> run(std::span<const NodeId> ends) && {
    work_.node_marks.clear();
    work_.slot_marks.clear();
    for (const NodeId end : ends) {
      fronts_.push_back({static_cast<std::uint32_t>(fronts_.size())});
      ++open_;
      reach(fronts_.back().leader, end);
    }
    std::vector<std::vector<NodeId>> pieces;
    std::vector<std::uint32_t> turns(fronts_.size());
    for (std::uint32_t front = 0; front < turns.size(); ++front) turns[front] = front;
    while (open_ > 1) {
      std::erase_if(turns, [&](std::uint32_t front) {
        if (fronts_[front].leader != front) return true;
        if (open_ == 1 || advance(front)) return false;
        pieces.push_back(std::move(fronts_[front].done));
        --open_;
        return true;
      });
    }
    return pieces;
  }

 private:
  struct Front {
    std::uint32_t leader;
    std::vector<NodeId> done{};
    std::vector<NodeId> waiting{};
    std::size_t next = 0;  // In `waiting`.
    std::size_t link = 0;  // Of that node. A hub takes many turns.
  };

  std::uint32_t leader_of(std::uint32_t front) {
    while (fronts_[front].leader != front)
      front = fronts_[front].leader = fronts_[fronts_[front].leader].leader;
    return front;
  }

  void join(std::uint32_t one, std::uint32_t other) {
    one = leader_of(one);
    other = leader_of(other);
    // A front that has ended can be met only through a child that was never connected.
    if (one == other || (fronts_[other].waiting.empty() && fronts_[other].next > 0)) return;
    if (fronts_[one].waiting.size() < fronts_[other].waiting.size()) std::swap(one, other);
    Front& kept = fronts_[one];
    const Front gone = std::exchange(fronts_[other], {one});
    kept.done.insert(kept.done.end(), gone.done.begin(), gone.done.end());
    kept.waiting.insert(kept.waiting.end(),
                        gone.waiting.begin() + static_cast<std::ptrdiff_t>(gone.next),
                        gone.waiting.end());
    --open_;
  }

  void reach(std::uint32_t front, NodeId node) {
    if (!work_.node_marks.add(node, front)) return join(front, work_.node_marks[node]);
    fronts_[leader_of(front)].waiting.push_back(node);
    if (depth_ == tree_.finest()) return;
    const Slot child = tree_.slot_of(node, depth_ + 1);
    if (!work_.slot_marks.add(child, front)) join(front, work_.slot_marks[child]);
  }

  // Returns false when it has reached all that it can.
  bool advance(std::uint32_t index) {
    constexpr std::size_t links_per_turn = 16;
    Front& front = fronts_[index];
    if (front.next == front.waiting.size()) {
      front.waiting.clear();
      return false;
    }
    const NodeId node = front.waiting[front.next];
    const std::span<const Link> rest = work_.graph.links(node).subspan(front.link);
    front.link += links_per_turn;
    if (rest.size() <= links_per_turn) {
      front.done.push_back(node);
      front.link = 0;
      ++front.next;
    }
    for (const Link link : rest.first(std::min(rest.size(), links_per_turn))) {
      if (link.strength > 0 && tree_.slot_of(link.node, depth_) == slot_) reach(index, link.node);
    }
    return true;
  }

  Workspace& work_;
  const CommunityTree& tree_;
  Slot slot_;
  Depth depth_;
  std::vector<Front> fronts_;
  std::size_t open_ = 0;
};

// At how many levels a piece shares a community with a neighbour outside it.
Depth depths_still_linked(Workspace& work, std::span<const NodeId> piece) {
  const CommunityTree& tree = work.tree;
  work.node_marks.clear();
  for (const NodeId node : piece) work.node_marks.add(node);
  Depth depths = 0;
  for (const NodeId node : piece) {
    for (const Link link : work.graph.links(node)) {
      if (link.strength > 0 && !work.node_marks.has(link.node))
        depths = std::max(depths, tree.shared_depths(tree.leaf_of(node), tree.leaf_of(link.node)));
    }
  }
  return depths;
}

void cut_off_pieces_of(Workspace& work, Slot slot, std::span<const NodeId> ends) {
  CommunityTree& tree = work.tree;
  const Depth depth = tree[slot].depth;
  const auto is_apart = [&](NodeId end) {
    return depth == tree.finest()
               ? end != ends[0]
               : tree.slot_of(end, depth + 1) != tree.slot_of(ends[0], depth + 1);
  };
  if (std::ranges::none_of(ends, is_apart)) return;
  for (const std::vector<NodeId>& piece : PieceSearch(work, slot).run(ends)) {
    // It leaves at once all the ancestors to which it has no other edge.
    const Depth kept = std::min(depth, depths_still_linked(work, piece));
    Slot home = kept > 0 ? tree.ancestor(slot, kept - 1) : no_slot;
    double volume = 0;
    for (const NodeId node : piece) volume += work.graph.volume(node);
    for (Depth left = kept; left <= depth; ++left) {
      home = work.create_unplaced(home);
      work.wear(tree.ancestor(slot, left), volume);
    }
    tree.transplant(piece, home);
    if (piece.size() == 1) work.worn_nodes.add(piece[0]);
  }
}

}  // namespace

void cut_off_pieces(Workspace& work, std::span<const NodeId> ends, Slot leaf, Depth finest) {
  const CommunityTree& tree = work.tree;
  std::vector<std::pair<Slot, NodeId>> placed;
  std::vector<NodeId> of_one;
  for (Depth depth = finest + 1; depth-- > 0;) {
    placed.clear();
    for (const NodeId end : ends) {
      const Slot slot = tree.slot_of(end, depth);
      if (leaf == no_slot || slot == tree.ancestor(leaf, depth)) placed.emplace_back(slot, end);
    }
    if (leaf == no_slot) std::ranges::sort(placed);
    for (std::size_t at = 0; at < placed.size();) {
      const Slot slot = placed[at].first;
      of_one.clear();
      for (; at < placed.size() && placed[at].first == slot; ++at)
        of_one.push_back(placed[at].second);
      cut_off_pieces_of(work, slot, of_one);
    }
  }
}

void cut_off_pieces_behind(Workspace& work, std::span<const NodeId> nodes, Slot leaf,
                           Depth finest) {
  const CommunityTree& tree = work.tree;
  const Depth kept = tree.shared_depths(leaf, tree.leaf_of(nodes[0]));
  if (kept > finest) return;
  std::vector<NodeId> ends;
  for (const NodeId node : nodes) {
    for (const Link link : work.graph.links(node)) {
      if (link.strength > 0 && tree.slot_of(link.node, kept) == tree.ancestor(leaf, kept))
        ends.push_back(link.node);
    }
  }
  cut_off_pieces(work, ends, leaf, finest);
}

}  // namespace pottsbp::track
