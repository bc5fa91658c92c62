#include "hierarchy/local_moving.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <type_traits>

#include "core/border.hpp"
#include "core/tuning.hpp"
#include "hierarchy/moving_masses.hpp"
#include "hierarchy/short_row.hpp"
#include "machine/parallel.hpp"
#include "machine/per_thread.hpp"
#include "machine/random.hpp"

namespace pottsbp {
namespace {

// Arrays of the state have two halves: what all tasks see, and then what each node's own task sees.
// This gives a node's place in them, without a branch that would be hard to predict.
struct PlaceOf {
  NodeId first;
  NodeId count;
  std::size_t half;

  [[nodiscard]] bool own(NodeId node) const { return node - first < count; }
  std::size_t operator()(NodeId node) const {
    return node + (half & (0 - static_cast<std::size_t>(own(node))));
  }
};

// Without rounds there is one half, which all tasks change at once.
struct SharedPlace {
  std::size_t operator()(NodeId node) const { return node; }
};

template <typename T>
T peek(const T& value) {
  return __atomic_load_n(&value, __ATOMIC_RELAXED);
}

// Finds the group with which a node gains most. `salt` lets ties fall at random.
class Bids {
 public:
  // Nodes that fled a heavy group for any lighter one would all choose the same, so a move must
  // gain more than being alone would.
  Bids(CommunityId own, float staying, float penalty, std::uint32_t salt)
      : own_(own), staying_(std::max(staying, 0.F)), penalty_(penalty), salt_(salt) {}

  [[nodiscard]] float staying() const { return staying_; }

  void offer(CommunityId group, float weight, float mass) {
    best_ = std::max(best_, rank(weight - penalty_ * mass, group ^ salt_));
  }

  [[nodiscard]] CommunityId winner() const {
    return best_ <= rank(staying_, ~0U) ? own_ : static_cast<CommunityId>(best_) ^ salt_;
  }

 private:
  // Floats above 0 sort as their bits do, and those below come first.
  static std::int64_t rank(float gain, std::uint32_t tie) {
    return static_cast<std::int64_t>(std::uint64_t{std::bit_cast<std::uint32_t>(gain)} << 32 | tie);
  }

  CommunityId own_;
  float staying_;
  float penalty_;
  std::uint32_t salt_;
  std::int64_t best_ = 0;
};

// Whether many of a sample of the edges lead to nodes too far away to be in the cache.
bool scattered(const Level& level) {
  constexpr NodeId samples = 64;
  if (level.sharing.row_count() <= tuning::cached_nodes) return false;
  const NodeId rows = level.last_row() - level.first_row();
  if (rows == 0) return false;
  NodeId far = 0;
  for (NodeId sample = 0; sample < samples; ++sample) {
    const NodeId node = level.first_row() + rows / samples * sample;
    if (level.offsets[node] == level.offsets[node + 1]) continue;
    const NodeId other = level.neighbors[(level.offsets[node] + level.offsets[node + 1]) / 2];
    far += std::max(node, other) - std::min(node, other) > tuning::cached_nodes / 4 ? 1 : 0;
  }
  return 3 * far > samples;
}

// Processes that each have a whole level must come to the same result too.
bool needs_rounds(const Level& level) {
  const Context& context = *level.network->context;
  return context.deterministic || !context.peers.alone();
}

// Where each task begins, and then where the last one ends.
std::vector<NodeId> moving_tasks(const Level& level) {
  const bool alone = level.peers().alone();
  if (alone && needs_rounds(level) && level.entries() < tuning::one_task_below_entries)
    return {0, level.node_count()};
  std::vector<NodeId> first =
      cut_tasks(level.offsets.subspan(level.first_row(), level.last_row() - level.first_row() + 1),
                alone ? Extent::whole_graph : Extent::shared_graph);
  for (NodeId& node : first) node += level.first_row();
  return first;
}

// Where no schedule may change the result, and across processes, tasks run in rounds. A task then
// sees its own moves at once, and the others' after the round. Groups are named after nodes, and it
// follows the masses of those that are named after its own. Each process has the masses of all
// groups, and hears of all moves after each round. Otherwise all see each move at once.
template <typename Mass>
class LocalMoving {
 public:
  LocalMoving(const Level& level, double resolution, std::uint64_t seed, const Labels& labels,
              const std::stop_token& stop)
      : stop_(stop),
        level_(level),
        penalty_(MovingMasses<Mass>::penalty(resolution, level.units_per_mass)),
        seed_(seed),
        first_node_(moving_tasks(level)),
        in_rounds_(first_node_.size() > 2 && needs_rounds(level)),
        rounds_(in_rounds_ ? tuning::deterministic_rounds : 1),
        half_(in_rounds_ ? level.sharing.row_count() : 0),
        first_name_(static_cast<NodeId>(level.sharing.first_position)),
        mass_half_(in_rounds_ ? level.sharing.all_nodes - first_name_ : 0),
        fetch_ahead_(scattered(level)),
        labels_(half_ + level.node_count()),
        masses_(mass_half_ + first_name_ + level.node_count()),
        woken_(level.sharing.row_count()),
        tasks_((first_node_.size() - 1) / rounds_),
        borders_(level.sharing.all_nodes) {
    const std::span<Mass> masses(masses_.data(), level.sharing.all_nodes);
    if (!level.sharing.alone()) std::ranges::fill(masses, 0);
    for_each_index(labels.size(), stop_, [&](std::size_t node) {
      labels_[node] = labels_[half_ + node] = labels[node];
      masses[first_name_ + node] = labels[node] == first_name_ + node ? mass_of_node(node) : 0;
      woken_[node] = 1;
    });
    forget_others_flags();
    const auto joined = sum_of(labels.size(), [&](std::size_t node) -> std::uint64_t {
      if (labels[node] == first_name_ + node) return 0;
      __atomic_fetch_add(&masses[labels[node]], mass_of_node(node), __ATOMIC_RELAXED);
      return 1;
    });
    level.node_peers().sum(masses);
    level.sharing.update_ghosts(labels_.data());
    all_stay_awake_ = 2 * level.node_peers().total(joined) < masses.size();
    if (in_rounds_)
      run_tasks(tasks_.size(), stop_, [&](std::size_t index) { list_woken(index, 0); });
  }

  [[nodiscard]] std::span<const CommunityId> labels() const {
    return {labels_.data(), level_.node_count()};
  }

  // Returns the number of moves.
  std::size_t pass() {
    seed_ = mix_bits(seed_ + 1);
    level_.network->context->report_step();
    return in_rounds_ ? pass_in_rounds() : pass_at_once();
  }

 private:
  struct alignas(64) Task {
    NodeId first = 0;
    NodeId last = 0;
    std::vector<NodeId> order;
    std::vector<NodeId> moves;  // In rounds only.
  };
  struct Mover {
    NodeId node;
    CommunityId group;
    Mass mass;
  };

  std::size_t pass_at_once() {
    const std::size_t moves = sum_of(tasks_.size(), 1, [&](std::size_t turn) {
      // In the order of the rounds. In that of the nodes, a group would grow along it without end.
      const std::size_t per_round = block_count(tasks_.size(), tuning::deterministic_rounds);
      const std::size_t index = turn % per_round * tuning::deterministic_rounds + turn / per_round;
      level_.network->context->check_stop();
      list_woken(index, 0);
      shuffle(tasks_[index]);
      const std::size_t made = move_in_order(tasks_[index], SharedPlace{}, SharedPlace{});
      tasks_[index] = {};
      return made;
    });
    all_stay_awake_ = false;
    return moves;
  }

  std::size_t pass_in_rounds() {
    std::size_t moves = 0;
    for (std::size_t round = 0; round < rounds_; ++round) {
      run_tasks(tasks_.size(), stop_, [&](std::size_t index) { propose(tasks_[index]); });
      for (const Task& task : tasks_) moves += task.moves.size();
      if (!level_.peers().alone()) moves += hear_of_other_moves();
      if (round + 1 == rounds_) {
        if (!level_.peers().alone()) wake_for_others();
        all_stay_awake_ = false;
      }
      run_tasks(tasks_.size(), stop_, [&](std::size_t index) {
        commit(tasks_[index]);
        list_woken(index, (round + 1) % rounds_);
      });
    }
    return moves;
  }

  [[nodiscard]] Mass mass_of_node(NodeId node) const {
    return MovingMasses<Mass>::of(level_.mass(node));
  }

  // Returns their number.
  std::size_t hear_of_other_moves() {
    struct Move {
      NodeId position;
      CommunityId from;
      CommunityId to;
      Mass mass;
    };
    std::vector<Move> own;
    for (const Task& task : tasks_) {
      for (const NodeId node : task.moves)
        own.push_back(
            {first_name_ + node, labels_[node], labels_[half_ + node], mass_of_node(node)});
    }
    const std::size_t own_count = own.size();
    const ItemsByRank<Move> all = level_.peers().gather(std::move(own));
    const std::uint64_t first_own = all.first[level_.peers().rank()];
    run_blocks(all.items.size() - own_count, default_block_size, stop_,
               [&](std::size_t begin, std::size_t end) {
                 const auto other_move = [&](std::size_t index) {
                   return all.items[index < first_own ? index : index + own_count];
                 };
                 for (std::size_t index = begin, near = 0; index < end; ++index) {
                   const Move later = other_move(std::min(index + 8, end - 1));
                   prefetch_masses(later.from, later.to);
                   const Move move = other_move(index);
                   move_mass(move.from, move.to, move.mass);
                   const std::optional<NodeId> row =
                       level_.slice ? move.position : level_.sharing.ghost_at(move.position, near);
                   if (row) labels_[*row] = move.to;
                 }
               });
    return all.items.size() - own_count;
  }

  // A process can only mark the nodes of another, which hears of it once a pass.
  void wake_for_others() {
    if (!level_.slice) return level_.sharing.pass_flags_to_owners(woken_);
    level_.row_peers().maximize(std::span(woken_));
    forget_others_flags();
  }

  void forget_others_flags() {
    std::fill(woken_.begin(), woken_.begin() + level_.first_row(), 0);
    std::fill(woken_.begin() + level_.last_row(), woken_.end(), 0);
  }

  // An atomic addition waits for its cache line.
  [[gnu::always_inline]] void prefetch_masses(CommunityId from, CommunityId to) const {
    __builtin_prefetch(&masses_[from], 1);
    __builtin_prefetch(&masses_[to], 1);
  }

  void move_mass(CommunityId from, CommunityId to, Mass mass) {
    __atomic_fetch_sub(&masses_[from], mass, __ATOMIC_RELAXED);
    __atomic_fetch_add(&masses_[to], mass, __ATOMIC_RELAXED);
  }

  void list_woken(std::size_t index, std::size_t round) {
    Task& task = tasks_[index];
    task.first = first_node_[index * rounds_ + round];
    task.last = first_node_[index * rounds_ + round + 1];
    task.order.resize(task.last - task.first);
    std::size_t count = 0;
    for (NodeId node = task.first; node < task.last; ++node) {
      task.order[count] = node;
      count += level_.anchored(node) ? 0 : peek(woken_[node]);
    }
    task.order.resize(count);
    if (in_rounds_ && !all_stay_awake_)
      std::fill(woken_.begin() + task.first, woken_.begin() + task.last, 0);
  }

  // A random order makes starts differ, but on a large level it would cost cache misses.
  void shuffle(Task& task) const {
    if (level_.entries() < tuning::shuffle_below_entries)
      Random(seed_, task.first).shuffle(std::span(task.order));
  }

  void propose(Task& task) {
    task.moves.clear();
    if (task.order.empty()) return;
    shuffle(task);
    const NodeId count = task.last - task.first;
    const NodeId first_name = first_name_ + task.first;
    std::copy_n(&masses_[first_name], count, &masses_[mass_half_ + first_name]);

    move_in_order(task, PlaceOf{task.first, count, half_}, PlaceOf{first_name, count, mass_half_});
  }

  // Returns the number of moves.
  template <typename Place>
  std::size_t move_in_order(Task& task, const Place label_place, const Place place) {
    constexpr bool at_once = std::is_same_v<Place, SharedPlace>;
    const auto label_of = [label_place, labels = labels_.data()](NodeId node) {
      return peek(labels[label_place(node)]);
    };
    Border& border = borders_.local();
    std::size_t moves = 0;
    for (std::size_t at = 0; at < task.order.size(); ++at) {
      const NodeId node = task.order[at];
      if (fetch_ahead_) prefetch_after(task.order, at);
      if (at_once && !all_stay_awake_) __atomic_store_n(&woken_[node], 0, __ATOMIC_RELAXED);
      const CommunityId from = labels_[half_ + node];
      const Mass mass = mass_of_node(node);
      const CommunityId to = best_group({node, from, mass}, border, label_of, place);
      if (to == from) continue;
      ++moves;
      __atomic_store_n(&labels_[half_ + node], to, __ATOMIC_RELAXED);
      if constexpr (at_once) {
        move_mass(from, to, mass);
      } else {
        Mass ignored = 0;
        (place.own(from) ? masses_[mass_half_ + from] : ignored) -= mass;
        (place.own(to) ? masses_[mass_half_ + to] : ignored) += mass;
        task.moves.push_back(node);
      }
      if (!all_stay_awake_) wake_outsiders(node, to, label_of);
    }
    return moves;
  }

  // For a task that is at order[at]: the row of a late node, the neighbours' labels for a sooner
  // one, and the masses of their groups for the next.
  [[gnu::always_inline]] void prefetch_after(std::span<const NodeId> order, std::size_t at) const {
    if (at + 8 >= order.size()) return;
    const auto first_edges = [&](NodeId node) {
      const std::uint64_t begin = level_.offsets[node];
      return level_.neighbors.subspan(
          begin, std::min(level_.offsets[node + 1] - begin, tuning::edges_ahead));
    };
    __builtin_prefetch(first_edges(order[at + 8]).data());
    for (const NodeId other : first_edges(order[at + 3])) __builtin_prefetch(&labels_[other]);
    if (woken_.size() <= tuning::mapped_nodes) return;
    for (const NodeId other : first_edges(order[at + 1]))
      __builtin_prefetch(&masses_[peek(labels_[other])]);
  }

  template <typename LabelOf, typename Place>
  CommunityId best_group(Mover mover, Border& border, LabelOf label_of, Place place) const {
    const std::uint64_t begin = level_.offsets[mover.node];
    const std::uint64_t degree = level_.offsets[mover.node + 1] - begin;
    const NodeId* const neighbors = level_.neighbors.data() + begin;
    const float* const weights = level_.weights != nullptr ? level_.weights + begin : nullptr;
    if (degree == 0) return mover.group;
    if (degree <= 4)
      return best_of(mover, ShortRow<1>(neighbors, weights, degree, label_of), place);
    if (degree <= 8)
      return best_of(mover, ShortRow<2>(neighbors, weights, degree, label_of), place);
    border.read(level_.neighbors, level_.weights, begin, begin + degree, mover.group, label_of);
    if (border.empty()) return mover.group;
    Bids bids = open_bids(mover, border.inside(), place);
    if (border.attraction() <= bids.staying()) return mover.group;
    const auto weight_of = [](CommunityId /*group*/, float weight) { return weight; };
    border.for_each_group(weight_of, [&](CommunityId group, float weight) {
      bids.offer(group, weight, static_cast<float>(peek(masses_[place(group)])));
    });
    return bids.winner();
  }

  // Its own group bids too, but less than staying gains, since its mass includes the node's.
  template <std::size_t Quads, typename Place>
  CommunityId best_of(Mover mover, const ShortRow<Quads>& row, Place place) const {
    if (row.all_in(mover.group)) return mover.group;
    Bids bids = open_bids(mover, row.weight_into(mover.group), place);
    row.for_each_lane([&](CommunityId group, float weight) {
      bids.offer(group, weight, static_cast<float>(peek(masses_[place(group)])));
    });
    return bids.winner();
  }

  template <typename Place>
  Bids open_bids(Mover mover, float inside, Place place) const {
    const auto penalty = static_cast<float>(penalty_ * static_cast<double>(mover.mass));
    const auto others = static_cast<float>(peek(masses_[place(mover.group)]) - mover.mass);
    const auto salt =
        static_cast<std::uint32_t>((seed_ + first_name_ + mover.node) * 0x9e3779b97f4a7c15 >> 32);
    return {mover.group, inside - penalty * others, penalty, salt};
  }

  // The neighbours in its new group have only gained by the move.
  template <typename LabelOf>
  void wake_outsiders(NodeId node, CommunityId group, const LabelOf label_of) {
    std::uint8_t* const woken = woken_.data();
    std::uint8_t ignored = 0;
    const std::uint64_t begin = level_.offsets[node];
    for (const NodeId other : level_.neighbors.subspan(begin, level_.offsets[node + 1] - begin)) {
      __atomic_store_n(label_of(other) != group ? woken + other : &ignored, 1, __ATOMIC_RELAXED);
    }
  }

  void commit(const Task& task) {
    for (std::size_t at = 0; at < task.moves.size(); ++at) {
      const NodeId later = task.moves[std::min(at + 8, task.moves.size() - 1)];
      prefetch_masses(labels_[later], labels_[half_ + later]);
      const NodeId node = task.moves[at];
      const CommunityId to = labels_[half_ + node];
      move_mass(labels_[node], to, mass_of_node(node));
      labels_[node] = to;
    }
  }

  const std::stop_token& stop_;
  const Level& level_;
  double penalty_;
  std::uint64_t seed_;
  std::vector<NodeId> first_node_;
  bool in_rounds_;
  std::size_t rounds_;
  std::size_t half_;
  NodeId first_name_;  // Of the group that is named after the first node here.
  std::size_t mass_half_;
  bool fetch_ahead_;
  // In a first pass from separate nodes most move, so all would be woken anyway.
  bool all_stay_awake_ = false;
  Buffer<CommunityId> labels_;
  Buffer<Mass> masses_;
  Buffer<std::uint8_t> woken_;
  std::vector<Task> tasks_;  // Of one round.
  PerThread<Border> borders_;
};

template <typename Mass>
void move_until_settled(const Level& level, double resolution, std::uint64_t seed, Labels& labels,
                        const std::stop_token& stop) {
  LocalMoving<Mass> moving(level, resolution, seed, labels, stop);
  const auto nodes = static_cast<double>(level.sharing.all_nodes);
  double before = 0;
  for (int pass = 0; pass < tuning::most_moving_passes; ++pass) {
    const auto moves = static_cast<double>(moving.pass());
    // Moves fall by a steady factor. The last few are left to the next level, and to BP.
    const double factor = pass > 0 ? moves / before : 0.5;
    if (moves * factor <= (1 - factor) * tuning::leftover_moves * nodes) break;

    before = moves;
  }
  copy_in_parallel(moving.labels(), labels.data(), stop);
}

}  // namespace

void move_nodes(const Level& level, double resolution, std::uint64_t seed, Labels& labels,
                const std::stop_token& stop) {
  with_mass_type(level.sharing.all_nodes, [&]<typename Mass>(Mass /*zero*/) {
    move_until_settled<Mass>(level, resolution, seed, labels, stop);
  });
}

Labels separate_nodes(const Level& level) {
  Labels labels = level.positions();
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
