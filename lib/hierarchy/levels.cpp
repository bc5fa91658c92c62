#include "hierarchy/levels.hpp"

#include <algorithm>
#include <functional>
#include <iterator>
#include <span>
#include <utility>

#include "core/tuning.hpp"
#include "hierarchy/linkage.hpp"
#include "hierarchy/reattach.hpp"
#include "machine/parallel.hpp"

namespace pottsbp {
namespace {

// After how many joins to make a level, in rising order. `last` is the number after which there is
// one anyway, and `groups` the number that take part.
std::vector<std::size_t> choose_cuts(std::span<const Join> joins, std::size_t groups,
                                     std::size_t last) {
  std::vector<std::size_t> cuts;
  for (std::size_t made = 0;;) {
    const std::size_t left = groups - made;
    const std::size_t farthest =
        made + std::max<std::size_t>(
                   static_cast<std::size_t>(tuning::level_step * static_cast<double>(left)), 1);
    // Without a natural gap, a level is made only where it must be, and not close to the last.
    const std::size_t nearest =
        farthest >= last
            ? last
            : made + static_cast<std::size_t>(tuning::least_level_step * static_cast<double>(left));
    std::size_t best = 0;
    double widest = 0;
    for (std::size_t cut = made + 1; cut <= farthest && cut < last; ++cut) {
      const double gap = joins[cut - 1].height / joins[cut].height;
      const auto step = static_cast<double>(std::min(cut - made, last - cut));
      const bool natural = gap >= tuning::natural_gap &&
                           step >= tuning::least_natural_step * static_cast<double>(left);
      if (gap < widest || (cut < nearest && !natural)) continue;
      best = cut;
      widest = gap;
    }
    if (best == 0) return cuts;
    cuts.push_back(made = best);
  }
}

// The groups that take part in some join.
std::size_t count_joined(const Labels& groups, std::span<const Join> joins) {
  std::vector<bool> joined(groups.size());
  for (const Join& join : joins) joined[groups[join.one]] = joined[groups[join.other]] = true;
  return static_cast<std::size_t>(std::count(joined.begin(), joined.end(), true));
}

// `parts` after changes that make it refine `labels`. A node that is apart from most of its part
// joins a neighbour's part, or else forms a new one.
Labels nest_within(const Network& network, Labels parts, const Labels& labels,
                   const std::stop_token& stop) {
  Peers& peers = network.peers();
  const std::uint32_t count = label_bound(parts, peers);
  const Labels homes = majority_labels(parts, count, labels, stop, peers);
  const Array<NodeId> apart = indices_where<NodeId>(
      parts.size(), stop, [&](std::size_t node) { return homes[parts[node]] != labels[node]; });
  if (!peers.any(!apart.empty())) return parts;
  for (const NodeId node : apart) parts[node] = no_group;
  reattach_pieces(network, &labels, {}, parts, stop);
  for (std::size_t node = 0; node < parts.size(); ++node) {
    if (parts[node] == no_group) parts[node] = count + labels[node];
  }
  close_gaps(parts, std::size_t{count} + label_bound(labels, peers), stop, peers);
  return parts;
}

// The parts of each group of `coarse` whose groups of `fine` hang together. Both label `level`.
Labels linked_parts(const Level& level, const Labels& fine, const Labels& coarse,
                    const std::stop_token& stop) {
  const Partition units = make_partition(level, fine, stop);
  const Labels families = units.per_group(coarse);
  const std::vector<Join> joins = link_nodes(units.groups, {.families = families}, stop);
  return relabeled(units.labels, apply_joins(units.count(), joins), stop);
}

bool is_cut_of(const Tree& tree, const Labels& labels, std::uint32_t count,
               const std::stop_token& stop) {
  if (count > tree.leaves.count() || tree.leaves.count() - count > tree.joins.size()) return false;
  Peers& peers = *tree.leaves.peers;
  Labels cut = tree.nodes_after(tree.leaves.count() - count, stop);
  relabel(cut, value_per_part(cut, count, labels, peers), stop);
  return !peers.any(cut != labels);
}

// In rising order.
std::vector<std::size_t> candidate_levels(const Tree& tree, std::size_t shown) {
  const std::span<const Join> joins = tree.joins;
  std::vector<std::size_t> given = tree.stages;
  given.push_back(shown);
  std::ranges::sort(given);
  // Up to the components, but not so far that one group has nearly all nodes.
  given.push_back(
      std::max(given.back(), joins.size() - joins_to_giant(tree.leaves.groups, tree.joins)));
  std::vector<std::size_t> levels{0};
  for (const std::size_t end : given) {
    const std::size_t begin = levels.back();
    if (end == begin) continue;
    std::size_t linked = begin;
    while (linked < end && joins[linked].height > 0) ++linked;
    // Groups without any link do not count, or many of them would hide all levels.
    const std::size_t groups = count_joined(tree.leaves_after(begin), joins.subspan(begin));
    for (const std::size_t cut : choose_cuts(joins.subspan(begin), groups, linked - begin))
      levels.push_back(begin + cut);
    // Where many that nothing links share a group, the linked ones are a level of their own.
    if (linked > begin && end - linked > tree.leaves.count() - end) levels.push_back(linked);
    levels.push_back(end);
  }
  return levels;
}

// For each number of joins, the nodes that these have put into a larger group than their own.
std::vector<double> moved_nodes(const Tree& tree) {
  GrowingGroups groups(tree.leaves.groups);
  std::vector<double> moved{0};
  for (const Join& join : tree.joins) {
    moved.push_back(moved.back() + std::min(groups.size_of(join.one), groups.size_of(join.other)));
    groups.join(join);
  }
  return moved;
}

// The nodes of the components that have several leaves.
double nodes_in_branches(const Tree& tree) {
  const Labels roots = tree.leaves_after(tree.joins.size());
  std::vector<bool> branches(roots.size());
  for (const Join& join : tree.joins) branches[roots[join.one]] = true;
  double nodes = 0;
  for (NodeId leaf = 0; leaf < roots.size(); ++leaf)
    nodes += branches[roots[leaf]] ? tree.leaves.groups.sums_of(leaf).size : 0;
  return nodes;
}

// Coarsest first. Of two that hardly differ, `shown` stays, or else a stage, or else the finer.
std::vector<std::size_t> distinct_levels(const Tree& tree, std::size_t shown) {
  const std::vector<double> moved = moved_nodes(tree);
  const double least_moved = tuning::distinct_level_nodes * nodes_in_branches(tree);
  std::vector<std::size_t> ranked{shown, tree.stages.back(), 0, tree.stages.front()};
  std::ranges::copy(candidate_levels(tree, shown), std::back_inserter(ranked));
  std::vector<std::size_t> levels;
  for (const std::size_t made : ranked) {
    const auto is_alike = [&](std::size_t kept) {
      const auto [fewer, more] = std::minmax(made, kept);
      const auto count = static_cast<double>(tree.leaves.count() - more);
      return static_cast<double>(more - fewer) <= tuning::distinct_level_count * count &&
             moved[more] - moved[fewer] <= least_moved;
    };
    if (std::ranges::none_of(levels, is_alike)) levels.push_back(made);
  }
  std::ranges::sort(levels, std::greater());
  return levels;
}

}  // namespace

std::vector<std::size_t> choose_levels(const Tree& tree, std::size_t shown) {
  // A level that was picked by its number must keep that number.
  std::vector<std::size_t> levels = distinct_levels(tree, tree.stages.back());
  return std::ranges::count(levels, shown) > 0 ? levels : distinct_levels(tree, shown);
}

std::size_t fit_tree_to(const Labels& shown, std::optional<Labels> leaves, Tree& tree,
                        const std::stop_token& stop) {
  const Network& network = *tree.leaves.groups.network;
  Peers& peers = network.peers();
  const std::uint32_t count = label_bound(shown, peers);
  if (is_cut_of(tree, shown, count, stop)) return tree.leaves.count() - count;

  std::vector<Labels> chain{leaves ? std::move(*leaves) : tree.leaves.labels};
  for (const std::size_t made : tree.stages) chain.push_back(tree.nodes_after(made, stop));
  // Where `shown` stands among those, from fine to coarse.
  std::size_t place = 1;
  while (!leaves && place < chain.size() && count <= label_bound(chain[place], peers)) ++place;
  if (count > label_bound(chain[0], peers)) chain[0] = shown;
  chain.insert(chain.begin() + static_cast<std::ptrdiff_t>(place), shown);
  for (std::size_t finer = place; finer-- > 0;)
    chain[finer] = nest_within(network, std::move(chain[finer]), chain[finer + 1], stop);
  for (std::size_t coarser = place + 1; coarser < chain.size(); ++coarser) {
    Labels joined = chain[coarser - 1];
    relabel(joined,
            majority_labels(joined, label_bound(joined, peers), chain[coarser], stop, peers), stop);
    close_gaps(joined, label_bound(joined, peers), stop, peers);
    chain[coarser] = std::move(joined);
  }
  Partition finest =
      make_partition(Level::of(network, {}), std::move(chain[0]), &tree.leaves, stop);
  std::vector<Labels> stages;
  for (const Labels& labels : std::span(chain).subspan(1)) {
    Labels stage = finest.per_group(labels);
    if (stages.size() >= place) stage = linked_parts(finest.groups, stages.back(), stage, stop);
    stages.push_back(std::move(stage));
  }
  tree = grow_tree(std::move(finest), stages, stop);
  tree.stages.erase(tree.stages.begin() + static_cast<std::ptrdiff_t>(place - 1));
  return tree.leaves.count() - count;
}

}  // namespace pottsbp
