#include "track/update.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "core/change_tuning.hpp"
#include "track/connect.hpp"
#include "track/group_moves.hpp"
#include "track/node_moves.hpp"

namespace pottsbp::track {
namespace {

void apply_edits(Workspace& work, std::vector<Edit>& edits, std::vector<Edit>& undo) {
  // New edges first, since they may hold together what the others would part.
  std::stable_partition(edits.begin(), edits.end(),
                        [](const Edit& edit) { return edit.strength > 0; });
  undo.reserve(edits.size());
  for (const Edit& edit : edits) {
    work.check_stop();
    undo.push_back(work.apply(edit));
    const Slot leaf = work.tree.leaf_of(edit.one);
    const Depth shared = work.tree.shared_depths(leaf, work.tree.leaf_of(edit.other));
    if (shared > 0 && undo.back().strength > 0 && edit.strength <= 0)
      cut_off_pieces(work, std::array{edit.one, edit.other}, leaf, shared - 1);
  }
}

std::vector<Slot> take_worn(Workspace& work, Depth depth) {
  std::vector<Slot> worn = std::exchange(work.worn_groups[depth], {});
  std::ranges::sort(worn);
  worn.erase(std::unique(worn.begin(), worn.end()), worn.end());
  std::erase_if(worn, [&](Slot slot) { return !is_worn(work.tree, slot); });
  return worn;
}

void search_each(Workspace& work, std::span<const Slot> slots, LazyWorkers& workers) {
  std::vector<Area> each;
  for (const Slot slot : slots) {
    if (work.tree[slot].size > 0) each.push_back({slot});
  }
  search_areas(work, std::move(each), workers);
}

// One community may gain by a split that is lost in the noise of a large area, so it gets a search
// of its own. Returns all that were looked at.
std::vector<Slot> search_together(Workspace& work, std::span<const Slot> worn,
                                  LazyWorkers& workers) {
  std::vector<Area> areas = worn_areas(work, {worn.begin(), worn.end()});
  std::vector<Slot> all;
  std::vector<Slot> alone;
  for (const Area& area : areas) {
    all.insert(all.end(), area.begin(), area.end());
    if (area.size() == 1) alone.push_back(area[0]);
  }
  std::erase_if(areas, [](const Area& area) { return area.size() == 1; });
  std::ranges::copy(search_areas(work, areas, workers), std::back_inserter(alone));
  for (const Area& area : areas) {
    for (const Slot slot : area) work.tree[slot].history.wear_since_area = 0;
  }
  search_each(work, alone, workers);
  return all;
}

void search_whole_graph(Workspace& work, LazyWorkers& workers) {
  CommunityTree& tree = work.tree;
  Area all;
  for (Slot slot = 0; slot < tree.slot_bound(); ++slot) {
    if (tree[slot].size == 0 || tree[slot].depth != tree.shown()) continue;
    all.push_back(slot);
    tree[slot].history.wear_since_area = static_cast<float>(tree[slot].volume);
  }
  if (!all.empty()) search_areas(work, {all}, workers);
  for (const Slot slot : all) tree[slot].history.wear_since_area = 0;
}

void review_level(Workspace& work, Depth depth, LazyWorkers& workers) {
  CommunityTree& tree = work.tree;
  if (work.worn_groups[depth].empty()) return;
  move_worn_groups(work, depth);
  std::vector<Slot> worn = take_worn(work, depth);
  if (depth == tree.shown()) {
    worn = search_together(work, worn, workers);
  } else if (depth == tree.finest()) {
    search_each(work, worn, workers);
  } else {
    for (const Slot slot : worn) split_by_children(work, slot);
  }
  for (const Slot slot : worn) {
    tree[slot].history.wear = 0;
    tree[slot].unplaced = false;
  }
}

// Those of the shown level whose size or whose neighbours may have changed.
std::vector<Slot> touched_communities(const Workspace& work, std::span<const Edit> edits) {
  const CommunityTree& tree = work.tree;
  std::vector<Slot> slots;
  const auto add = [&](Slot leaf) {
    if (leaf != no_slot) slots.push_back(tree.ancestor(leaf, tree.shown()));
  };
  for (const Edit& edit : edits) {
    add(tree.leaf_of(edit.one));
    add(tree.leaf_of(edit.other));
  }
  for (const auto [node, leaf] : tree.departures()) {
    add(leaf);
    add(tree.leaf_of(node));
  }
  return slots;
}

// A merger can move other communities to new slots, so their list is made again.
void keep_to_count(Workspace& work, std::span<const Edit> edits) {
  while (work.surplus() > 0 && join_surplus_communities(work, touched_communities(work, edits)))
    work.fit_levels();
}

void let_communities_follow(Workspace& work, std::span<const Edit> edits, NodeId first_new,
                            LazyWorkers& workers) {
  const CommunityTree& tree = work.tree;
  work.fit_levels();
  move_worn_nodes(work, first_new);
  // Before any search, which would take the pieces that were cut off for communities.
  keep_to_count(work, edits);
  // Small steps can add up to another level than a search would pick.
  if (work.fitted.edits_left < static_cast<double>(edits.size())) search_whole_graph(work, workers);
  // The second pass places the pieces that the first has cut off.
  for (int pass = 0; pass < 2; ++pass) {
    work.fit_levels();
    for (Depth depth = tree.shown(); depth < tree.depths(); ++depth)
      review_level(work, depth, workers);
    for (Depth depth = tree.shown(); depth-- > 0;) review_level(work, depth, workers);
    move_worn_nodes(work, first_new);
    keep_to_count(work, edits);
  }
  while (work.options.min_size && join_small_communities(work, touched_communities(work, edits)))
    keep_to_count(work, edits);
  work.fit_levels();
}

}  // namespace

void follow_edits(Workspace& work, std::vector<Edit> edits, NodeId new_nodes,
                  std::span<const NodeId> dropped, LazyWorkers& workers) {
  const NodeId first_new = work.graph.node_count();
  const Fitted fitted = work.fitted;
  const std::vector<ResolutionRange> ranges = work.ranges;
  std::vector<Edit> undo;
  try {
    work.resize(first_new + new_nodes);
    for (NodeId node = first_new; node < first_new + new_nodes; ++node) work.place_alone(node);
    apply_edits(work, edits, undo);
    for (const NodeId node : dropped) work.tree.move(node, no_slot);
    let_communities_follow(work, edits, first_new, workers);
  } catch (...) {
    for (const auto [node, leaf] : work.tree.departures()) {
      if (leaf != no_slot) work.tree.move(node, leaf);
    }
    for (const Edit& edit : undo) work.apply(edit);
    work.tree.move_all_back();
    work.end_batch();
    work.resize(first_new);
    work.fitted = fitted;
    work.ranges = ranges;
    throw;
  }
}

}  // namespace pottsbp::track
