// Average linkage never brings a third group closer by a merger, so two groups that are each
// other's nearest may join at once. In each round many groups look for their nearest in parallel,
// and the chains of nearest neighbours from those then lead to such pairs, or to groups that must
// look again.
#include "hierarchy/linkage.hpp"

#include <algorithm>
#include <bit>
#include <map>
#include <memory_resource>
#include <utility>

#include "core/tally.hpp"
#include "core/tuning.hpp"
#include "graph/rows.hpp"
#include "hierarchy/resolution.hpp"
#include "hierarchy/slices.hpp"
#include "machine/per_thread.hpp"
#include "machine/random.hpp"
#include "pottsbp/error.hpp"

namespace pottsbp {
namespace {

NodeId find_root(Labels& parents, NodeId node) {
  while (parents[node] != node) node = parents[node] = parents[parents[node]];
  return node;
}

// Those of one height keep their order. Buckets of heights come first, and are sorted side by side.
void sort_by_falling_height(std::vector<Join>& joins, const std::stop_token& stop) {
  const auto higher = [](const Join& one, const Join& other) { return one.height > other.height; };
  if (joins.size() < tuning::groups_per_task)
    return std::stable_sort(joins.begin(), joins.end(), higher);
  // Floats above 0 sort as their bits do, and these tell 16 steps in each doubling.
  constexpr std::uint32_t buckets = 1 << 12;
  const auto lists = list_indices(0, joins.size(), buckets, stop, [&](std::size_t at) {
    return buckets - 1 - (std::bit_cast<std::uint32_t>(static_cast<float>(joins[at].height)) >> 19);
  });
  const Array<Join> unsorted = joins;
  const std::vector<NodeId> first = row_blocks(lists.first, 16);
  run_tasks(first.size() - 1, stop, [&](std::size_t block) {
    for (std::size_t at = lists.first[first[block]]; at < lists.first[first[block + 1]]; ++at)
      joins[at] = unsorted[lists.items[at]];
    std::stable_sort(joins.data() + lists.first[first[block]],
                     joins.data() + lists.first[first[block + 1]], higher);
  });
}

// The links that the rules leave.
class LinkFilter {
 public:
  LinkFilter(const Level& level, const LinkageRules& rules)
      : level_(level), rules_(rules), link_counts_(row_lengths(level)) {
    level.row_peers().sum(link_counts_);
  }

  [[nodiscard]] float link_count(NodeId node) const {
    return static_cast<float>(link_counts_[node]);
  }

  // The same from both ends. The more edges a link stands for, the likelier it is in a sample.
  bool operator()(NodeId one, std::uint64_t edge) const {
    const NodeId other = level_.neighbors[edge];
    if (!rules_.families.empty() && rules_.families[other] != rules_.families[one]) return false;
    if (link_count(one) <= rules_.most_links) return true;
    const std::uint64_t pair =
        (one + std::uint64_t{1}) * (other + std::uint64_t{1}) + (one ^ other);
    const auto draw =
        static_cast<float>(static_cast<std::int64_t>(mix_bits(pair) >> 40)) * 0x1p-24F;
    return draw * std::min(link_count(one), link_count(other)) <
           level_.edge_count(edge) * rules_.most_links;
  }

 private:
  const Level& level_;
  const LinkageRules& rules_;
  std::vector<NodeId> link_counts_;
};

class Linkage {
 public:
  Linkage(const Level& level, const LinkageRules& rules)
      : level_(level),
        rules_(rules),
        filter_(level, rules),
        scale_(level.network != nullptr ? std::optional<ResolutionScale>(*level.network)
                                        : std::nullopt),
        group_of_(separate_labels(level.node_count())),
        next_member_(group_of_),
        groups_(Array<Group>::unwritten(level.node_count())),
        inverse_masses_(level.node_count()),
        pulls_(level.node_count()) {
    for_each_index(groups_.size(), tuning::groups_per_task, {}, [&](std::size_t at) {
      const auto node = static_cast<NodeId>(at);
      const GroupSums sums = level.sums_of(node);
      groups_[node] = {.link_count = level.offsets[node + 1] - level.offsets[node],
                       .mass = std::max(sums.mass, 1e-30),
                       .size = sums.size,
                       .anchored = level.anchored(node)};
      inverse_masses_[node] = static_cast<float>(1 / groups_[node].mass);
    });
    joins_.reserve(groups_.size());
  }

  std::vector<Join> run(const std::stop_token& stop) && {
    join_equal_anchors();
    unfinished_ = indices_where<NodeId>(groups_.size(), stop, [&](std::size_t node) {
      return rules_.families.empty() || rules_.families[node] != no_group;
    });
    for (std::size_t joins_to_restart = 0;;) {
      // Chains run into each other, and the few that are left would keep few threads busy. Each
      // restart visits all groups, so it waits until a share of them have joined.
      if (asked_.empty() || (asked_.size() * tuning::groups_per_chain <= unfinished_.size() &&
                             joins_.size() >= joins_to_restart)) {
        ask_all_unfinished();
        joins_to_restart = joins_.size() + unfinished_.size() / tuning::groups_per_chain + 1;
      }
      if (asked_.empty()) break;
      const std::vector<NodeId> groups = std::exchange(asked_, {});
      find_nearest(groups, stop);
      const std::uint64_t first_walk = walks_ + 1;
      for (const NodeId group : groups) follow_chain(group_of_[group], first_walk);
    }
    sort_by_falling_height(joins_, stop);
    return std::move(joins_);
  }

 private:
  struct Link {
    NodeId node;  // Any node of the other group.
    float weight;
  };
  struct Group {
    Link* links = nullptr;  // Null until they are loaded.
    std::size_t link_count = 0;
    std::size_t capacity = 0;
    // Those that it has absorbed, but whose links it has not yet taken, form a ring with it.
    NodeId next_absorbed = no_group;
    std::size_t absorbed_links = 0;
    double mass = 0;
    double size = 0;
    double height = std::numeric_limits<double>::infinity();
    Link nearest{no_group, 0};
    NodeId nearest_members = 0;  // When it was found. 0 if the group has changed since.
    NodeId members = 1;          // Nodes of the level.
    std::uint64_t walk = 0;      // The last that came by.

    bool anchored = false;
    bool asked = false;
    bool finished = false;  // Nothing is left that it may join.
  };

  struct Scratch {
    explicit Scratch(std::size_t groups) : tally(groups) {}

    Tally<> tally;
    std::pmr::monotonic_buffer_resource memory{1 << 14,
                                               std::pmr::new_delete_resource()};  // For links.
  };

  void join_equal_anchors() {
    std::map<CommunityId, NodeId> founders;
    for (NodeId node = 0; node < level_.anchors.size(); ++node) {
      if (!level_.anchored(node)) continue;
      links_of(node, pulls_.local());
      const NodeId founder = founders.try_emplace(level_.anchors[node], node).first->second;
      if (founder == node) continue;
      join(group_of_[founder], {node, std::numeric_limits<float>::infinity()});
    }
  }

  void ask_all_unfinished() {
    std::erase_if(unfinished_,
                  [&](NodeId node) { return group_of_[node] != node || groups_[node].finished; });
    for (const NodeId group : unfinished_) ask(group);
  }

  void ask(NodeId group) {
    if (!groups_[group].finished && !std::exchange(groups_[group].asked, true))
      asked_.push_back(group);
  }

  [[nodiscard]] std::size_t link_bound(NodeId group) const {
    return groups_[group].link_count + groups_[group].absorbed_links;
  }

  void find_nearest(std::span<const NodeId> groups, const std::stop_token& stop) {
    std::vector<std::size_t> first{0};
    for (std::size_t at = 0, work = 0; at < groups.size(); ++at) {
      work += link_bound(groups[at]) + tuning::links_per_visit;
      if (work < tuning::links_per_task && at + 1 < groups.size()) continue;
      first.push_back(at + 1);
      work = 0;
    }
    run_tasks(first.size() - 1, stop, [&](std::size_t task) {
      Scratch& pulls = pulls_.local();
      for (std::size_t at = first[task]; at < first[task + 1]; ++at) {
        Group& group = groups_[groups[at]];
        group.asked = false;
        if (group_of_[groups[at]] != groups[at] || knows_nearest(group)) continue;
        group.nearest = nearest_to(groups[at], pulls);
        const NodeId nearest = group.nearest.node;
        group.nearest_members = nearest != no_group ? groups_[nearest].members : 1;
      }
    });
  }

  [[nodiscard]] bool knows_nearest(const Group& group) const {
    if (group.nearest_members == 0 || group.finished) return false;
    const NodeId nearest = group.nearest.node;
    return nearest == no_group || (group_of_[nearest] == nearest && !groups_[nearest].finished &&
                                   groups_[nearest].members == group.nearest_members);
  }

  // It ends where an earlier walk of this round has been.
  void follow_chain(NodeId at, std::uint64_t first_walk) {
    const std::uint64_t walk = ++walks_;
    for (; groups_[at].walk < first_walk; at = groups_[at].nearest.node) {
      Group& group = groups_[at];
      group.walk = walk;
      if (!knows_nearest(group)) return ask(at);
      if (group.nearest.node == no_group) return finish(at);
      // That is the one before, unless ties or rounding have closed a longer loop.
      if (groups_[group.nearest.node].walk != walk) continue;
      const auto [fewer, more] = std::minmax({link_bound(at), link_bound(group.nearest.node)});
      const NodeId joined = join(at, group.nearest);
      return ask(more >= tuning::links_per_satellite * fewer ? absorb_satellites(joined) : joined);
    }
  }

  void finish(NodeId group) {
    groups_[group].finished = true;
    for (const Link link : std::span(groups_[group].links, groups_[group].link_count)) {
      if (!knows_nearest(groups_[group_of_[link.node]])) ask(group_of_[link.node]);
    }
  }

  // Leaves one link to each other group, in which `node` is that group.
  std::span<const Link> links_of(NodeId index, Scratch& scratch) {
    Group& group = groups_[index];
    Tally<>& pulls = scratch.tally;
    pulls.reserve(link_bound(index));
    const auto add = [&](const Group& part) {
      for (const Link link : std::span(part.links, part.link_count))
        pulls.add(group_of_[link.node], link.weight);
    };
    if (group.links != nullptr) add(group);
    for (std::uint64_t edge = level_.offsets[index];
         group.links == nullptr && edge < level_.offsets[index + 1]; ++edge) {
      if (filter_(index, edge)) pulls.add(group_of_[level_.neighbors[edge]], level_.weight(edge));
    }
    Link* room = group.links;
    std::size_t capacity = room != nullptr ? group.capacity : 0;
    for (NodeId part = group.next_absorbed; part != no_group && part != index;
         part = groups_[part].next_absorbed) {
      add(groups_[part]);
      if (groups_[part].capacity <= capacity) continue;
      room = groups_[part].links;
      capacity = groups_[part].capacity;
    }
    if (capacity <= pulls.size()) {
      capacity = (room != nullptr ? 2 : 1) * pulls.size() + 1;
      room = static_cast<Link*>(scratch.memory.allocate(capacity * sizeof(Link), alignof(Link)));
    }
    std::size_t count = 0;
    pulls.drain([&](NodeId other, float weight) {
      room[count] = {other, weight};
      count += other != index ? 1 : 0;
    });
    group.links = room;
    group.capacity = capacity;
    group.link_count = count;
    group.next_absorbed = no_group;
    group.absorbed_links = 0;
    return {room, count};
  }

  // In proportion to the height of the join, and 0 where it is not allowed.
  [[nodiscard]] double closeness(const Group& group, Link link) const {
    const Group& other = groups_[link.node];
    const bool allowed = group.size + other.size <= rules_.max_size &&
                         !(group.anchored && other.anchored) && !other.finished;
    return allowed ? link.weight / other.mass : 0;
  }

  Link nearest_to(NodeId group, Scratch& pulls) {
    Link nearest{no_group, 0};
    float closest = 0;
    for (const Link link : links_of(group, pulls)) {
      const float value = link.weight * inverse_masses_[link.node];
      if (value <= closest || closeness(groups_[group], link) <= 0) continue;
      nearest = link;
      closest = value;
    }
    return nearest;
  }

  // Both groups' links are loaded. Returns the new group.
  NodeId join(NodeId one, Link link) {
    NodeId other = link.node;
    if (groups_[one].members < groups_[other].members) std::swap(one, other);
    Group& kept = groups_[one];
    Group& gone = groups_[other];
    const double density = link.weight / (kept.mass * gone.mass);
    kept.height = std::min({scale_ ? scale_->height(density) : density, kept.height, gone.height});
    kept.mass += gone.mass;
    kept.size += gone.size;
    kept.anchored = kept.anchored || gone.anchored;
    kept.members += gone.members;
    kept.nearest_members = 0;
    kept.absorbed_links += link_bound(other);
    const NodeId after_kept = kept.next_absorbed != no_group ? kept.next_absorbed : one;
    kept.next_absorbed = gone.next_absorbed != no_group ? gone.next_absorbed : other;
    gone.next_absorbed = after_kept;
    inverse_masses_[one] = static_cast<float>(1 / kept.mass);
    for (NodeId member = other; group_of_[member] != one; member = next_member_[member])
      group_of_[member] = one;
    std::swap(next_member_[one], next_member_[other]);
    joins_.push_back({one, other, kept.height});
    return one;
  }

  // A hub would read all its links again for each small neighbour that it takes in. So it takes
  // its closest few at once, where it is their nearest too. Returns the new group.
  NodeId absorb_satellites(NodeId hub) {
    if (link_bound(hub) < tuning::hub_links) return hub;
    Scratch& pulls = pulls_.local();
    Array<Link> closest(links_of(hub, pulls));
    const std::size_t few = closest.size() / tuning::links_per_satellite;
    std::partial_sort(closest.begin(), closest.begin() + static_cast<std::ptrdiff_t>(few),
                      closest.end(), [&](Link one, Link other) {
                        return std::pair(closeness(groups_[hub], one), one.node) >
                               std::pair(closeness(groups_[hub], other), other.node);
                      });
    for (const Link link : std::span(closest).first(few)) {
      if (link_bound(link.node) > few || closeness(groups_[hub], link) <= 0) break;
      const Link back = nearest_to(link.node, pulls);
      if (back.node == hub) hub = join(link.node, back);
    }
    return hub;
  }

  const Level& level_;
  const LinkageRules& rules_;
  const LinkFilter filter_;
  const std::optional<ResolutionScale> scale_;
  Labels group_of_;
  Labels next_member_;  // A ring for each group.
  Array<Group> groups_;
  Buffer<float> inverse_masses_;  // Apart from the groups, for the cache.
  PerThread<Scratch> pulls_;
  Array<NodeId> unfinished_;
  std::vector<NodeId> asked_;  // To find their nearest in the next round.
  std::uint64_t walks_ = 0;
  std::vector<Join> joins_;
};

}  // namespace

std::vector<Join> link_nodes(const Level& level, const LinkageRules& rules,
                             const std::stop_token& stop) {
  if (!level.slice) return Linkage(level, rules).run(stop);
  const Level whole = gather_slices(level, LinkFilter(level, rules));
  return Linkage(whole, {rules.families, rules.max_size}).run(stop);
}

std::vector<Join> link_to_roots(const Level& level, const std::stop_token& stop) {
  return link_nodes(level, {.most_links = tuning::sampled_links}, stop);
}

GrowingGroups::GrowingGroups(const Level& level)
    : parents_(separate_labels(level.node_count())), sizes_(level.node_count()) {
  for (NodeId node = 0; node < level.node_count(); ++node) sizes_[node] = level.sums_of(node).size;
}

double GrowingGroups::size_of(NodeId node) { return sizes_[find_root(parents_, node)]; }

double GrowingGroups::join(const Join& join) {
  const NodeId one = find_root(parents_, join.one);
  const NodeId other = find_root(parents_, join.other);
  parents_[other] = one;
  return sizes_[one] += sizes_[other];
}

std::size_t joins_to_giant(const Level& level, std::span<const Join> joins) {
  GrowingGroups groups(level);
  for (std::size_t made = 0; made < joins.size(); ++made) {
    if (groups.join(joins[made]) > tuning::giant_share * level.network->linked_nodes)
      return joins.size() - made;
  }
  return 0;
}

Labels apply_joins(std::size_t count, std::span<const Join> joins) {
  Labels roots = separate_labels(count);
  for (const Join& join : joins) {
    const NodeId one = find_root(roots, join.one);
    const NodeId other = find_root(roots, join.other);
    roots[std::max(one, other)] = std::min(one, other);
  }
  // Parents come before their children.
  CommunityId next = 0;
  for (NodeId node = 0; node < count; ++node)
    roots[node] = roots[node] == node ? next++ : roots[roots[node]];
  return roots;
}

}  // namespace pottsbp
