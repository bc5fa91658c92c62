#include "hierarchy/ladder.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/lookup.hpp"
#include "core/tuning.hpp"
#include "hierarchy/local_moving.hpp"
#include "hierarchy/mergers.hpp"
#include "hierarchy/resolution.hpp"
#include "hierarchy/splits.hpp"
#include "hierarchy/standouts.hpp"
#include "hierarchy/tiling.hpp"

namespace pottsbp {
namespace {

// The number of equal groups that would have the same entropy of mass.
double effective_groups(const Level& level) {
  double total = 0;
  double weighted_logs = 0;
  for (const GroupSums& group : level.summary) {
    total += group.mass;
    weighted_logs += group.mass > 0 ? group.mass * std::log(group.mass) : 0;
  }
  return total * std::exp(-weighted_logs / total);
}

// At a high resolution a node of a dense core gains by joining nothing but a small group on its
// rim, to which it has a single edge, and no coarser rung could part the two. So a node that has
// far more edges than the others of its group, but only one to those, is set apart. Returns the new
// number of groups.
std::uint32_t release_lone_ties(const Level& level, std::uint32_t count, Labels& labels,
                                const std::stop_token& stop) {
  const auto degree = [&](std::size_t node) {
    return level.offsets[node + 1] - level.offsets[node];
  };
  const auto group_of = [&](std::size_t node) { return labels[node]; };
  Array<NodeId> sizes = count_by_key<NodeId>(labels.size(), count, stop, group_of);
  Array<std::uint64_t> edges =
      count_by_key<std::uint64_t>(labels.size(), count, stop, group_of, degree);
  Peers& peers = level.node_peers();
  peers.sum(sizes);
  peers.sum(edges);
  const Lookup lookup(labels, level.sharing, stop);
  const Array<NodeId> lone = indices_where<NodeId>(labels.size(), stop, [&](std::size_t node) {
    const CommunityId group = labels[node];
    if (degree(node) * sizes[group] < tuning::lone_tie_degree * edges[group] || sizes[group] < 4 ||
        level.anchored(static_cast<NodeId>(node))) {
      return false;
    }
    std::uint64_t inside = 0;
    for (std::uint64_t edge = level.offsets[node]; edge < level.offsets[node + 1] && inside < 2;
         ++edge)
      inside += lookup[level.neighbors[edge]] == labels[node] ? 1 : 0;
    return inside < 2;
  });
  const std::vector<std::uint64_t> first = peers.first_items(lone.size());
  auto next = static_cast<CommunityId>(count + first[peers.rank()]);
  for (const NodeId node : lone) labels[node] = next++;
  return static_cast<std::uint32_t>(count + first.back());
}

class Ladder {
 public:
  Ladder(Context& context, const Level& base, std::optional<std::uint32_t> groups,
         std::uint64_t seed)
      : context_(context),
        base_(base),
        groups_(groups),
        seed_(seed),
        anchored_(context.peers.any(!base.anchors.empty())),
        counts_traffic_(!context.peers.alone() && context.spent.bytes_per_contraction.empty()) {}

  void climb() {
    const ResolutionScale scale(*base_.network);
    double fineness = tuning::first_fineness(base_.network->linked_nodes);
    while (true) {
      const bool added = add_rung(scale.resolution(fineness));
      if ((!added && fineness <= tuning::last_fineness) || far_enough()) return;
      const double implied = scale.fineness(rungs_.back().implied_resolution);
      const bool first = added && rungs_.size() == 1;
      fineness =
          std::max(tuning::last_fineness, (first ? implied : std::min(implied, fineness)) / 2);
    }
  }

  MultilevelStart choose() && {
    rungs_.resize(choose_rung() + 1);
    MultilevelStart start{top_partition()};
    if (seeks_standouts() && standouts_.evidence() > 0 &&
        standouts_.rest_share() >= tuning::least_rest) {
      Partition other = make_partition(rungs_[0].level, standouts_.labels(), context_.stop);
      const double evidence = rungs_.back().evidence;
      if (evidence_of(other.groups) > evidence) {
        if (!reliable(*base_.network, evidence)) start.runner_up = std::move(start.best);
        start.best = of_base(std::move(other));
      }
    }
    Rung& rung = rungs_[0];
    const bool useful = context_.peers.alone() && 2 * rung.level.entries() < base_.entries();
    rung.level.network = nullptr;  // It may move meanwhile.
    start.first_rung = {std::move(rung.labels), useful ? std::move(rung.level) : Level()};
    return start;
  }

 private:
  struct Rung {
    Labels labels;  // Of the level below.
    Level level;
    double evidence = 0;
    double implied_resolution = 0;  // -J'/J of the one J that fits it best.
  };

  // With anchors, the rest cannot be one group.
  [[nodiscard]] bool seeks_standouts() const { return !groups_ && !anchored_; }

  // From a partition of the first rung's groups.
  [[nodiscard]] Partition of_base(Partition partition) const {
    return {relabeled(rungs_[0].labels, partition.labels, context_.stop),
            std::move(partition.groups), &base_.node_peers()};
  }

  // Takes the level of the last rung, unless that is the first too.
  Partition top_partition() {
    Labels labels = separate_labels(rungs_[0].level.node_count());
    if (rungs_.size() == 1) return of_base(make_partition(rungs_[0].level, labels, context_.stop));
    for (const Rung& rung : std::span(rungs_).subspan(1))
      relabel(labels, rung.labels, context_.stop);
    Partition partition{std::move(labels), std::move(rungs_.back().level)};
    if (!groups_) part_chance_mergers(partition);
    return of_base(std::move(partition));
  }

  // Two small groups may join on a rung before their own pieces have, and no later move parts
  // them. Groups that tile a graph have parts at every scale, so finer ones would be no better.
  void part_chance_mergers(Partition& partition) {
    const double evidence = rungs_.back().evidence;
    if (!reliable(*base_.network, evidence) ||
        bundling(partition.groups) >= tuning::planted_bundling) {
      return;
    }
    const Level& pieces = rungs_[0].level;
    Labels parts = split_groups(pieces, partition.labels, ++seed_, context_.stop);
    if (close_gaps(parts, parts.size(), context_.stop) <= partition.count()) return;
    Partition finer = make_partition(pieces, std::move(parts), context_.stop);
    if (evidence_of(finer.groups) > evidence) partition = std::move(finer);
  }

  bool add_rung(double resolution) {
    const Level& top = rungs_.empty() ? base_ : rungs_.back().level;
    const auto nodes = static_cast<std::uint32_t>(top.sharing.all_nodes);
    const std::uint64_t bytes_before = context_.peers.bytes_received();
    context_.report(Phase::multilevel_start, {.q = nodes});
    Labels labels = group_nodes(top, resolution, ++seed_, context_.stop);
    std::uint32_t count = close_gaps(labels, nodes, context_.stop, top.node_peers());
    if (rungs_.empty()) count = release_lone_ties(top, count, labels, context_.stop);
    if (count == nodes && !rungs_.empty()) return false;
    Level level = contract(top, labels, count, context_.stop);
    if (counts_traffic_)
      context_.spent.bytes_per_contraction.push_back(context_.peers.bytes_received() -
                                                     bytes_before);
    const Rating fit = rate_labels(*level.network, level.summary);
    if (seeks_standouts()) standouts_.add_rung(level, labels);
    rungs_.push_back(
        {std::move(labels), std::move(level), fit.evidence, fit.pooled.repulsion / fit.pooled.j});
    if (fit.evidence > rungs_[best_].evidence && count > 1) best_ = rungs_.size() - 1;
    return true;
  }

  [[nodiscard]] bool far_enough() const {
    if (groups_) return effective_groups(rungs_.back().level) < *groups_;
    const bool costly = rungs_.back().level.entries() >= tuning::cheap_level_entries;
    const bool fallen = rungs_.back().evidence < tuning::fallen_below * rungs_[best_].evidence;
    return costly && rungs_[best_].evidence > 0 &&
           (fallen || rungs_.size() > best_ + tuning::rungs_past_the_best);
  }

  [[nodiscard]] std::size_t choose_rung() const {
    if (!groups_) {
      const double enough = tuning::finer_rung_within * rungs_[best_].evidence;
      std::size_t rung = best_;
      while (rung > 0 && rungs_[rung - 1].evidence > enough) --rung;
      return rung;
    }
    // Mergers take it from here, so there must be enough groups that matter.
    const double enough = tuning::enough_effective_groups * *groups_;
    std::size_t rung = rungs_.size() - 1;
    while (rung > 0 && effective_groups(rungs_[rung].level) < enough) --rung;
    return rung;
  }

  Context& context_;
  const Level& base_;
  std::optional<std::uint32_t> groups_;
  std::uint64_t seed_;
  bool anchored_;
  bool counts_traffic_;
  std::vector<Rung> rungs_;
  std::size_t best_ = 0;
  Standouts standouts_;
};

}  // namespace

MultilevelStart multilevel_start(Context& context, const Level& base,
                                 std::optional<std::uint32_t> groups, std::uint64_t seed) {
  context.work += tuning::multilevel_work_per_edge * base.network->edges;
  Ladder ladder(context, base, groups, seed);
  ladder.climb();
  MultilevelStart start = std::move(ladder).choose();
  Partition& partition = start.best;
  if (groups) {
    if (partition.count() < *groups) {
      partition = make_partition(base, separate_nodes(base), context.stop);
    }
    merge_down_to(*groups, partition, context.stop);
  } else if (reliable(*base.network, evidence_of(partition.groups))) {
    merge_by_evidence(partition, context.stop);
  }
  return start;
}

double multilevel_bytes(const Network& network) {
  const Sharing& sharing = network.sharing();
  // Each process has the sums of all groups, and of the first level there may be many.
  const auto others = static_cast<double>(sharing.all_nodes - sharing.own_nodes);
  return 32.0 * static_cast<double>(network.neighbors.size()) + 96.0 * network.node_count() +
         32.0 * others;
}

}  // namespace pottsbp
