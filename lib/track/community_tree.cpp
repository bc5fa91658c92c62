#include "track/community_tree.hpp"

#include <algorithm>
#include <functional>
#include <utility>

namespace pottsbp::track {

CommunityTree::CommunityTree(const ChangingGraph& graph, const Stored& stored)
    : graph_(graph),
      depths_(static_cast<Depth>(stored.levels.size())),
      shown_(stored.level - 1),
      nodes_(with_room<Place>(graph.node_count())),
      sums_(depths_),
      numbered_(depths_) {
  std::size_t slots = 0;
  for (const StoredLevel& level : stored.levels) slots += level.communities.size();
  groups_.reserve(2 * slots);
  paths_.reserve(2 * slots * depths_);
  Slot first = 0;
  for (Depth depth = 0; depth < depths_; ++depth) {
    const Slot first_parent = std::exchange(first, static_cast<Slot>(groups_.size()));
    numbered_[depth].reserve(2 * stored.levels[depth].communities.size());
    for (const StoredCommunity& community : stored.levels[depth].communities) {
      const Slot slot = create(depth > 0 ? first_parent + community.parent : no_slot);
      groups_[slot].history = community.history;
      set_number(slot, community.number);
    }
  }
  for (NodeId node = 0; node < graph.node_count(); ++node) {
    Group& leaf = groups_[first + stored.leaves[node]];
    nodes_[node] = {first + stored.leaves[node], leaf.size++};
    leaf.children.push_back(node);
    leaf.volume += graph.volume(node);
  }
  sum_levels();
  end_batch();
}

void CommunityTree::sum_levels() {
  for (auto slot = static_cast<Slot>(groups_.size()); slot-- > 0;) {
    const Group& group = groups_[slot];
    sums_[group.depth].count += group.size > 0 ? 1 : 0;
    sums_[group.depth].squared_volumes += group.volume * group.volume;
    if (group.depth == 0) continue;
    groups_[parent(slot)].size += group.size;
    groups_[parent(slot)].volume += group.volume;
  }
  const std::vector<double> by_shared_depths =
      sum_by_key(std::vector<double>(depths_ + 1), nodes_.size(), {},
                 [&](std::size_t node, std::vector<double>& part) {
                   for (const Link link : graph_.links(static_cast<NodeId>(node))) {
                     const Depth shared = shared_depths(nodes_[node].leaf, leaf_of(link.node));
                     part[shared] += std::max(link.strength, 0.F);
                     if (shared > shown_) nodes_[node].inside += std::max(link.strength, 0.F);
                   }
                 });
  double inside = 0;
  for (Depth depth = depths_; depth-- > 0;)
    sums_[depth].inside = inside += by_shared_depths[depth + 1];
}

Depth CommunityTree::shared_depths(Slot one, Slot other) const {
  if (one == no_slot || other == no_slot) return 0;
  if (one == other) return depths_;
  Depth shared = 0;
  while (ancestor(one, shared) == ancestor(other, shared)) ++shared;
  return shared;
}

std::vector<NodeId> CommunityTree::members(Slot slot) const {
  std::vector<NodeId> nodes;
  nodes.reserve(groups_[slot].size);
  for (std::vector<Slot> open{slot}; !open.empty();) {
    const Group& group = groups_[open.back()];
    open.pop_back();
    std::vector<std::uint32_t>& list = group.depth == finest() ? nodes : open;
    list.insert(list.end(), group.children.begin(), group.children.end());
  }
  std::ranges::sort(nodes);
  return nodes;
}

std::optional<Slot> CommunityTree::find(Depth depth, CommunityId number) const {
  const auto found = numbered_[depth].find(number);
  return found != numbered_[depth].end() ? std::optional(found->second) : std::nullopt;
}

void CommunityTree::set_number(Slot slot, CommunityId number) {
  Group& group = groups_[slot];
  numbered_[group.depth].erase(std::exchange(group.number, number));
  if (number != no_group) numbered_[group.depth][number] = slot;
}

Slot CommunityTree::create(Slot parent) {
  if (free_.empty()) {
    paths_.resize(paths_.size() + depths_);
    free_.push_back(static_cast<Slot>(groups_.size()));
    groups_.emplace_back();
  }
  const Slot slot = free_.back();
  free_.pop_back();
  touched_.push_back(slot);
  Group& group = groups_[slot] = {.depth = parent != no_slot ? groups_[parent].depth + 1 : 0};
  Slot* const path = &paths_[std::size_t{slot} * depths_];
  for (Depth depth = 0; depth < group.depth; ++depth) path[depth] = ancestor(parent, depth);
  path[group.depth] = slot;
  if (parent != no_slot) {
    group.place = static_cast<std::uint32_t>(groups_[parent].children.size());
    groups_[parent].children.push_back(slot);
  }
  return slot;
}

void CommunityTree::add_to_path(Slot leaf, Depth from, int nodes, double volume) {
  for (Depth depth = from; leaf != no_slot && depth < depths_; ++depth) {
    Group& group = groups_[ancestor(leaf, depth)];
    LevelSums& sums = sums_[depth];
    sums.squared_volumes += volume * (2 * group.volume + volume);
    sums.count -= group.size > 0 ? 1 : 0;
    group.volume += volume;
    group.size += nodes;
    sums.count += group.size > 0 ? 1 : 0;
    if (group.size == 0) touched_.push_back(ancestor(leaf, depth));
  }
}

void CommunityTree::move(NodeId node, Slot leaf) {
  Place& own = nodes_[node];
  const Slot old = own.leaf;
  if (old == leaf) return;
  if (!std::exchange(own.departed, true)) departures_.push_back({node, old});
  if (old != no_slot) {
    std::vector<NodeId>& nodes = groups_[old].children;
    nodes_[nodes[own.place] = nodes.back()].place = own.place;
    nodes.pop_back();
  }
  if (leaf != no_slot) {
    own.place = static_cast<std::uint32_t>(groups_[leaf].children.size());
    groups_[leaf].children.push_back(node);
  }
  own.leaf = leaf;
  const Depth kept = shared_depths(old, leaf);
  add_to_path(old, kept, -1, -graph_.volume(node));
  add_to_path(leaf, kept, 1, graph_.volume(node));
  for (const Link link : graph_.links(node)) {
    const Depth before = shared_depths(old, leaf_of(link.node));
    const Depth after = shared_depths(leaf, leaf_of(link.node));
    const double more = std::max(link.strength, 0.F) * (after > before ? 1.0 : -1.0);
    for (Depth depth = std::min(before, after); depth < std::max(before, after); ++depth)
      sums_[depth].inside += 2 * more;
    if ((before > shown_) == (after > shown_)) continue;
    own.inside += more;
    nodes_[link.node].inside += more;
  }
}

void CommunityTree::transplant(std::span<const NodeId> nodes, Slot target) {
  std::unordered_map<Slot, Slot> copies;
  for (const NodeId node : nodes) {
    Slot home = target;
    for (Depth depth = groups_[target].depth + 1; depth < depths_; ++depth) {
      const Slot original = slot_of(node, depth);
      const auto [copy, is_new] = copies.try_emplace(original);
      if (is_new) {
        copy->second = create(home);
        groups_[copy->second].history = groups_[original].history;
        groups_[copy->second].unplaced = groups_[original].unplaced;
      }
      home = copy->second;
    }
    move(node, home);
  }
}

void CommunityTree::reweigh(NodeId one, NodeId other, double more) {
  const Depth shared = shared_depths(leaf_of(one), leaf_of(other));
  for (Depth depth = 0; depth < shared; ++depth) sums_[depth].inside += 2 * more;
  for (const NodeId node : {one, other}) {
    add_to_path(leaf_of(node), 0, 0, more);
    if (shared > shown_) nodes_[node].inside += more;
  }
}

void CommunityTree::move_all_back() {
  for (const Departure departure : departures_) move(departure.node, departure.leaf);
}

void CommunityTree::release(Slot slot) {
  set_number(slot, no_group);
  if (parent(slot) != no_slot) {
    std::vector<Slot>& siblings = groups_[parent(slot)].children;
    groups_[siblings[groups_[slot].place] = siblings.back()].place = groups_[slot].place;
    siblings.pop_back();
  }
  groups_[slot] = {};
  free_.push_back(slot);
}

void CommunityTree::end_batch() {
  for (const Departure departure : departures_) nodes_[departure.node].departed = false;
  departures_.clear();
  for (const Slot slot : touched_) groups_[slot].unplaced = false;
  std::erase_if(touched_, [&](Slot slot) { return groups_[slot].size > 0; });
  std::ranges::sort(touched_, std::greater(),
                    [&](Slot slot) { return std::pair(groups_[slot].depth, slot); });
  touched_.erase(std::unique(touched_.begin(), touched_.end()), touched_.end());
  for (const Slot slot : touched_) release(slot);
  touched_.clear();
}

}  // namespace pottsbp::track
