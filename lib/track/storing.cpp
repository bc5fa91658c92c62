#include "track/storing.hpp"

#include <algorithm>
#include <cmath>
#include <string>
#include <unordered_map>
#include <unordered_set>
#include <utility>

#include "core/change_tuning.hpp"
#include "detect/check_options.hpp"
#include "detect/earlier_result.hpp"
#include "detect/marginals.hpp"
#include "detect/option_table.hpp"
#include "track/group_moves.hpp"
#include "track/node_moves.hpp"
#include "track/weighing.hpp"

namespace pottsbp::track {
namespace {

Options lasting_options(const Options& options) {
  Options lasting;
  for_each_option([&](auto field, const OptionInfo& info) {
    if (!info.per_rank) lasting.*field = options.*field;
  });
  return lasting;
}

void demand_of_stored(bool holds, const char* fault) {
  if (!holds) throw InputError(fault);
}

// Levels that are not nested come out wrong here, and then differ from the labels.
void store_hierarchy(const Hierarchy& hierarchy, Stored& stored) {
  std::vector<std::uint32_t> places(label_bound(hierarchy.finest_groups));
  for (const Hierarchy::Level& given : hierarchy.levels) {
    StoredLevel& level = stored.levels.emplace_back();
    std::unordered_map<CommunityId, std::uint32_t> place_of;
    for (std::size_t group = 0; group < places.size(); ++group) {
      const CommunityId number = given.communities.at(group);
      const auto [entry, is_new] = place_of.try_emplace(number, place_of.size());
      if (is_new) level.communities.push_back({number, places[group]});
      level.next_number = std::max(level.next_number, number + 1);
      places[group] = entry->second;
    }
  }
  if (stored.levels.empty()) stored.levels.emplace_back();
  stored.level = std::max(hierarchy.level, 1U);
  for (const std::uint32_t group : hierarchy.finest_groups) stored.leaves.push_back(places[group]);
}

// Takes all that the search has found for right, and learns the levels' resolutions from it.
void accept_search(const Result& result, Stored& stored) {
  Workspace work(stored);
  const CommunityTree& tree = work.tree;
  work.ranges = resolution_ranges(work.graph, tree);
  work.fit_levels();
  accept_nodes(work, separate_labels(work.graph.node_count()), [](Slot /*any*/) { return true; });
  std::vector<Slot> slots;
  for (Slot slot = 0; slot < tree.slot_bound(); ++slot) {
    if (tree[slot].depth == tree.shown() || tree[slot].depth == tree.shown() + 1)
      slots.push_back(slot);
  }
  accept_groups(work, slots);
  const double j = work.model(tree.shown()).j;
  if (!work.graph.weighted() && j > 0 && result.j > 0)
    stored.fitted.sharpness = std::min(result.j / j, 1.0);
  stored.histories = work.histories;
  for (Depth depth = 0; depth < tree.depths(); ++depth) {
    stored.levels[depth].range = work.ranges[depth];
    for (StoredCommunity& community : stored.levels[depth].communities)
      community.history = tree[tree.numbered(depth).at(community.number)].history;
  }
}

void check_levels(const Stored& stored) {
  demand_of_stored(stored.level >= 1 && stored.level <= stored.levels.size(),
                   "the level of the labels is not there");
  std::vector<bool> has_child;
  const auto all_had_children = [&](std::size_t next) {
    return std::ranges::count(std::exchange(has_child, std::vector<bool>(next)), false) == 0;
  };
  for (const StoredLevel& level : stored.levels) {
    demand_of_stored(level.range.lowest >= 0 && level.range.lowest <= level.range.highest &&
                         std::isfinite(level.range.highest),
                     "a level has no range of resolutions");
    std::unordered_set<CommunityId> numbers;
    for (const StoredCommunity& community : level.communities) {
      demand_of_stored(
          community.number < level.next_number && numbers.insert(community.number).second,
          "a community's number is repeated, or not yet given out");
      if (&level == stored.levels.data()) continue;
      demand_of_stored(community.parent < has_child.size(), "a community has no parent");
      has_child[community.parent] = true;
    }
    demand_of_stored(all_had_children(level.communities.size()), "a community is empty");
  }
  for (const std::uint32_t leaf : stored.leaves) {
    demand_of_stored(leaf < has_child.size(), "a node has no community");
    has_child[leaf] = true;
  }
  demand_of_stored(all_had_children(0), "a community is empty");
}

}  // namespace

std::vector<CommunityId> labels_of(const Stored& stored, std::uint32_t level) {
  Labels places = separate_labels(stored.levels.back().communities.size());
  for (CommunityId& place : places) {
    for (std::size_t depth = stored.levels.size() - 1; depth >= level; --depth)
      place = stored.levels[depth].communities[place].parent;
    place = stored.levels[level - 1].communities[place].number;
  }
  std::vector<CommunityId> labels = stored.leaves;
  relabel(labels, places, {});
  return labels;
}

void fit_to_graph(Workers& workers, Stored& stored) {
  stored.fitted.typical_weight = typical_weight(stored.graph);
  stored.fitted.misfit =
      Weighing(workers, stored.graph, stored.options).misfit_of(labels_of(stored, stored.level));
  stored.fitted.edits_left =
      tuning::edits_between_fits * static_cast<double>(stored.graph.edge_count());
}

Stored stored_from_result(Workers& workers, const Graph& graph, const Result& result,
                          const Options& options) {
  check_options(options, graph.node_count());
  check_tracker_options(options);
  check_graph_of_result(Adjacency::of(graph), result.hierarchy);
  Stored stored{.graph = graph, .options = lasting_options(options), .marginals = result.marginals};
  if (graph.node_count() == 0) stored.marginals.offsets = {0};
  stored.histories.resize(graph.node_count());
  try {
    store_hierarchy(result.hierarchy, stored);
    demand_of_stored(stored.level <= stored.levels.size(), "the level of the labels is not there");
    CommunityId& next = stored.levels[stored.level - 1].next_number;
    next = std::max(next, label_bound(result.marginals.communities));
    for (const Assignment& start : options.init) next = std::max(next, start.community + 1);
    check_stored(stored);
    demand_of_stored(labels_of(stored, stored.level) == result.labels,
                     "its labels are no level of its hierarchy");
  } catch (const std::exception& error) {
    if (dynamic_cast<const std::bad_alloc*>(&error) != nullptr) throw;
    throw OptionError(std::string("the result is not whole: ") + error.what());
  }
  fit_to_graph(workers, stored);
  if (result.status != Status::no_structure) {
    stored.fitted.soft_evidence =
        result.evidence -
        Weighing(workers, graph, stored.options).figures_of(result.labels).evidence;
    stored.fitted.capped_structure = options.max_size.has_value();
  }
  accept_search(result, stored);
  return stored;
}

Stored stored_from_workspace(const Workspace& work, const Beliefs& beliefs,
                             std::span<const CommunityId> next_numbers, Graph graph,
                             std::span<const NodeId> ids) {
  const CommunityTree& tree = work.tree;
  Stored stored{std::move(graph), work.options, work.fitted, tree.shown() + 1};
  std::vector<std::uint32_t> places(tree.slot_bound());
  for (Depth depth = 0; depth < tree.depths(); ++depth) {
    StoredLevel& level =
        stored.levels.emplace_back(StoredLevel{next_numbers[depth], work.ranges[depth]});
    std::vector<LabelPair> slots(tree.numbered(depth).begin(), tree.numbered(depth).end());
    std::ranges::sort(slots);
    for (const auto& [number, slot] : slots) {
      places[slot] = static_cast<std::uint32_t>(level.communities.size());
      level.communities.push_back(
          {number, depth > 0 ? places[tree.parent(slot)] : 0, tree[slot].history});
    }
  }
  const NodeId nodes = stored.graph.node_count();
  const auto id_of = [&](std::size_t node) {
    return ids.empty() ? static_cast<NodeId>(node) : ids[node];
  };
  stored.leaves.resize(nodes);
  stored.histories.resize(nodes);
  for_each_index(nodes, {}, [&](std::size_t node) {
    stored.leaves[node] = places[tree.leaf_of(id_of(node))];
    stored.histories[node] = work.histories[id_of(node)];
  });
  stored.marginals = beliefs.to_marginals(work);
  if (ids.empty() && nodes == work.graph.node_count()) return stored;
  const Marginals by_id = std::exchange(stored.marginals, {});
  stored.marginals.offsets.resize(nodes + std::size_t{1});
  for (NodeId node = 0; node < nodes; ++node)
    stored.marginals.offsets[node] = row_length(by_id, id_of(node));
  make_room_for_rows(stored.marginals, {});
  for_each_index(nodes, {}, [&](std::size_t node) {
    copy_row(by_id, id_of(node), 0, stored.marginals, node);
  });
  return stored;
}

void check_stored(const Stored& stored) {
  const std::size_t nodes = stored.graph.node_count();
  const auto& [offsets, communities, probabilities] = stored.marginals;
  demand_of_stored(stored.leaves.size() == nodes && stored.histories.size() == nodes &&
                       offsets.size() == nodes + 1,
                   "it is for another number of nodes than the graph has");
  check_levels(stored);
  demand_of_stored(
      offsets[0] == 0 &&
          std::ranges::adjacent_find(offsets, std::greater_equal()) == offsets.end() &&
          offsets.back() == communities.size() && offsets.back() == probabilities.size() &&
          std::ranges::all_of(probabilities,
                              [](float value) { return value >= 0 && value <= 1.001F; }),
      "its marginals are malformed");
  const auto is_sound = [](const History& history) {
    return history.wear >= 0 && history.tolerated >= 0;
  };
  const auto is_sound_group = [&](const GroupHistory& history) {
    return is_sound(history) && history.tolerated_split >= 0 && history.wear_since_area >= 0;
  };
  bool sound = std::ranges::all_of(stored.histories, [&](const NodeHistory& history) {
    return is_sound(history) && history.tolerated_below >= 0;
  });
  for (const StoredLevel& level : stored.levels)
    sound =
        sound && std::ranges::all_of(level.communities, is_sound_group, &StoredCommunity::history);
  const Fitted& fitted = stored.fitted;
  demand_of_stored(sound && fitted.typical_weight > 0 && std::isfinite(fitted.typical_weight) &&
                       fitted.misfit >= 0 && fitted.misfit <= 1 && fitted.sharpness >= 0 &&
                       fitted.sharpness <= 1 && std::isfinite(fitted.soft_evidence),
                   "a figure of its model is out of range");
}

}  // namespace pottsbp::track
