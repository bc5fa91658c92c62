#include "track/workspace.hpp"

#include <algorithm>
#include <cmath>

#include "core/change_tuning.hpp"

namespace pottsbp::track {
namespace {

// Σ volume·volume over the pairs of different nodes.
double all_pairs(const ChangingGraph& graph) {
  return std::max(graph.volume() * graph.volume() - graph.squared_volumes(), 1e-30);
}

std::size_t most_communities(const Options& options) {
  return options.q.value_or(options.max_q.value_or(no_group));
}

Shares shares_inside(const ChangingGraph& graph, const LevelSums& sums) {
  return {
      sums.inside / std::max(graph.volume(), 1e-30),
      std::clamp((sums.squared_volumes - graph.squared_volumes()) / all_pairs(graph), 0.0, 1.0)};
}

// The resolution at which two levels have the same modularity.
double break_even(Shares coarse, Shares fine) {
  return std::max(coarse.strength - fine.strength, 0.0) /
         std::max(coarse.pairs - fine.pairs, 1e-12);
}

ResolutionRange range_of_level(std::span<const Shares> levels, std::size_t level) {
  const double low = break_even(levels[level - 1], levels[level]);
  // A finer level that wins far below that, as one that only parts components does, sets no limit.
  for (std::size_t finer = level + 1; finer < levels.size(); ++finer) {
    const double high = break_even(levels[finer - 1], levels[finer]);
    if (high <= tuning::negligible_resolution * low && finer + 1 < levels.size()) continue;
    if (high <= 1e-9) break;
    const double middle = std::sqrt(low * high);
    return {std::min(low * tuning::resolution_room, middle),
            std::max(high / tuning::resolution_room, middle)};
  }
  return {.lowest = low};
}

}  // namespace

ResolutionRange range_of_labels(std::span<const Shares> levels, std::size_t level) {
  const double least =
      std::min(tuning::resolution_room * break_even(levels[0], levels[level]), 1.0);
  const auto [lowest, highest] = range_of_level(levels, level);
  return {std::max(lowest, least), std::max(highest, least)};
}

std::vector<ResolutionRange> resolution_ranges(const ChangingGraph& graph,
                                               const CommunityTree& tree) {
  std::vector<Shares> levels(1);
  for (Depth depth = 0; depth < tree.depths(); ++depth)
    levels.push_back(shares_inside(graph, tree.sums(depth)));
  std::vector<ResolutionRange> ranges;
  for (Depth depth = 0; depth < tree.depths(); ++depth)
    ranges.push_back((depth == tree.shown() ? range_of_labels : range_of_level)(levels, depth + 1));
  return ranges;
}

double wear_limit(const CommunityTree& tree, Depth depth) {
  return depth == tree.shown() ? tuning::community_wear : tuning::other_level_wear;
}

Workspace::Workspace(const Stored& stored)
    : options(stored.options),
      fitted(stored.fitted),
      graph(stored.graph, stored.fitted.typical_weight),
      tree(graph, stored),
      histories(with_room<NodeHistory>(graph.node_count())),
      worn_nodes(graph.node_count()),
      worn_groups(tree.depths()),
      reconsidered(graph.node_count()),
      node_marks(graph.node_count()),
      slot_marks(tree.slot_bound()),
      models_(tree.depths()) {
  std::ranges::copy(stored.histories, histories.begin());
  for (const StoredLevel& level : stored.levels) ranges.push_back(level.range);
  fit_levels();
}

void Workspace::fit_levels() {
  // One edge more at the plain density keeps both densities finite.
  const double prior = 1 / (graph.volume() + 1);
  for (Depth depth = 0; depth < tree.depths(); ++depth) {
    const Shares shares = shares_inside(graph, tree.sums(depth));
    const double within = (shares.strength + prior) / (shares.pairs + prior);
    const double between =
        (std::max(1 - shares.strength, 0.0) + prior) / (1 - shares.pairs + prior);
    const double j = std::log(within / between);
    const double resolution = std::abs(j) > 1e-6 ? (within - between) / j : 1;
    models_[depth] = {
        std::max(j, 0.0),
        std::clamp(resolution, ranges[depth].lowest, ranges[depth].highest) * plain_repulsion(),
        std::min(resolution, 1.0) * plain_repulsion(),
        options.max_size ? std::nullopt : std::optional(shares.strength),
        between * plain_repulsion()};
  }
  const double shown = models_[tree.shown()].repulsion;
  for (Depth depth = 0; depth < tree.depths(); ++depth) {
    double& own = models_[depth].repulsion;
    own = depth < tree.shown() ? std::min(own, shown) : std::max(own, shown);
    models_[depth].part_repulsion = std::max(models_[depth].part_repulsion, own);
  }
  margin_ = std::sqrt(graph.dispersion());
}

double Workspace::plain_repulsion() const { return graph.volume() / all_pairs(graph); }

double Workspace::doubt() const { return 1 + tuning::margin_per_misfit * fitted.misfit; }

double Workspace::margin(double volume) const {
  return doubt() * margin_ * (tuning::least_margin + tuning::margin_per_volume * volume);
}

bool Workspace::has_room(Slot slot, NodeId nodes) const {
  return tree[slot].depth != tree.shown() || !options.max_size ||
         std::uint64_t{tree[slot].size} + nodes <= *options.max_size;
}

bool Workspace::may_lose_one() const {
  return tree.sums(tree.shown()).count > options.q.value_or(0);
}

std::size_t Workspace::vacancies() const {
  return most_communities(options) + surplus() - tree.sums(tree.shown()).count;
}

std::size_t Workspace::surplus() const {
  const std::size_t count = tree.sums(tree.shown()).count;
  return count - std::min(count, most_communities(options));
}

void Workspace::resize(NodeId nodes) {
  graph.resize(nodes);
  tree.resize(nodes);
  histories.resize(nodes);
}

Slot Workspace::create_unplaced(Slot parent) {
  const Slot slot = tree.create(parent);
  tree[slot].unplaced = true;
  worn_groups[tree[slot].depth].push_back(slot);
  return slot;
}

void Workspace::place_alone(NodeId node) {
  Slot slot = no_slot;
  for (Depth depth = 0; depth < tree.depths(); ++depth) slot = create_unplaced(slot);
  tree.move(node, slot);
  worn_nodes.add(node);
}

void Workspace::wear_node(NodeId node, double strength) {
  histories[node].wear += static_cast<float>(strength);
  if (histories[node].wear >= tuning::node_wear * graph.volume(node)) worn_nodes.add(node);
}

void Workspace::wear(Slot slot, double strength) {
  tree[slot].history.wear += static_cast<float>(strength);
  tree[slot].history.wear_since_area += static_cast<float>(strength);
  std::vector<Slot>& worn = worn_groups[tree[slot].depth];
  if (is_worn(tree, slot) && (worn.empty() || worn.back() != slot)) worn.push_back(slot);
}

Edit Workspace::apply(const Edit& edit) {
  const Edit before = graph.find(edit.one, edit.other);
  graph.apply(edit);
  tree.reweigh(edit.one, edit.other,
               double{std::max(edit.strength, 0.F)} - std::max(before.strength, 0.F));
  const double more = edit.strength - before.strength;
  if (more == 0) return before;
  const Depth shared = tree.shared_depths(tree.leaf_of(edit.one), tree.leaf_of(edit.other));
  for (const NodeId node : {edit.one, edit.other}) {
    wear_node(node, std::abs(more));
    for (Depth depth = 0; depth < tree.depths(); ++depth) {
      const bool confirms = (depth < shared) == (more > 0);
      wear(tree.slot_of(node, depth), std::abs(more) * (confirms ? tuning::confirming_wear : 1));
    }
  }
  return before;
}

void Workspace::note_move(NodeId node, Slot old_leaf) {
  const Slot leaf = tree.leaf_of(node);
  for (Depth depth = tree.shared_depths(old_leaf, leaf); depth < tree.depths(); ++depth) {
    for (const Slot end : {old_leaf, leaf})
      wear(tree.ancestor(end, depth), tuning::confirming_wear * graph.volume(node));
  }
  for (const Link link : graph.links(node)) wear_node(link.node, std::abs(link.strength));
}

void Workspace::end_batch() {
  tree.end_batch();
  worn_nodes.clear();
  reconsidered.clear();
  for (std::vector<Slot>& worn : worn_groups) worn.clear();
  stop = {};
}

void Workspace::check_stop() const {
  if (stop.stop_requested()) throw Cancelled();
}

}  // namespace pottsbp::track
