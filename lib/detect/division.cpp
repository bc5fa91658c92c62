#include "detect/division.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "core/tuning.hpp"
#include "detect/locality.hpp"
#include "hierarchy/misfit.hpp"

namespace pottsbp {
namespace {

using Part = Division::Part;

// About the evidence of a part's groups, as if it were a graph of its own.
class OwnEvidence {
 public:
  void add(const GroupSums& group, const GroupSums& part) {
    if (group.edges <= 0) return;
    const double share = std::pow(group.mass / part.mass, 2);
    inside_ += group.edges;
    pair_share_ += share;
    gain_ += group.edges * std::log(group.edges / (share * part.edges)) +
             group.size * std::log(group.size / part.size);
  }
  [[nodiscard]] double of(const GroupSums& part) const {
    const double outside = part.edges - inside_;
    if (outside <= 0 || pair_share_ >= 1) return gain_;
    return gain_ + outside * std::log(outside / ((1 - pair_share_) * part.edges));
  }

 private:
  double inside_ = 0;
  double pair_share_ = 0;
  double gain_ = 0;
};

// Of a part: clustered, or else with several leaves, or with one.
enum class Kind : std::uint8_t { clustered, blocks, plain };

std::vector<Kind> kinds_of(const Partition& leaves, const Labels& parts_of_leaves, bool clustered,
                           const std::stop_token& stop) {
  std::vector<Kind> kinds(label_bound(parts_of_leaves), Kind::plain);
  std::vector<bool> seen(kinds.size());
  for (const CommunityId part : parts_of_leaves) {
    if (seen[part]) kinds[part] = Kind::blocks;
    seen[part] = true;
  }
  if (!clustered) return kinds;
  const std::vector<std::uint8_t> misfits =
      misfit_families(leaves, parts_of_leaves,
                      {tuning::samples_per_part, tuning::misfit_factor, tuning::misfit_errors,
                       tuning::first_sample_share},
                      stop);
  for (std::size_t part = 0; part < kinds.size(); ++part) {
    if (misfits[part] != 0) kinds[part] = Kind::clustered;
  }
  return kinds;
}

// The most edges that a part of this kind can have, and still be one of many.
double limit_of_many(const std::vector<Part>& parts, const std::vector<Kind>& kinds, Kind kind) {
  std::vector<double> edges;
  for (std::size_t part = 0; part < parts.size(); ++part) {
    if (parts[part].apart && !parts[part].main && kinds[part] == kind)
      edges.push_back(parts[part].sums.edges);
  }
  if (edges.size() < tuning::many_alike) return 0;
  std::ranges::nth_element(edges, edges.begin() + 1, std::greater());
  return tuning::alike_within * edges[1];
}

// Returns the edges of those that are unlike the region as a whole.
double decide_on_lesser_parts(const std::vector<Kind>& kinds, double edges,
                              std::vector<Part>& parts) {
  std::array<double, 3> limits{};
  for (const Kind kind : {Kind::clustered, Kind::blocks, Kind::plain})
    limits[static_cast<std::size_t>(kind)] = limit_of_many(parts, kinds, kind);
  double unlike = 0;
  for (std::size_t index = 0; index < parts.size(); ++index) {
    Part& part = parts[index];
    part.clustered = kinds[index] == Kind::clustered;
    part.main = part.main || (part.clustered && part.sums.edges >= tuning::main_share * edges);
    // No company makes two of very many clear groups look like one.
    const bool resolved = !part.clustered && part.clear && part.groups > tuning::dense_limit;
    if (part.main || resolved) continue;
    // Among many parts of its kind, a part is one of the graph's communities.
    if (part.apart && part.sums.edges <= limits[static_cast<std::size_t>(kinds[index])]) {
      if (part.clustered) part.fate = Fate::stays_whole;
      continue;
    }
    if (part.apart) part.fate = Fate::searched;
    unlike += part.sums.edges;
  }
  return unlike;
}

// The search has served a main part if no others set the model, and the plan was right for it.
void decide_on_main_parts(bool set_the_model, Division& division) {
  std::vector<Part>& parts = division.parts;
  const bool any_clustered = std::ranges::any_of(parts, &Part::clustered);
  CommunityId joint = no_group;
  for (CommunityId index = 0; index < parts.size(); ++index) {
    Part& part = parts[index];
    const bool served = set_the_model && (part.clustered || part.clear || !any_clustered);
    if (!part.main || !part.apart || served) continue;
    part.fate = Fate::searched;
    if (!part.clustered) continue;
    // Clustered ones are searched together, so that each has the others for company.
    if (joint == no_group) joint = index;
    if (joint == index) continue;
    parts[joint].sums += std::exchange(part, {}).sums;
    std::ranges::replace(division.part_of, index, joint);
  }
}

}  // namespace

Division undivided(const Level& groups, std::optional<std::vector<Join>> joins) {
  const Part rest{.sums = total_of(groups.summary),
                  .first_group = 0,
                  .groups = groups.node_count(),
                  .main = true};
  return {Labels(groups.node_count(), 0), {rest}, std::move(joins)};
}

Division divide(const Partition& groups, const std::stop_token& stop) {
  const TiedGroups tied(groups, stop);
  std::vector<Join> joins = link_to_roots(tied.level(), stop);
  Division division{find_parts(tied.level(), joins, stop), {}};
  if (!groups.groups.network->weighted()) division.joins = std::move(joins);
  const CommunityId rest = label_bound(division.part_of);
  if (rest == 0) return undivided(groups.groups, std::move(division.joins));
  std::ranges::replace(division.part_of, no_group, rest);
  const std::uint32_t count = label_bound(division.part_of);
  const Level joined = contract(tied.level(), division.part_of, count, stop);
  division.parts.resize(count);
  std::vector<OwnEvidence> evidence(count);
  for (CommunityId group = 0; group < groups.count(); ++group) {
    const CommunityId index = division.part_of[group];
    Part& part = division.parts[index];
    part.first_group = std::min(part.first_group, group);
    part.groups += 1;
    evidence[index].add(groups.groups.summary[group], joined.summary[index]);
  }
  const std::vector<double> ties = ties_of(joined);
  for (CommunityId index = 0; index < count; ++index) {
    Part& part = division.parts[index];
    part.sums = joined.summary[index];
    part.apart = Enclosure::of(joined, index, ties[index]).hardly_tied() &&
                 could_have_groups(*joined.network, part.sums);
    part.clear = evidence[index].of(part.sums) > tuning::reliable_labels * part.sums.edges;
    part.main = index == rest && part.groups > 1;
  }
  return division;
}

void decide_fates(const Partition& leaves, const Labels& groups_of_leaves, bool clustered,
                  Division& division, const std::stop_token& stop) {
  if (division.parts.size() == 1) return;
  Labels parts_of_leaves = groups_of_leaves;
  relabel(parts_of_leaves, division.part_of, stop);
  const double edges = leaves.groups.network->edges;
  const double unlike = decide_on_lesser_parts(kinds_of(leaves, parts_of_leaves, clustered, stop),
                                               edges, division.parts);
  decide_on_main_parts(unlike <= tuning::negligible_share * edges, division);
}

}  // namespace pottsbp
