#include "hierarchy/mergers.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <optional>
#include <utility>

#include "core/tuning.hpp"
#include "graph/rows.hpp"

namespace pottsbp {
namespace {

constexpr double impossible = std::numeric_limits<double>::lowest();

struct Merger {
  double gain = impossible;
  CommunityId source = no_group;
  CommunityId target = no_group;
  // Between the two.
  float edges = 0;
  float weight = 0;
};

// One round: each group proposes its best partner, and the best proposals are carried out.
class MergeRound {
 public:
  MergeRound(const Level& level, const BlockModel& model, const std::stop_token& stop)
      : level_(level),
        value_of_(*level.network, model),
        tie_break_(static_cast<float>(0.1 / level.network->mass)),
        sums_(level.summary),
        values_(level.node_count()),
        masses_(level.node_count()),
        anchored_(level.node_count()),
        into_(separate_labels(level.node_count())),
        mergers_(level.node_count()) {
    run_blocks(values_.size(), tuning::groups_per_task, stop,
               [&](std::size_t begin, std::size_t end) {
                 for (std::size_t group = begin; group < end; ++group) {
                   anchored_[group] = level.anchored(static_cast<NodeId>(group)) ? 1 : 0;
                   values_[group] = value_of_(sums_[group]);
                   masses_[group] = static_cast<float>(sums_[group].mass);
                 }
               });
    const auto resolution = static_cast<float>(model.pooled.repulsion / model.pooled.j);
    for_each_row(level.offsets, stop, [&](NodeId group) { consider_linked(group, resolution); });
  }

  // Between groups without a link only the masses matter, so each tries the next lighter one, and
  // the heaviest, which the prior on sizes favours.
  void consider_unlinked() {
    Labels by_mass = into_;
    std::stable_sort(by_mass.begin(), by_mass.end(), [&](CommunityId one, CommunityId other) {
      return level_.masses[one] < level_.masses[other];
    });
    for (std::size_t rank = 0; rank < by_mass.size(); ++rank) {
      if (by_mass[rank] < level_.first_row() || by_mass[rank] >= level_.last_row()) continue;
      for (const std::size_t other : {rank > 0 ? rank - 1 : 1, by_mass.size() - 1}) {
        consider(between(by_mass[rank], by_mass[other]));
      }
    }
  }

  // Makes up to `most` mergers that gain more than `least_gain`, and returns each group's new one.
  Labels merge(std::size_t most, double least_gain) {
    if (level_.slice) {
      mergers_ = level_.row_peers()
                     .gather(std::vector(mergers_.begin() + level_.first_row(),
                                         mergers_.begin() + level_.last_row()))
                     .items;
    }
    std::vector<std::pair<double, CommunityId>> losses;
    for (const Merger& merger : mergers_) {
      if (merger.gain > least_gain) losses.emplace_back(-merger.gain, merger.source);
    }
    // A merger whose target has since grown must still beat those that the quota leaves out.
    if (losses.size() > 2 * most) {
      std::nth_element(losses.begin(), losses.begin() + static_cast<std::ptrdiff_t>(2 * most),
                       losses.end());
      least_gain = std::nextafter(-losses[2 * most].first, impossible);
      losses.resize(2 * most + 1);
    }
    std::sort(losses.begin(), losses.end());
    std::vector<bool> changed(into_.size());
    for (const auto& [loss, source] : losses) {
      if (most == 0) break;
      if (changed[source]) continue;
      Merger merger = mergers_[source];
      const bool stale = changed[merger.target];
      merger.target = into_[merger.target];
      if (stale) merger.gain = gain_of(merger);
      if (merger.gain <= least_gain) continue;
      changed[source] = changed[merger.target] = true;
      into_[source] = merger.target;
      sums_[merger.target] = sums_after(merger);
      values_[merger.target] += values_[source] + merger.gain;
      anchored_[merger.target] |= anchored_[source];
      --most;
    }
    return std::move(into_);
  }

 private:
  // A gain takes several logarithms, so cheap measures pick the neighbours that get one: the gain
  // under one J, the link's weight for the merged group's mass, and that weight alone.
  void consider_linked(NodeId group, float resolution) {
    const std::uint64_t begin = level_.offsets[group];
    const std::uint64_t end = level_.offsets[group + 1];
    if (end - begin <= 3 || anchored_[group] != 0) {
      for (std::uint64_t edge = begin; edge < end; ++edge) consider(along(group, edge));
      return;
    }
    std::array<std::uint64_t, 3> best{begin, begin, begin};
    std::array<float, 3> highest{};
    highest.fill(std::numeric_limits<float>::lowest());
    const float own = masses_[group];
    for (std::uint64_t edge = begin; edge < end; ++edge) {
      const float mass = masses_[level_.neighbors[edge]];
      const float weight = level_.weight(edge);
      const std::array<float, 3> measures{weight - resolution * own * mass, weight / (own + mass),
                                          weight * (1 + mass * tie_break_)};
      for (std::size_t kind = 0; kind < 3; ++kind) {
        best[kind] = measures[kind] > highest[kind] ? edge : best[kind];
        highest[kind] = std::max(highest[kind], measures[kind]);
      }
    }
    consider(along(group, best[0]));
    if (best[1] != best[0]) consider(along(group, best[1]));
    if (best[2] != best[0] && best[2] != best[1]) consider(along(group, best[2]));
  }

  [[nodiscard]] Merger along(CommunityId source, std::uint64_t edge) const {
    return {impossible, source, level_.neighbors[edge], level_.edge_count(edge),
            level_.weight(edge)};
  }

  [[nodiscard]] Merger between(CommunityId source, CommunityId target) const {
    for (std::uint64_t edge = level_.offsets[source]; edge < level_.offsets[source + 1]; ++edge) {
      if (level_.neighbors[edge] == target) return along(source, edge);
    }
    return {impossible, source, target};
  }

  [[nodiscard]] GroupSums sums_after(const Merger& merger) const {
    GroupSums sums = sums_[merger.source];
    sums += sums_[merger.target];
    sums.edges += merger.edges;
    sums.weight += merger.weight;
    return sums;
  }

  [[nodiscard]] double gain_of(const Merger& merger) const {
    if (merger.source == merger.target ||
        (anchored_[merger.source] & anchored_[merger.target]) != 0) {
      return impossible;
    }
    return value_of_(sums_after(merger)) - values_[merger.source] - values_[merger.target];
  }

  void consider(Merger merger) {
    merger.gain = gain_of(merger);
    if (merger.gain > mergers_[merger.source].gain) mergers_[merger.source] = merger;
  }

  const Level& level_;
  GroupValue value_of_;
  float tie_break_;  // The prior on sizes favours the heavier of two neighbours.
  BlockSummary sums_;
  Array<double> values_;
  Array<float> masses_;
  std::vector<std::uint8_t> anchored_;
  Labels into_;
  Array<Merger> mergers_;
};

// Applies rounds of mergers to the groups, and to the nodes' labels only at the end.
class Merging {
 public:
  Merging(Partition& partition, const std::stop_token& stop)
      : partition_(partition), stop_(stop), merged_(separate_labels(partition.count())) {}

  // Empty when nothing merges. Closes the gaps in `into`.
  [[nodiscard]] std::optional<Level> preview(Labels& into) const {
    const std::uint32_t count = close_gaps(into, into.size(), stop_);
    if (count == partition_.count()) return std::nullopt;
    return contract(partition_.groups, into, count, stop_);
  }

  void accept(const Labels& into, Level coarse) {
    partition_.groups = std::move(coarse);
    relabel(merged_, into, stop_);
  }

  void finish() {
    if (partition_.count() < merged_.size()) relabel(partition_.labels, merged_, stop_);
  }

 private:
  Partition& partition_;
  const std::stop_token& stop_;
  Labels merged_;
};

}  // namespace

bool reliable(const Network& network, double evidence) {
  return evidence > tuning::reliable_labels * network.edges;
}

bool worth_another_round(const Level& before, std::uint32_t groups_after) {
  return before.entries() < tuning::cheap_level_entries ||
         groups_after < tuning::worthwhile_merging * before.node_count();
}

double merge_by_evidence(Partition& partition, const std::stop_token& stop) {
  Merging merging(partition, stop);
  Fit fit = fit_level(partition.groups);
  for (bool worthwhile = true; worthwhile && partition.count() > 2;) {
    MergeRound round(partition.groups, fit.model, stop);
    Labels into = round.merge(partition.count() / tuning::groups_per_merger + 1, 0);
    std::optional<Level> coarse = merging.preview(into);
    if (!coarse || coarse->node_count() < 2) break;
    Fit next = fit_level(*coarse);
    if (next.evidence <= fit.evidence) break;
    worthwhile = worth_another_round(partition.groups, coarse->node_count());
    fit = std::move(next);
    merging.accept(into, std::move(*coarse));
  }
  merging.finish();
  return fit.evidence;
}

void merge_down_to(std::uint32_t count, Partition& partition, const std::stop_token& stop) {
  Merging merging(partition, stop);
  while (partition.count() > std::max(count, 1U)) {
    MergeRound round(partition.groups, fit_level(partition.groups).model, stop);
    round.consider_unlinked();
    Labels into =
        round.merge((partition.count() - count - 1) / tuning::groups_per_merger + 1, impossible);
    std::optional<Level> coarse = merging.preview(into);
    if (!coarse) break;
    merging.accept(into, std::move(*coarse));
  }
  merging.finish();
}

}  // namespace pottsbp
