#include "hierarchy/tree_cutter.hpp"

#include <algorithm>
#include <bit>
#include <functional>
#include <queue>
#include <utility>

#include "core/tuning.hpp"
#include "hierarchy/resolution.hpp"

namespace pottsbp {
namespace {

std::uint32_t count_above(std::span<const Join> joins, double height) {
  return static_cast<std::uint32_t>(std::count_if(
      joins.begin(), joins.end(), [&](const Join& join) { return join.height > height; }));
}

// How many of this process's joins, which fall in height, are among the highest `count` of all.
std::size_t share_of_highest(std::span<const Join> joins, std::uint64_t count, Peers& peers) {
  if (peers.alone()) return count;
  // Doubles above 0 sort as their bits do.
  const auto above = [&](std::uint64_t bits) -> std::uint64_t {
    const auto is_above = [&](const Join& join) {
      return join.height > std::bit_cast<double>(bits);
    };
    return std::ranges::partition_point(joins, is_above) - joins.begin();
  };
  std::uint64_t low = 0;
  auto high = std::bit_cast<std::uint64_t>(std::numeric_limits<double>::infinity());
  while (high - low > 1) {
    const std::uint64_t middle = low + (high - low) / 2;
    (peers.total(above(middle)) > count ? low : high) = middle;
  }
  // Of the joins at the height in between, those of the first processes are made.
  const std::uint64_t left = count - peers.total(above(high));
  const std::vector<std::uint64_t> tied = peers.first_items(above(low) - above(high));
  return above(high) + std::min(left, tied[peers.rank() + 1]) - std::min(left, tied[peers.rank()]);
}

// Appends joins of a partition's groups, as joins of their members.
void append_joins(std::span<const Join> of_groups, const Partition& partition,
                  std::vector<Join>& joins) {
  const Labels members = partition.per_group(separate_labels(partition.labels.size()));
  for (const Join& join : of_groups)
    joins.push_back({members[join.one], members[join.other], join.height});
}

// How many of the smallest roots are too small to be given one of `count` groups.
std::size_t count_tiny(const std::vector<Root>& roots, std::uint32_t count, double nodes) {
  std::size_t tiny = 0;
  double size = 0;
  const auto take_up_to = [&](double limit) {
    while (tiny + 1 < roots.size() && roots[tiny].size <= limit &&
           size + roots[tiny].size < nodes / 2) {
      size += roots[tiny++].size;
    }
  };
  take_up_to(tuning::tiny_component_nodes);
  if (roots.size() - tiny > count) take_up_to(tuning::tiny_component_share * nodes / count);
  return tiny;
}

// Joins the two smallest roots, again and again.
void join_smallest(std::span<const Root> roots, std::vector<Join>& joins) {
  std::priority_queue<Root, std::vector<Root>, std::greater<>> queue(roots.begin(), roots.end());
  while (queue.size() > 1) {
    const Root smaller = queue.top();
    queue.pop();
    const Root larger = queue.top();
    queue.pop();
    joins.push_back({smaller.node, larger.node, 0});
    queue.push({smaller.size + larger.size, larger.node});
  }
}

// The most joins after which `count` groups of more than `small` nodes are left. Empty if there
// never are so many.
std::optional<std::size_t> joins_leaving(const Level& level, std::span<const Join> joins,
                                         std::size_t count, double small) {
  GrowingGroups groups(level);
  std::size_t large = 0;
  for (NodeId node = 0; node < level.node_count(); ++node)
    large += groups.size_of(node) > small ? 1 : 0;
  std::optional<std::size_t> most;
  for (std::size_t made = 0; made < joins.size(); ++made) {
    if (large == count) most = made;
    for (const NodeId end : {joins[made].one, joins[made].other})
      large -= groups.size_of(end) > small ? 1 : 0;
    large += groups.join(joins[made]) > small ? 1 : 0;
  }
  return large == count ? joins.size() : most;
}

// Average linkage joins small outlying groups last, so a cut into few groups would be spent on
// them. This stops at `count` groups of more than `small` nodes, and joins the others to those.
std::vector<Join> joins_of_large_groups(const Level& level, std::vector<Join> joins,
                                        std::size_t count, double small,
                                        const std::stop_token& stop) {
  const std::optional<std::size_t> made = joins_leaving(level, joins, count, small);
  if (!made) return joins;
  joins.resize(*made);
  Partition cut = make_partition(level, apply_joins(level.node_count(), joins), stop);
  cut.groups.anchors = separate_labels(cut.count());
  for (CommunityId& anchor : cut.groups.anchors) {
    if (cut.groups.summary[anchor].size <= small) anchor = no_group;
  }
  append_joins(link_nodes(cut.groups, {}, stop), cut, joins);
  return joins;
}

// Those that nothing links are joined first, so they are the last to be cut off.
void put_unlinked_first(std::vector<Join>& joins) {
  const auto unlinked = std::ranges::find(joins, 0.0, &Join::height);
  for (auto join = unlinked; join != joins.end(); ++join)
    join->height = std::numeric_limits<double>::infinity();
  std::rotate(joins.begin(), unlinked, joins.end());
}

}  // namespace

TreeCutter::TreeCutter(const Level& base, const Tree& tree, std::stop_token stop)
    : base_(base), tree_(tree), stop_(std::move(stop)) {}

const TreeCutter::Lower& TreeCutter::lower() {
  if (lower_) return *lower_;
  Lower& made = lower_.emplace(Lower{Families(base_, tree_.leaves.labels, stop_)});
  made.joins = joins_within(made.leaves.level(), made.leaves.labels(), stop_);
  put_unlinked_first(made.joins);
  return made;
}

Partition TreeCutter::stage(std::size_t index) const {
  return make_partition(tree_.leaves.groups, tree_.leaves_after(tree_.stages[index]), stop_);
}

// The natural level belongs to no one height. So the cut moves from ±∞, at a multiple of 1, toward
// that multiple of the height that its couplings imply.
std::uint32_t TreeCutter::count_at(double multiple) {
  const Couplings pooled = fit_level(stage(1).groups).model.pooled;
  // Without groups that attract, they imply none, and modularity's own stands in.
  const bool attract = pooled.j > 0 && tree_.leaves.count() > tree_.stages[1] + 1;
  const double implied =
      attract ? ResolutionScale(*base_.network).height(pooled.repulsion / pooled.j) : 1;
  const std::uint32_t leaves = tree_.leaves.count();
  std::size_t made = tree_.stages[1];
  if (multiple < 1) {
    made += count_above(std::span(tree_.joins).subspan(made), implied / (1 / multiple - multiple));
    return static_cast<std::uint32_t>(leaves - made);
  }
  const double height = implied * (multiple - 1 / multiple);
  while (made > 0 && tree_.joins[made - 1].height <= height) --made;
  if (made > 0) return static_cast<std::uint32_t>(leaves - made);
  return static_cast<std::uint32_t>(base_.sharing.all_nodes) -
         base_.node_peers().total(count_above(lower().joins, height));
}

Labels TreeCutter::connected_cut(std::uint32_t count) {
  if (count <= tree_.leaves.count()) return tree_.nodes_after(tree_.leaves.count() - count, stop_);
  const auto& [leaves, joins] = lower();
  const std::size_t made =
      share_of_highest(joins, base_.sharing.all_nodes - count, base_.node_peers());
  return leaves.bring_home(apply_joins(leaves.level().node_count(), std::span(joins).first(made)));
}

TreeCutter::ExactCut TreeCutter::exact_cut(std::uint32_t count) {
  if (count >= tree_.leaves.count() - tree_.stages[1]) return {connected_cut(count)};
  const Partition groups = stage(0);
  std::vector<Join> linked;
  for (const Join& join : std::span(tree_.joins).subspan(tree_.stages[0]))
    linked.push_back({groups.labels[join.one], groups.labels[join.other], join.height});
  const std::vector<Root> roots = roots_of(groups.groups, linked);
  const std::size_t tiny = count_tiny(roots, count, base_.network->linked_nodes);
  std::vector<Join> joins;
  for (const Root& small_root : std::span(roots).first(tiny))
    joins.push_back({roots.back().node, small_root.node, 0});
  // Each small component that is not tiny takes one of the groups.
  const double small = tuning::outlier_share * base_.network->linked_nodes / count;
  const auto is_small = [&](const Root& root) { return root.size <= small; };
  const auto taken = static_cast<std::size_t>(
      std::count_if(roots.begin() + static_cast<std::ptrdiff_t>(tiny), roots.end(), is_small));
  if (roots.size() - tiny < count)
    linked = joins_of_large_groups(groups.groups, std::move(linked), count - taken, small, stop_);
  joins.insert(joins.end(), linked.begin(), linked.end());
  join_smallest(std::span(roots).subspan(tiny), joins);
  Labels of_leaves = groups.labels;
  relabel(of_leaves, apply_joins(groups.count(), std::span(joins).first(groups.count() - count)),
          stop_);
  Labels labels = tree_.leaves.labels;
  relabel(labels, of_leaves, stop_);
  if (roots.size() - tiny > count) return {std::move(labels)};
  const double very_small = tuning::tiny_component_share * base_.network->linked_nodes / count;
  const auto spent = std::ranges::count_if(
      std::span(roots).subspan(tiny), [&](const Root& root) { return root.size <= very_small; });
  if (spent == 0) return {std::move(labels)};
  const auto large = std::ranges::count_if(
      stage(1).groups.summary, [&](const GroupSums& group) { return group.size > small; });
  return {std::move(labels), large + spent > count ? static_cast<std::uint32_t>(spent) : 0};
}

}  // namespace pottsbp
