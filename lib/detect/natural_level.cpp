#include "detect/natural_level.hpp"

#include <algorithm>
#include <array>
#include <optional>

#include "core/tuning.hpp"
#include "detect/marginals.hpp"
#include "hierarchy/tiling.hpp"

namespace pottsbp {
namespace {

void join_tiles(const Partition& groups, const Division& division, double height,
                std::vector<Join>& joins, const std::stop_token& stop) {
  const std::vector<Division::Part>& parts = division.parts;
  const auto is_tiled = [](const Division::Part& part) {
    return part.main && part.fate == Fate::keeps_groups;
  };
  GroupSums tiled;
  double company = 0;
  for (const Division::Part& part : parts) {
    if (is_tiled(part)) tiled += part.sums;
    if (is_tiled(part) || part.fate == Fate::stays_whole) company += part.sums.mass;
  }
  Labels families = division.part_of;
  for (CommunityId& part : families) part = is_tiled(parts[part]) ? part : no_group;
  const Level& level = groups.groups;
  const std::vector<Join> linked =
      link_nodes(level, {.families = families, .most_links = tuning::sampled_links}, stop);
  std::vector<double> loosest(parts.size());
  for (const Join& join : linked) loosest[families[join.one]] = join.height;
  // A height is in proportion to the mass of the graph, for which that of these parts stands.
  const double mass = level.network->mass;
  GrowingGroups grown(level);
  for (const Join& join : linked) {
    const Division::Part& part = parts[families[join.one]];
    const bool whole = part.apart && part.clustered &&
                       part.sums.mass < tuning::whole_part_share * company &&
                       loosest[families[join.one]] * company > tuning::whole_part_height * mass;
    // At least two communities of some size are left.
    const bool giant =
        grown.size_of(join.one) + grown.size_of(join.other) > tuning::giant_share * tiled.size;
    if (!whole && join.height * tiled.mass <= height * mass) continue;
    if (!whole && giant) return;
    grown.join(join);
    joins.push_back(join);
  }
}

// The edges of the two largest smooth regions that the model does not fit, and of any two.
struct Company {
  explicit Company(const std::vector<Region>& regions) {
    for (const Region& region : regions) {
      const Figures& figures = region.figures;
      if (!figures.smooth) continue;
      add(figures.edges, any);
      if (figures.clustered) add(figures.edges, clustered);
    }
  }

  // Dense blocks look smooth too, so one of the two must be clustered.
  [[nodiscard]] bool keeps_whole(const Figures& figures) const {
    const double other = !figures.clustered ? clustered[0] : any[figures.edges == any[0] ? 1 : 0];
    return figures.smooth && tuning::company_within * other >= figures.edges;
  }

  static void add(double edges, std::array<double, 2>& largest) {
    largest = {std::max(largest[0], edges), std::max(largest[1], std::min(largest[0], edges))};
  }

  std::array<double, 2> any{};
  std::array<double, 2> clustered{};
};

}  // namespace

std::vector<Join> joins_to_natural_level(const Partition& groups, const Division& division,
                                         bool clustered, std::uint64_t seed,
                                         const std::stop_token& stop) {
  std::vector<Join> joins;
  for (CommunityId group = 0; group < groups.count(); ++group) {
    const Division::Part& part = division.parts[division.part_of[group]];
    if (part.fate != Fate::keeps_groups && group != part.first_group)
      joins.push_back({part.first_group, group, 0});
  }
  // Tiles are a misfit too, so a graph that follows the model has none.
  if (!clustered) return joins;
  if (const std::optional<double> height = tile_height(groups, seed))
    join_tiles(groups, division, *height, joins, stop);
  return joins;
}

bool is_smooth(const Partition& groups, std::uint64_t seed, const std::stop_token& stop) {
  const Network& network = *groups.groups.network;
  std::vector<Join> joins = link_to_roots(groups.groups, stop);
  if (joins.empty() || joins.size() + 1 < groups.count()) return false;
  joins.pop_back();
  Labels halves = groups.labels;
  relabel(halves, apply_joins(groups.count(), joins), stop);
  if (border_closure(network, halves, seed) < tuning::smooth_closure) return false;
  if (!network.weighted()) return true;
  // In a matrix all pairs close triangles, and a valley is in the weights.
  const Partition cut = make_partition(Level::of(network, {}), std::move(halves), stop);
  const TiedGroups tied(cut, stop);
  const double across =
      ties_of(tied.level())[0] / (network.edges - total_of(tied.level().summary).edges);
  const GroupSums inside = total_of(TiedGroups(groups, stop).level().summary);
  return network.weights.lowest >= 0 &&
         across * inside.edges >= tuning::smooth_weights * inside.weight;
}

void keep_smooth_regions_whole(Answer& answer, double tiled_edges, const std::stop_token& stop) {
  Company company(answer.regions);
  Company::add(tiled_edges, company.any);
  Company::add(tiled_edges, company.clustered);
  Labels new_label = separate_labels(answer.bound);
  std::vector<std::uint8_t> whole(answer.bound);
  for (Region& region : answer.regions) {
    Figures& figures = region.figures;
    if (figures.count < 2 || !company.keeps_whole(figures)) continue;
    std::fill_n(new_label.begin() + figures.first, figures.count, figures.first);
    std::fill_n(whole.begin() + figures.first, figures.count, 1);
    figures.evidence = figures.free_energy = 0;
    figures.count = 1;
  }
  if (std::ranges::none_of(whole, std::identity())) return;
  relabel(answer.labels, new_label, stop);
  make_certain(answer.labels, whole, answer.marginals, stop);
}

}  // namespace pottsbp
