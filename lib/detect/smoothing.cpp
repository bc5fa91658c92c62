#include "detect/smoothing.hpp"

#include <algorithm>
#include <array>
#include <atomic>
#include <utility>
#include <vector>

#include "core/tally.hpp"
#include "core/tuning.hpp"
#include "graph/rows.hpp"
#include "machine/per_thread.hpp"

namespace pottsbp {
namespace {

// The likeliest ends of one step from a node. Unused places have the chance 0.
struct Step {
  static constexpr std::size_t places = 4;
  std::array<CommunityId, places> groups{};
  std::array<float, places> chances{};

  void offer(CommunityId group, float chance) {
    for (std::size_t place = 0; place < places; ++place) {
      if (chance <= chances[place]) continue;
      std::swap(group, groups[place]);
      std::swap(chance, chances[place]);
    }
  }
};

class Smoothing {
 public:
  Smoothing(const Instance& instance, const Solution& solution, std::span<const std::uint8_t> loose)
      : network_(instance.network),
        sharing_(network_.sharing()),
        stop_(instance.context.stop),
        loose_(loose),
        labels_(sharing_.with_ghosts(most_probable_labels(instance, solution.rows))),
        movers_(indices_where<NodeId>(network_.node_count(), stop_,
                                      [&](std::size_t node) { return loose[labels_[node]] != 0; })),
        wanted_(flag_neighbors(movers_)),
        stale_(indices_where<NodeId>(network_.node_count(), stop_,
                                     [&](std::size_t node) { return wanted_[node] != 0; })),
        steps_(labels_.size()),
        tallies_(solution.summary.size()) {
    for (const GroupSums& group : solution.summary) shares_.push_back(group.mass / network_.mass);
  }

  // Returns whether any node has moved.
  bool move_all() {
    for_each_of(stale_, [&](std::size_t at, Tally<>& tally) {
      steps_[stale_[at]] = first_step(stale_[at], tally);
    });
    sharing_.update_ghosts(steps_.data());
    Labels next(movers_.size());
    for_each_of(movers_, [&](std::size_t at, Tally<>& tally) {
      next[at] = destination(movers_[at], tally);
    });
    Array<NodeId> moved = indices_where<NodeId>(
        next.size(), stop_, [&](std::size_t at) { return next[at] != labels_[movers_[at]]; });
    if (!network_.peers().any(!moved.empty())) return false;
    relabel(moved, movers_, stop_);
    const Array<std::uint8_t> touched = flag_neighbors(moved);
    stale_ = indices_where<NodeId>(network_.node_count(), stop_, [&](std::size_t node) {
      return (touched[node] & wanted_[node]) != 0;
    });
    std::vector<double> changes =
        sum_by_key(std::vector<double>(shares_.size()), next.size(), stop_,
                   [&](std::size_t at, std::vector<double>& part) {
                     const double share = network_.propensity[movers_[at]] / network_.mass;
                     part[std::exchange(labels_[movers_[at]], next[at])] -= share;
                     part[next[at]] += share;
                   });
    network_.peers().sum(changes);
    for (std::size_t group = 0; group < changes.size(); ++group) shares_[group] += changes[group];
    sharing_.update_ghosts(labels_.data());
    return true;
  }

  // Returns whether any node has moved.
  bool write(BeliefRows& rows) const {
    const auto moved = indices_where<NodeId>(movers_.size(), stop_, [&](std::size_t at) {
      const bool has_moved = rows.most_probable(movers_[at]) != labels_[movers_[at]];
      rows.favour(movers_[at], labels_[movers_[at]]);
      return has_moved;
    });
    return network_.peers().any(!moved.empty());
  }

 private:
  [[nodiscard]] std::span<const NodeId> row_of(NodeId node) const {
    return network_.neighbors.subspan(network_.offsets[node], network_.degree(node));
  }

  template <typename Visit>
  void for_each_of(const Array<NodeId>& nodes, const Visit& visit) {
    run_blocks(nodes.size(), block_size_for(32 * nodes.size()) / 32, stop_,
               [&](std::size_t begin, std::size_t end) {
                 Tally<>& tally = tallies_.local();
                 for (std::size_t at = begin; at < end; ++at) visit(at, tally);
               });
  }

  [[nodiscard]] Array<std::uint8_t> flag_neighbors(const Array<NodeId>& nodes) const {
    Array<std::uint8_t> flags(labels_.size());
    for_each_index(nodes.size(), block_size_for(32 * nodes.size()) / 32, stop_,
                   [&](std::size_t at) {
                     for (const NodeId other : row_of(nodes[at]))
                       std::atomic_ref(flags[other]).store(1, std::memory_order_relaxed);
                   });
    sharing_.pass_flags_to_owners(flags);
    return flags;
  }

  // Calls visit(neighbour) for all, or a sample of many, and returns their number.
  template <typename Visit>
  float sample_row(NodeId node, const Visit& visit) const {
    const std::span<const NodeId> row = row_of(node);
    const std::size_t stride =
        row.size() <= tuning::walk_samples ? 1 : block_count(row.size(), tuning::walk_samples);
    float count = 0;
    for (std::size_t at = 0; at < row.size(); at += stride, ++count) visit(row[at]);
    return count;
  }

  Step first_step(NodeId node, Tally<>& tally) const {
    tally.reserve(tuning::walk_samples);
    const float chance = 1 / sample_row(node, [&](NodeId other) { tally.add(labels_[other], 1); });
    Step step;
    tally.drain([&](CommunityId group, float edges) { step.offer(group, edges * chance); });
    return step;
  }

  CommunityId destination(NodeId node, Tally<>& tally) const {
    // A group that holds together takes in only those that have most of their edges there.
    const CommunityId nearest = first_step(node, tally).groups[0];
    tally.reserve(Step::places * std::min(network_.degree(node), tuning::walk_samples));
    const float taken = sample_row(node, [&](NodeId other) {
      for (std::size_t place = 0; place < Step::places; ++place)
        tally.add(steps_[other].groups[place], steps_[other].chances[place]);
    });
    CommunityId best = labels_[node];
    double highest = 0;
    tally.drain([&](CommunityId group, float walks) {
      const double excess = walks - shares_[group] * taken;
      if (excess <= highest || (loose_[group] == 0 && group != nearest)) return;
      highest = excess;
      best = group;
    });
    return best;
  }

  const Network& network_;
  const Sharing& sharing_;
  const std::stop_token& stop_;
  std::span<const std::uint8_t> loose_;
  Labels labels_;
  Array<NodeId> movers_;
  Array<std::uint8_t> wanted_;  // Flags their neighbours, whose steps they need.
  Array<NodeId> stale_;         // Those whose steps are out of date.
  Buffer<Step> steps_;
  PerThread<Tally<>> tallies_;
  std::vector<double> shares_;
};

}  // namespace

bool smooth_beliefs(const Instance& instance, Solution& solution) {
  const Network& network = instance.network;
  // A walk forgets its start at once in a dense graph, and reads weights otherwise than the model.
  if (!instance.clustered() || network.dense() || network.weighted()) return false;
  Array<std::uint8_t> loose;
  for (const GroupSums& group : solution.summary) {
    const double edges = network.edges * group.mass / network.mass;
    loose.push_back(group.members > 0 && group.edges < tuning::loose_group * edges ? 1 : 0);
  }
  if (std::ranges::none_of(loose, std::identity())) return false;
  Smoothing smoothing(instance, solution, loose);
  for (int round = 0; round < tuning::walk_rounds; ++round) {
    if (!smoothing.move_all()) break;
  }
  if (!smoothing.write(solution.rows)) return false;
  solution.pieces.reset();
  return true;
}

}  // namespace pottsbp
