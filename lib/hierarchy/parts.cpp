#include "hierarchy/parts.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <utility>

#include "core/tuning.hpp"
#include "graph/rows.hpp"

namespace pottsbp {
namespace {

// Repulsive edges tie groups together as much as others do, so with any of those edges are counted.
bool counts_edges(const Level& level) { return level.network->weights.lowest < 0; }

double tie_of(const Level& level, std::uint64_t edge) {
  return counts_edges(level) ? level.edge_count(edge) : level.weight(edge);
}

// A forest in which the smaller branch of each join hangs from the larger, so paths are short.
class Branches {
 public:
  Branches(NodeId count, std::span<const Join> joins)
      : parents_(separate_labels(count)), joined_by_(count, no_group) {
    std::vector<NodeId> sizes(count, 1);
    for (NodeId index = 0; index < joins.size(); ++index) {
      NodeId kept = root_of(joins[index].one);
      NodeId hung = root_of(joins[index].other);
      if (sizes[kept] < sizes[hung]) std::swap(kept, hung);
      sizes[kept] += sizes[hung];
      parents_[hung] = kept;
      joined_by_[hung] = index;
      hung_.push_back(hung);
    }
  }

  // The roots of the two branches of a join: the one that stays a root, and the other.
  [[nodiscard]] std::pair<NodeId, NodeId> sides(std::size_t join) const {
    return {parents_[hung_[join]], hung_[join]};
  }

  // The join that brings two nodes together, or no_group.
  [[nodiscard]] NodeId meeting(NodeId one, NodeId other) const {
    NodeId last = no_group;
    while (one != other) {
      if (joined_by_[other] < joined_by_[one]) std::swap(one, other);
      last = joined_by_[one];
      if (last == no_group) break;
      one = parents_[one];
    }
    return last;
  }

 private:
  [[nodiscard]] NodeId root_of(NodeId node) const {
    while (parents_[node] != node) node = parents_[node];
    return node;
  }

  Labels parents_;
  Labels joined_by_;
  Labels hung_;
};

// For each join, whether each of its two branches could be a part. Any large piece of a smooth
// graph has few ties, so a branch of several groups must be much firmer than the join above it.
// One with most of the mass is what the parts leave.
std::vector<std::array<bool, 2>> firm_branches(const Level& groups, const Branches& branches,
                                               std::span<const Join> joins) {
  std::vector<double> heights(groups.node_count(), std::numeric_limits<double>::infinity());
  std::vector<double> masses;
  for (const GroupSums& group : groups.summary) masses.push_back(group.mass);
  std::vector<std::array<bool, 2>> firm;
  for (const Join& join : joins) {
    const auto [kept, hung] = branches.sides(firm.size());
    const auto is_firm = [&](NodeId side) {
      return std::isinf(heights[side]) || (heights[side] >= tuning::part_gap * join.height &&
                                           2 * masses[side] <= groups.network->mass);
    };
    firm.push_back({is_firm(kept), is_firm(hung)});
    heights[kept] = join.height;
    masses[kept] += masses[hung];
  }
  return firm;
}

// Flags the groups in a firm branch of several.
std::vector<std::uint8_t> in_firm_branches(const Branches& branches, NodeId count,
                                           std::span<const std::array<bool, 2>> firm) {
  std::vector<std::uint8_t> above(count);
  std::vector<std::uint8_t> flags(count);
  for (std::size_t join = firm.size(); join-- > 0;) {
    const auto [kept, hung] = branches.sides(join);
    flags[kept] = flags[hung] = above[kept];
    above[hung] = above[kept] | firm[join][1];
    above[kept] |= firm[join][0];
  }
  return flags;
}

// For each join, the edges and then the ties between the `wanted` groups of its two branches.
std::vector<double> sum_between(const Level& groups, const Branches& branches,
                                std::span<const std::uint8_t> wanted, std::size_t joins,
                                const std::stop_token& stop) {
  std::vector<double> sums = sum_by_key(
      std::vector<double>(2 * joins), groups.node_count(), stop,
      [&](std::size_t group, std::vector<double>& part) {
        if (wanted[group] == 0) return;
        for (std::uint64_t edge = groups.offsets[group]; edge < groups.offsets[group + 1]; ++edge) {
          if (groups.neighbors[edge] > group || wanted[groups.neighbors[edge]] == 0) continue;
          const std::size_t join =
              branches.meeting(static_cast<NodeId>(group), groups.neighbors[edge]);
          if (join == no_group) continue;
          part[2 * join] += groups.edge_count(edge);
          part[2 * join + 1] += tie_of(groups, edge);
        }
      },
      4 + 4 * groups.neighbors.size() / (std::size_t{groups.node_count()} + 1));
  groups.row_peers().sum(sums);
  return sums;
}

struct Branch {
  Enclosure sums;
  bool holds_part = false;
};

}  // namespace

TiedGroups::TiedGroups(const Partition& groups, const std::stop_token& stop)
    : given_(groups.groups) {
  const Network& network = *given_.network;
  if (!network.weighted() || counts_edges(given_)) return;
  const std::span<const double> weights = network.adjacency.weights;
  // In a unit that keeps them within floats, and none of them 0.
  Buffer<float> scaled(weights.size());
  for_each_index(weights.size(), stop, [&](std::size_t edge) {
    const double weight = weights[edge] / network.weights.largest_given;
    scaled[edge] = network.weight(edge) != 0 ? static_cast<float>(std::max(weight, 1e-18)) : 0;
  });
  Level base = Level::of(network, {});
  base.weights = scaled.data();
  own_ = contract(base, groups.labels, groups.count(), stop);
}

Enclosure Enclosure::of(const Level& level, NodeId node, double ties) {
  const GroupSums& sums = level.summary[node];
  return {sums.size, sums.edges, counts_edges(level) ? sums.edges : sums.weight, ties};
}

// The edges of a tree hold nothing together, since any one of them would cut it in two.
bool Enclosure::hardly_tied() const {
  if (edges <= 0 || weight <= 0) return false;
  const double binding = std::max(edges - nodes + 1, 0.0) + tuning::tree_edge_worth * edges;
  return ties * edges / weight <=
         tuning::ties_per_root_edge * std::sqrt(binding) + tuning::ties_per_edge * binding;
}

std::vector<double> ties_of(const Level& level) {
  std::vector<double> ties(level.node_count());
  for_each_row(level.offsets, {}, [&](NodeId node) {
    for (std::uint64_t edge = level.offsets[node]; edge < level.offsets[node + 1]; ++edge)
      ties[node] += tie_of(level, edge);
  });
  level.row_peers().sum(ties);
  return ties;
}

Labels find_parts(const Level& groups, std::span<const Join> joins, const std::stop_token& stop) {
  const NodeId count = groups.node_count();
  const Branches branches(count, joins);
  const std::vector<std::array<bool, 2>> firm = firm_branches(groups, branches, joins);
  const std::vector<double> between =
      sum_between(groups, branches, in_firm_branches(branches, count, firm), joins.size(), stop);
  const std::vector<double> ties = ties_of(groups);
  std::vector<Branch> roots(count);
  for (NodeId group = 0; group < count; ++group)
    roots[group].sums = Enclosure::of(groups, group, ties[group]);

  // A part is known by the root of its branch. No later join of that branch is inside a part.
  Labels parts(count, no_group);
  std::vector<std::size_t> ends(count);
  CommunityId found = 0;
  for (std::size_t join = 0; join < joins.size(); ++join) {
    const auto [kept, hung] = branches.sides(join);
    for (const NodeId side : {kept, hung}) {
      Branch& branch = roots[side];
      if (branch.holds_part || !firm[join][side == kept ? 0 : 1] || !branch.sums.hardly_tied())
        continue;
      branch.holds_part = true;
      parts[side] = found++;
      ends[side] = join;
    }
    const Enclosure& one = roots[kept].sums;
    const Enclosure& other = roots[hung].sums;
    roots[kept] = {{one.nodes + other.nodes, one.edges + other.edges + between[2 * join],
                    one.weight + other.weight + between[2 * join + 1],
                    one.ties + other.ties - 2 * between[2 * join + 1]},
                   roots[kept].holds_part || roots[hung].holds_part};
  }
  for (std::size_t join = joins.size(); join-- > 0;) {
    const auto [kept, hung] = branches.sides(join);
    if (parts[kept] == no_group || join >= ends[kept]) continue;
    parts[hung] = parts[kept];
    ends[hung] = join;
  }
  return parts;
}

}  // namespace pottsbp
