#include "track/group_moves.hpp"

#include <algorithm>
#include <set>
#include <unordered_set>
#include <utility>

#include "core/change_tuning.hpp"
#include "hierarchy/linkage.hpp"
#include "track/attraction.hpp"
#include "track/connect.hpp"

namespace pottsbp::track {
namespace {

// To a community of the same level, or of the level before.
struct GroupMove {
  Slot target = no_slot;
  double gain = -std::numeric_limits<double>::infinity();
};

bool may_leave_parent(const Workspace& work, Slot slot) {
  const Group& parent = work.tree[work.tree.parent(slot)];
  const NodeId rest = parent.size - work.tree[slot].size;
  // Otherwise it is the parent's merger.
  return rest > 0 &&
         (parent.depth != work.tree.shown() || rest >= work.options.min_size.value_or(0));
}

// The levels below that of the labels stay within their parents.
GroupMove best_move(const Workspace& work, Attraction& attraction, Slot slot) {
  const CommunityTree& tree = work.tree;
  const Depth depth = tree[slot].depth;
  const Slot parent = tree.parent(slot);
  attraction.gather_members(slot);
  GroupMove best;
  if (depth > tree.shown() + 1) attraction.keep_within(tree.parent(parent));
  if (depth > 0 && may_leave_parent(work, slot)) {
    const Attraction::Choice choice = attraction.choose(depth - 1, parent);
    best = {choice.best, choice.lead()};
  }
  if (depth > tree.shown()) attraction.keep_within(parent);
  // At a limit on their number, the place that a merger frees would go to any small piece. So only
  // a search may merge the communities there.
  const bool at_limit = work.vacancies() == 0 && !tree[slot].unplaced;
  if (depth == tree.shown() && (at_limit || !work.may_lose_one())) return best;
  const Attraction::Choice merger = attraction.choose(depth, no_slot);
  return merger.best_gain > best.gain ? GroupMove{merger.best, merger.best_gain} : best;
}

// Returns the community that has its nodes now.
Slot carry_out(Workspace& work, Slot slot, Slot target) {
  CommunityTree& tree = work.tree;
  const Depth depth = tree[slot].depth;
  if (tree[target].depth < depth) {
    const GroupHistory history = tree[slot].history;
    target = tree.create(target);
    tree[target].history = history;
  } else if (tree[slot].size > tree[target].size) {
    std::swap(slot, target);
  }
  const std::vector<NodeId> nodes = tree.members(slot);
  const Slot old_leaf = tree.leaf_of(nodes[0]);
  const double volume = tree[slot].volume;
  tree.transplant(nodes, target);
  if (depth > 0) cut_off_pieces_behind(work, nodes, old_leaf, depth - 1);
  for (Depth above = tree.shared_depths(old_leaf, tree.leaf_of(nodes[0])); above <= depth; ++above)
    work.wear(tree.slot_of(nodes[0], above), tuning::confirming_wear * volume);
  return tree.slot_of(nodes[0], depth);
}

void sort_by_size(const CommunityTree& tree, std::vector<Slot>& slots) {
  std::ranges::sort(slots, {}, [&](Slot slot) { return std::pair(tree[slot].size, slot); });
  slots.erase(std::unique(slots.begin(), slots.end()), slots.end());
}

// Calls step(slot), which returns the community that it has made, or no_slot, for the smallest
// first. One that has grown waits for the next round, so that it is not read for each newcomer.
template <typename Step>
void in_rounds(const Workspace& work, std::vector<Slot> slots, const Step& step) {
  for (int round = 0; round < tuning::most_update_rounds && !slots.empty(); ++round) {
    sort_by_size(work.tree, slots);
    std::unordered_set<Slot> grown;
    for (const Slot slot : slots) {
      work.check_stop();
      if (work.tree[slot].size > 0 && !grown.contains(slot)) grown.insert(step(slot));
    }
    grown.erase(no_slot);
    slots.assign(grown.begin(), grown.end());
  }
}

using SizedSlot = std::pair<NodeId, Slot>;

// Of the shown level. It has a number, or is among `known`.
Slot smallest_community(const CommunityTree& tree, std::span<const Slot> known,
                        const std::unordered_set<Slot>& excluded) {
  SizedSlot smallest{no_group, no_slot};
  const auto offer = [&](Slot slot) {
    if (tree[slot].size > 0 && !excluded.contains(slot))
      smallest = std::min(smallest, {tree[slot].size, slot});
  };
  std::ranges::for_each(known, offer);
  for (const auto& [number, slot] : tree.numbered(tree.shown())) offer(slot);
  return smallest.second;
}

// With a node for each child, and no network.
Level level_of_children(Workspace& work, Slot slot, std::span<const Slot> children) {
  const CommunityTree& tree = work.tree;
  const Depth depth = tree[slot].depth;
  work.slot_marks.clear();
  for (std::uint32_t place = 0; place < children.size(); ++place)
    work.slot_marks.add(children[place], place);
  Level level;
  level.own_offsets = Buffer<std::uint64_t>(children.size() + 1);
  level.own_offsets[0] = 0;
  std::vector<Link> links;
  Tally<> tally(children.size());
  for (const Slot child : children) {
    for (const NodeId node : tree.members(child)) {
      tally.reserve_more(work.graph.links(node).size());
      for (const Link link : work.graph.links(node)) {
        const Slot other = tree.slot_of(link.node, depth + 1);
        if (other != child && work.slot_marks.has(other))
          tally.add(work.slot_marks[other], link.strength);
      }
    }
    tally.drain([&](NodeId other, float strength) { links.push_back({other, strength}); });
    level.summary.push_back(
        {.mass = tree[child].volume, .size = static_cast<double>(tree[child].size)});
    level.own_offsets[level.summary.size()] = links.size();
  }
  level.own_neighbors = Buffer<NodeId>(links.size());
  level.own_weights = Buffer<float>(links.size());
  std::ranges::transform(links, level.own_neighbors.data(), &Link::node);
  std::ranges::transform(links, level.own_weights.data(), &Link::strength);
  level.use_own_rows();
  return level;
}

double gain_of_split(const Level& level, const Labels& parts, double repulsion) {
  std::vector<double> volumes(label_bound(parts));
  double volume = 0;
  double cut = 0;
  for (NodeId child = 0; child < level.node_count(); ++child) {
    volumes[parts[child]] += level.summary[child].mass;
    volume += level.summary[child].mass;
    for (std::uint64_t edge = level.offsets[child]; edge < level.offsets[child + 1]; ++edge)
      cut += parts[level.neighbors[edge]] != parts[child] ? level.weight(edge) : 0;
  }
  double pairs = volume * volume;
  for (const double part : volumes) pairs -= part * part;
  return (repulsion * pairs - cut) / 2;
}

// The most that a community would gain if it gave way to its descendants at one level.
double best_split_by_levels(const Workspace& work, Slot slot) {
  const CommunityTree& tree = work.tree;
  const Depth own = tree[slot].depth;
  if (own == tree.finest()) return 0;
  std::vector<double> cut_at(tree.depths() + 1);
  for (const NodeId node : tree.members(slot)) {
    for (const Link link : work.graph.links(node))
      cut_at[tree.shared_depths(tree.leaf_of(node), tree.leaf_of(link.node))] += link.strength;
  }
  double best = 0;
  double cut = 0;
  std::vector<Slot> parts{slot};
  for (Depth depth = own + 1; depth < tree.depths(); ++depth) {
    for (const Slot part : std::exchange(parts, {}))
      std::ranges::copy(tree[part].children, std::back_inserter(parts));
    double pairs = tree[slot].volume * tree[slot].volume;
    for (const Slot part : parts) pairs -= tree[part].volume * tree[part].volume;
    cut += cut_at[depth];
    best = std::max(best, (work.model(own).repulsion * pairs - cut) / 2);
  }
  return best;
}

}  // namespace

void move_worn_groups(Workspace& work, Depth depth) {
  CommunityTree& tree = work.tree;
  Attraction attraction(work);
  in_rounds(work, work.worn_groups[depth], [&](Slot slot) {
    if (!is_worn(tree, slot)) return no_slot;
    const auto [target, gain] = best_move(work, attraction, slot);
    Group& group = tree[slot];
    const double volume = target != no_slot ? std::min(group.volume, tree[target].volume) : 0;
    const double margin = std::min(work.margin(volume), tuning::most_margin_per_volume * volume);
    const bool clear =
        target != no_slot && gain > (group.unplaced ? 0 : group.history.tolerated + margin);
    group.history.tolerated =
        static_cast<float>(std::clamp<double>(gain, 0, group.history.tolerated));
    return clear ? carry_out(work, slot, target) : no_slot;
  });
}

bool join_small_communities(Workspace& work, std::vector<Slot> slots) {
  const CommunityTree& tree = work.tree;
  Attraction attraction(work);
  const std::uint32_t count = tree.sums(tree.shown()).count;
  in_rounds(work, std::move(slots), [&](Slot slot) {
    if (tree[slot].size >= work.options.min_size.value_or(0)) return no_slot;
    attraction.gather_members(slot);
    const Slot target = attraction.choose(tree.shown(), no_slot).best;
    return target != no_slot ? carry_out(work, slot, target) : no_slot;
  });
  return tree.sums(tree.shown()).count < count;
}

bool join_surplus_communities(Workspace& work, std::vector<Slot> slots) {
  const CommunityTree& tree = work.tree;
  Attraction attraction(work);
  const std::uint32_t count = tree.sums(tree.shown()).count;
  std::set<SizedSlot> waiting;
  for (const Slot slot : slots) waiting.emplace(tree[slot].size, slot);
  std::vector<Slot> unlinked;
  while (!waiting.empty() && work.surplus() > unlinked.size()) {
    work.check_stop();
    const auto [size, slot] = waiting.extract(waiting.begin()).value();
    if (size == 0 || size != tree[slot].size) continue;
    attraction.gather_members(slot);
    if (const Slot target = attraction.choose(tree.shown(), no_slot).best; target != no_slot) {
      slots.push_back(carry_out(work, slot, target));
      waiting.emplace(tree[slots.back()].size, slots.back());
    } else {
      unlinked.push_back(slot);
    }
  }
  // As in a search for so many communities, small components share one with others.
  Slot host = unlinked.empty()
                  ? no_slot
                  : smallest_community(tree, slots, {unlinked.begin(), unlinked.end()});
  for (const Slot slot : unlinked) {
    if (tree[slot].size > 0) host = host != no_slot ? carry_out(work, slot, host) : slot;
  }
  return tree.sums(tree.shown()).count < count;
}

void split_by_children(Workspace& work, Slot slot) {
  CommunityTree& tree = work.tree;
  std::vector<Slot> children = tree[slot].children;
  std::erase_if(children, [&](Slot child) { return tree[child].size == 0; });
  if (children.size() < 2) return;
  const Level level = level_of_children(work, slot, children);
  const double repulsion = work.model(tree[slot].depth).repulsion;
  std::vector<Join> joins = link_nodes(level, {}, work.stop);
  std::erase_if(joins, [&](const Join& join) { return join.height <= repulsion; });
  const Labels parts = apply_joins(children.size(), joins);
  if (gain_of_split(level, parts, repulsion) <= work.margin(tree[slot].volume)) return;
  std::vector<std::vector<NodeId>> nodes(label_bound(parts));
  for (std::size_t place = 0; place < children.size(); ++place)
    std::ranges::copy(tree.members(children[place]), std::back_inserter(nodes[parts[place]]));
  nodes.erase(std::ranges::max_element(nodes, {}, &std::vector<NodeId>::size));
  for (const std::vector<NodeId>& part : nodes)
    tree.transplant(part, tree.create(tree.parent(slot)));
}

void accept_groups(Workspace& work, std::span<const Slot> slots) {
  run_blocks(slots.size(), slots.size() / 64 + 8, work.stop,
             [&](std::size_t begin, std::size_t end) {
               Attraction attraction(work);
               for (const Slot slot : slots.subspan(begin, end - begin)) {
                 GroupHistory& history = work.tree[slot].history = {};
                 history.tolerated =
                     static_cast<float>(std::max(best_move(work, attraction, slot).gain, 0.0));
                 if (work.tree[slot].depth == work.tree.shown())
                   history.tolerated_split = static_cast<float>(best_split_by_levels(work, slot));
               }
             });
}

}  // namespace pottsbp::track
