#include "hierarchy/local_moving.hpp"

#include <algorithm>
#include <numeric>

#include "core/tally.hpp"
#include "core/tuning.hpp"
#include "machine/parallel.hpp"
#include "machine/random.hpp"

namespace pottsbp {
namespace {

// Tasks run in rounds. A task sees its own moves at once, and the others' after the round.
class LocalMoving {
 public:
  LocalMoving(const Level& level, double resolution, std::uint64_t seed, Labels& labels,
              const std::stop_token& stop)
      : stop_(stop),
        level_(level),
        penalty_(static_cast<float>(resolution * level.mass_unit * level.mass_unit)),
        seed_(seed),
        labels_(labels),
        first_node_(cut_tasks(level.offsets)),
        rounds_(first_node_.size() > 2 ? tuning::deterministic_rounds : 1),
        masses_(level.node_count()),
        active_(level.node_count(), 1),
        tasks_((first_node_.size() - 1) / rounds_) {
    for (NodeId node = 0; node < level.node_count(); ++node) {
      masses_[labels[node]] += level.masses[node];
    }
  }

  // Returns the number of moves.
  std::size_t pass() {
    seed_ = mix_bits(seed_ + 1);
    std::size_t moves = 0;
    for (std::size_t round = 0; round < rounds_; ++round) {
      run_tasks(tasks_.size(), stop_,
                [&](std::size_t index) { propose(index * rounds_ + round, tasks_[index]); });
      run_tasks(tasks_.size(), stop_, [&](std::size_t index) { commit(tasks_[index]); });
      for (const Task& task : tasks_) moves += task.moved.size();
    }
    return moves;
  }

 private:
  struct alignas(64) Task {
    NodeId first = 0;
    Labels labels;  // Of its own nodes.
    Tally<> mass_changes;
    std::vector<NodeId> order;
    std::vector<NodeId> moved;
    Tally<> tally;
  };

  void propose(std::size_t number, Task& task) {
    task.first = first_node_[number];
    const NodeId last = first_node_[number + 1];
    task.moved.clear();
    task.order.clear();
    for (NodeId node = task.first; node < last; ++node) {
      if (std::exchange(active_[node], 0) != 0 && !level_.anchored(node))
        task.order.push_back(node);
    }
    if (task.order.empty()) return;
    task.labels.assign(labels_.begin() + task.first, labels_.begin() + last);
    task.mass_changes.reset(2 * task.order.size(), Room::tight);
    // A random order makes starts differ, but on a large level it would cost cache misses.
    if (level_.neighbors.size() < tuning::shuffle_below_entries)
      Random(seed_, number).shuffle(std::span(task.order));
    for (const NodeId node : task.order) {
      const CommunityId from = task.labels[node - task.first];
      const CommunityId to = best_group(node, from, task);
      if (to == from) continue;
      task.labels[node - task.first] = to;
      task.moved.push_back(node);
      task.mass_changes.add(from, -static_cast<float>(level_.masses[node]));
      task.mass_changes.add(to, static_cast<float>(level_.masses[node]));
    }
  }

  CommunityId best_group(NodeId node, CommunityId own, Task& task) const {
    const std::uint64_t begin = level_.offsets[node];
    const std::uint64_t end = level_.offsets[node + 1];
    const std::size_t count = task.labels.size();
    Tally<>& tally = task.tally;
    tally.reset(end - begin + 1);
    tally.add(own, 0);
    for (std::uint64_t edge = begin; edge < end; ++edge) {
      const NodeId other = level_.neighbors[edge];
      const NodeId local = other - task.first;
      const CommunityId* label = local < count ? task.labels.data() + local : &labels_[other];
      tally.add(*label, level_.weight(edge));
    }
    const auto mass_of = [&](CommunityId group) {
      return static_cast<float>(masses_[group]) + task.mass_changes.value_of(group);
    };
    const float penalty = penalty_ * static_cast<float>(level_.masses[node]);
    CommunityId best = own;
    float best_gain =
        tally[0].value - penalty * (mass_of(own) - static_cast<float>(level_.masses[node]));
    // Nodes that fled a heavy group for any lighter one would all choose the same.
    best_gain = std::max(best_gain, 0.F);
    // Ties go to whichever group comes first from a random place in the row.
    const std::size_t others = tally.size() - 1;
    std::size_t index = (mix_bits(seed_ + node) >> 32) * others >> 32;
    for (std::size_t step = 0; step < others; ++step) {
      index = index == others ? 1 : index + 1;
      const auto [group, weight] = tally[index];
      if (weight <= best_gain) continue;  // Saves the read of its mass.
      const float gain = weight - penalty * mass_of(group);
      best = gain > best_gain ? group : best;
      best_gain = std::max(gain, best_gain);
    }
    return best;
  }

  void commit(const Task& task) {
    for (const NodeId node : task.moved) {
      const CommunityId to = task.labels[node - task.first];
      __atomic_fetch_sub(&masses_[labels_[node]], level_.masses[node], __ATOMIC_RELAXED);
      __atomic_fetch_add(&masses_[to], level_.masses[node], __ATOMIC_RELAXED);
      labels_[node] = to;
      for (std::uint64_t edge = level_.offsets[node]; edge < level_.offsets[node + 1]; ++edge) {
        std::uint8_t* active = &active_[level_.neighbors[edge]];
        if (__atomic_load_n(active, __ATOMIC_RELAXED) == 0) {
          __atomic_store_n(active, 1, __ATOMIC_RELAXED);
        }
      }
    }
  }

  const std::stop_token& stop_;
  const Level& level_;
  float penalty_;
  std::uint64_t seed_;
  Labels& labels_;
  std::vector<NodeId> first_node_;
  std::size_t rounds_;
  std::vector<std::int64_t> masses_;
  std::vector<std::uint8_t> active_;
  std::vector<Task> tasks_;  // Of one round.
};

}  // namespace

void move_nodes(const Level& level, double resolution, std::uint64_t seed, Labels& labels,
                const std::stop_token& stop) {
  LocalMoving moving(level, resolution, seed, labels, stop);
  // The last few moves are left to the next level, and to BP.
  const std::size_t few = level.neighbors.size() < tuning::move_to_the_end_below_entries
                              ? 0
                              : level.node_count() / tuning::nodes_per_leftover_move;
  for (int pass = 0; pass < tuning::most_moving_passes && moving.pass() > few;) ++pass;
}

Labels separate_nodes(const Level& level) {
  Labels labels = separate_labels(level.node_count());
  join_bound_pieces(level, labels);
  return labels;
}

Labels group_nodes(const Level& level, double resolution, std::uint64_t seed,
                   const std::stop_token& stop) {
  Labels labels = separate_nodes(level);
  move_nodes(level, resolution, seed, labels, stop);
  return labels;
}

}  // namespace pottsbp
