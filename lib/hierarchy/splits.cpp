#include "hierarchy/splits.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>
#include <vector>

#include "core/fixed_point.hpp"
#include "core/lookup.hpp"
#include "graph/rows.hpp"
#include "hierarchy/local_moving.hpp"
#include "hierarchy/mergers.hpp"
#include "hierarchy/misfit.hpp"
#include "hierarchy/resolution.hpp"

namespace pottsbp {
namespace {

// The level without the edges between groups, and as yet without masses.
Level edges_inside(const Level& base, const Labels& labels, const std::stop_token& stop) {
  const Lookup lookup(labels, base.sharing, stop);
  const auto inside = [&](NodeId node, std::uint64_t edge) {
    return static_cast<std::uint64_t>(lookup[base.neighbors[edge]] == labels[node]) &
           static_cast<std::uint64_t>(base.weight(edge) != 0);
  };
  Level level;
  level.network = base.network;
  level.anchors = base.anchors;
  level.summary = base.summary;
  level.own_offsets = Buffer<std::uint64_t>(base.offsets.size());
  level.own_offsets[base.node_count()] = 0;
  for_each_row(base.offsets, stop, [&](NodeId node) {
    std::uint64_t count = 0;
    for (std::uint64_t edge = base.offsets[node]; edge < base.offsets[node + 1]; ++edge)
      count += inside(node, edge);
    level.own_offsets[node] = count;
  });
  const std::uint64_t entries = exclusive_prefix_sum(level.own_offsets, stop);
  level.own_neighbors = Buffer<NodeId>(entries);
  if (base.weights != nullptr) level.own_weights = Buffer<float>(entries);
  if (!base.edge_counts.empty()) level.edge_counts = Buffer<float>(entries);
  for_each_row(base.offsets, stop, [&](NodeId node) {
    const std::uint64_t end = level.own_offsets[node + 1];
    for (std::uint64_t edge = base.offsets[node], at = level.own_offsets[node]; at < end;
         at += inside(node, edge++)) {
      if (base.weights != nullptr) level.own_weights[at] = base.weights[edge];
      if (!base.edge_counts.empty()) level.edge_counts[at] = base.edge_counts[edge];
      level.own_neighbors[at] = base.neighbors[edge];
    }
  });
  level.offsets = level.own_offsets;
  level.neighbors = level.own_neighbors;
  level.weights = base.weights != nullptr ? level.own_weights.data() : nullptr;
  level.sharing = base.sharing;
  level.sharing.all_entries = base.peers().total(entries);
  level.slice = base.slice;
  return level;
}

// Sets masses whose products are the weights that chance puts between two nodes of a group.
void weigh_within_groups(const Labels& labels, Level& level) {
  struct Strengths {
    double net = 0;
    double sum = 0;
    double squares = 0;

    void operator+=(const Strengths& other) {
      *this = {net + other.net, sum + other.sum, squares + other.squares};
    }
  };
  Array<Strengths> own(labels.size());
  Array<double> masses(labels.size());
  for_each_row(level.offsets, {}, [&](NodeId node) {
    if (node < level.first_row() || node >= level.last_row()) return;
    const GroupSums sums = level.sums_of(node);
    auto net = static_cast<double>(level.offsets[node + 1] - level.offsets[node]);
    double strength = net;
    if (level.weights != nullptr) {
      net = strength = 0;
      for (std::uint64_t edge = level.offsets[node]; edge < level.offsets[node + 1]; ++edge) {
        strength += std::abs(level.weights[edge]);
        net += level.weights[edge];
      }
    }
    const double mass = masses[node] = 2 * std::abs(sums.weight) + strength;
    own[node] = {2 * sums.weight + net, mass, mass * mass / std::max(sums.size, 1.0)};
  });
  Array<Strengths> groups = sum_by_key(
      Array<Strengths>(label_bound(labels, level.node_peers())), labels.size(), {},
      [&](std::size_t node, Array<Strengths>& part) { part[labels[node]] += own[node]; });
  level.peers().sum(std::span(reinterpret_cast<double*>(groups.data()), 3 * groups.size()));
  level.row_peers().sum(masses);
  const double total =
      sum_of(labels.size(), block_size_for(4 * labels.size()) / 4, [&](std::size_t node) {
        const auto [net, sum, squares] = groups[labels[node]];
        return masses[node] *=
               net > 0 && sum * sum > squares ? std::sqrt(net / (sum * sum - squares)) : 0;
      });
  level.units_per_mass = fixed_point_units(level.node_peers().total(total));
  level.masses = Buffer<std::int64_t>(labels.size());
  for_each_index(labels.size(), {}, [&](std::size_t node) {
    level.masses[node] = static_cast<std::int64_t>(masses[node] * level.units_per_mass);
  });
}

// The Louvain method, at a fixed resolution.
Partition find_modules(const Level& inside, double fineness, std::uint64_t seed,
                       const std::stop_token& stop) {
  const double resolution = ResolutionScale(*inside.network).relative(fineness);
  Partition modules = make_partition(inside, group_nodes(inside, resolution, seed, stop), stop);
  while (true) {
    Labels joined = group_nodes(modules.groups, resolution, ++seed, stop);
    const std::uint32_t count = close_gaps(joined, joined.size(), stop);
    if (count == modules.count()) return modules;
    relabel(modules.labels, joined, stop);
    const bool worthwhile = worth_another_round(modules.groups, count);
    modules.groups = contract(modules.groups, joined, count, stop);
    if (!worthwhile) return modules;
  }
}

// Puts each group together again unless its parts are worth more than it.
Labels keep_gainful_splits(const Labels& labels, Partition parts, const std::stop_token& stop) {
  const Partition groups = make_partition(parts.groups, parts.per_group(labels), stop);
  const Fit whole = fit_level(groups.groups);
  const Fit split = fit_level(parts.groups);
  const GroupValue value_of(*parts.groups.network,
                            split.evidence > whole.evidence ? split.model : whole.model);
  std::vector<double> gains(groups.count());
  Labels first_part(groups.count(), no_group);
  for (CommunityId part = 0; part < parts.count(); ++part) {
    const CommunityId group = groups.labels[part];
    gains[group] += value_of(parts.groups.summary[part]);
    if (first_part[group] != no_group) continue;
    first_part[group] = part;
    gains[group] -= value_of(groups.groups.summary[group]);
  }
  Labels kept = separate_labels(parts.count());
  for (CommunityId part = 0; part < parts.count(); ++part) {
    if (gains[groups.labels[part]] <= 0) kept[part] = first_part[groups.labels[part]];
  }
  relabel(parts.labels, kept, stop);
  return std::move(parts.labels);
}

// The first rung of the ladder spares most of the work. A node that has left the others of its
// group there is a unit by itself, and a group that is not chosen is one unit.
Labels units_within(const Partition& partition, const Labels& first_rung,
                    std::span<const std::uint8_t> chosen, const Sharing& sharing,
                    const std::stop_token& stop) {
  const std::uint32_t bound = label_bound(first_rung, *sharing.peers);
  const Labels homes =
      bound > 0 ? majority_labels(first_rung, bound, partition.labels, stop, *sharing.peers)
                : Labels();
  // Where the rung has not divided a group, its triangles tell whether a closer look could.
  Array<NodeId> sizes = count_by_key<NodeId>(first_rung.size(), bound, stop,
                                             [&](std::size_t node) { return first_rung[node]; });
  sharing.peers->sum(sizes);
  Labels undivided(partition.count(), no_group);
  for (CommunityId part = 0; part < bound; ++part) {
    if (sizes[part] >= tuning::smallest_undivided && chosen[homes[part]] != 0 &&
        sizes[part] > tuning::undivided_above * partition.groups.summary[homes[part]].size)
      undivided[homes[part]] = homes[part];
  }
  std::vector<std::uint8_t> by_node =
      misfit_families(partition, undivided, {tuning::samples_per_group, 1, 1}, stop);
  by_node.resize(partition.count());
  Labels units = partition.labels;
  for_each_index(units.size(), stop, [&](std::size_t node) {
    if (chosen[units[node]] == 0) return;
    const bool at_home =
        bound > 0 && homes[first_rung[node]] == units[node] && by_node[units[node]] == 0;
    units[node] =
        partition.count() +
        (at_home ? first_rung[node] : bound + sharing.position_of(static_cast<NodeId>(node)));
  });
  return units;
}

// The one from which the units' level takes less work.
const Partition& nearer_to_units(const Partition& partition, const Partition& first_rung,
                                 std::span<const std::uint8_t> chosen) {
  double edges = 0;
  for (CommunityId group = 0; group < partition.count(); ++group)
    edges += chosen[group] != 0 ? partition.groups.summary[group].edges : 0;
  const Level& level = first_rung.groups;
  if (level.entries() == 0) return partition;
  const auto work =
      static_cast<double>(level.entries() + tuning::correction_cost * level.node_count());
  return work < 2 * edges * tuning::correction_cost ? first_rung : partition;
}

std::vector<double> squared_weights_inside(const Level& base, const Partition& partition,
                                           const std::stop_token& stop) {
  std::vector<double> sums(partition.count());
  if (base.weights == nullptr) return sums;
  const Lookup lookup(partition.labels, base.sharing, stop);
  sums = sum_by_key(
      std::move(sums), base.node_count(), stop, [&](std::size_t node, std::vector<double>& part) {
        const CommunityId group = partition.labels[node];
        double sum = 0;
        for (std::uint64_t edge = base.offsets[node]; edge < base.offsets[node + 1]; ++edge)
          sum +=
              lookup[base.neighbors[edge]] == group ? base.weights[edge] * base.weights[edge] : 0;
        part[group] += sum / 2;
      });
  base.node_peers().sum(sums);
  return sums;
}

// One group as a graph of its own, and what its modules hold.
struct SplitGroup {
  GroupSums whole;
  double inside = 0;    // The weight inside modules,
  double expected = 0;  // and what chance would put there.
  double modules = 0;
  double log_arrangements = 0;
  double squared_weights = 0;

  // That of the modules under one J, with the weights taken for overdispersed counts.
  [[nodiscard]] double evidence(const Network& network) const {
    const double outside = whole.weight - inside;
    if (modules < 2 || inside <= expected || expected <= 0 || whole.edges <= 0) return 0;
    const double mean = whole.weight / whole.edges;
    const double density = 2 * whole.edges / (whole.size * (whole.size - 1));
    // The graph's dispersion includes the differences between its groups.
    const double variance = squared_weights / whole.edges - mean * mean;
    const double own_share =
        network.weights.variance > 0
            ? std::clamp(variance / network.weights.variance, tuning::least_own_variance, 1.0)
            : 1;
    const double dispersion =
        mean * std::max(1 - density, 0.0) + own_share * network.weights.dispersion / mean;
    double gain = inside * std::log(inside / expected);
    if (outside > 0) gain += outside * std::log(outside / (whole.weight - expected));
    const double size_choices = log_factorial(whole.size - 1) - log_factorial(modules - 1) -
                                log_factorial(whole.size - modules);
    return gain / std::max(dispersion, 1e-9) + log_arrangements + log_factorial(modules) -
           log_factorial(whole.size) - size_choices - std::log(whole.edges) / 2;
  }
};

}  // namespace

std::optional<Partition> find_subgroups(const Level& base, const Partition& partition,
                                        const Partition& first_rung,
                                        std::span<const std::uint8_t> chosen, std::uint64_t seed,
                                        const std::stop_token& stop) {
  if (std::ranges::none_of(chosen, std::identity())) return std::nullopt;
  Partition units =
      make_partition(base, units_within(partition, first_rung.labels, chosen, base.sharing, stop),
                     &nearer_to_units(partition, first_rung, chosen), stop);
  const Labels group_of_unit = units.per_group(partition.labels);
  Level inside = edges_inside(units.groups, group_of_unit, stop);
  weigh_within_groups(group_of_unit, inside);
  Partition modules = find_modules(inside, 1, seed, stop);
  const auto squared_mass = [](const Level& level, NodeId node) {
    return std::pow(static_cast<double>(level.masses[node]) / level.units_per_mass, 2);
  };
  std::vector<SplitGroup> groups(partition.count());
  const std::vector<double> squares = squared_weights_inside(base, partition, stop);
  for (CommunityId group = 0; group < groups.size(); ++group)
    groups[group] = {.whole = partition.groups.summary[group], .squared_weights = squares[group]};
  for (NodeId unit = 0; unit < inside.node_count(); ++unit) {
    groups[group_of_unit[unit]].expected -=
        squared_mass(inside, unit) / std::max(inside.summary[unit].size, 1.0) / 2;
  }
  const Labels group_of = modules.per_group(group_of_unit);
  for (CommunityId module = 0; module < modules.count(); ++module) {
    const GroupSums& sums = modules.groups.summary[module];
    // The nodes without edges are one module, whatever their groups.
    if (sums.size <= 0) continue;
    SplitGroup& group = groups[group_of[module]];
    group.inside += sums.weight;
    group.expected += squared_mass(modules.groups, module) / 2;
    group.modules += 1;
    group.log_arrangements += log_factorial(sums.size);
  }
  std::vector<std::uint8_t> split(groups.size());
  for_each_index(groups.size(), tuning::groups_per_task, stop, [&](std::size_t group) {
    split[group] = groups[group].evidence(*base.network) > 0 ? 1 : 0;
  });
  if (std::ranges::none_of(split, std::identity())) return std::nullopt;
  Labels subgroups = group_of_unit;
  for (NodeId unit = 0; unit < subgroups.size(); ++unit) {
    if (split[subgroups[unit]] != 0 && inside.summary[unit].size > 0)
      subgroups[unit] = partition.count() + modules.labels[unit];
  }
  Partition result = make_partition(units.groups, std::move(subgroups), stop);
  relabel(units.labels, result.labels, stop);
  return Partition{std::move(units.labels), std::move(result.groups), units.peers};
}

Labels split_groups(const Level& level, const Labels& labels, std::uint64_t seed,
                    const std::stop_token& stop) {
  Level inside = edges_inside(level, labels, stop);
  weigh_within_groups(labels, inside);
  Partition parts = find_modules(inside, tuning::splitting_fineness, seed, stop);
  merge_by_evidence(parts, stop);
  return keep_gainful_splits(labels, std::move(parts), stop);
}

}  // namespace pottsbp
