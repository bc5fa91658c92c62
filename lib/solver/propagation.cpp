#include "solver/propagation.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "core/fixed_point.hpp"
#include "core/tuning.hpp"
#include "machine/parallel.hpp"
#include "solver/task_groups.hpp"

namespace pottsbp {
namespace {

// Tasks that run at once do not see each other's changes, and the mean field oscillates when they
// hold too much of the graph.
std::size_t rounds_for(const Instance& instance, std::size_t tasks, bool staging) {
  if (!instance.context.peers.alone()) return shared_rounds;
  if (tasks == 1) return 1;
  if (staging) return tuning::deterministic_rounds;
  const std::size_t threads = instance.context.workers.thread_count();
  return threads * tuning::least_turns <= tasks ? 1 : tuning::least_turns;
}

double strongest_coupling(const Network& network, const BlockModel& model) {
  double strongest = 0;
  for (const double weight : {network.weights.lowest, network.weights.highest}) {
    if (!model.own) {
      strongest = std::max(strongest, std::abs(model.pooled.j * weight));
      continue;
    }
    for (const GroupCouplings& group : model.own->couplings) {
      strongest = std::max(strongest, std::abs(group.intercept + group.slope * weight));
    }
  }
  return strongest;
}

std::uint32_t fitting_rounds(const Network& network, kernel::Storage storage, Messages messages) {
  if (storage != kernel::Storage::none) {
    return messages == Messages::settled ? 1 : tuning::rounds_for_moving_messages;
  }
  // Strong couplings need many rounds, which only a small graph can afford.
  return static_cast<std::uint32_t>(
      std::clamp(tuning::edge_rounds_without_messages / (network.edges + 1),
                 tuning::least_rounds_without_messages, tuning::most_rounds_without_messages));
}

}  // namespace

double work_per_update(const BeliefRows& rows) {
  return static_cast<double>(rows.stride()) + tuning::work_per_edge_visit;
}

kernel::Storage dense_storage(const Instance& instance, std::uint32_t width,
                              const BlockModel& model) {
  if (sparse_storage(instance, model) == kernel::Storage::none) return kernel::Storage::none;
  // Rounding to 16 bits hides what is smaller than a tight tolerance or a very weak coupling, and
  // blurs the top of a repulsive message.
  const Network& network = instance.network;
  const bool large = 2 * network.edges * width > tuning::compact_above_lanes;
  const bool repulsive = network.weights.lowest < 0 || (model.own && network.weighted());
  const bool delicate = instance.request.tolerance < tuning::compact_tolerance ||
                        model.pooled.j < tuning::compact_coupling || repulsive;
  return large && !delicate ? kernel::Storage::compact : kernel::Storage::exact;
}

kernel::Storage sparse_storage(const Instance& instance, const BlockModel& model) {
  const bool mean_field = instance.request.method == Method::mean_field ||
                          has_independent_ends(instance.network, model);
  return mean_field ? kernel::Storage::none : kernel::Storage::exact;
}

double run_bytes(const Instance& instance, const kernel::Layout& layout) {
  const auto nodes = static_cast<double>(instance.network.row_count());
  const auto entries = static_cast<double>(instance.network.neighbors.size());
  const std::uint32_t lanes = instance.kernels(layout.width).lanes;
  const double padding = layout.width < lanes ? lanes / 2 : 0;
  const double words =
      (entries * layout.width + nodes * padding) * static_cast<int>(layout.storage);
  return 4 * (words + nodes * (layout.sparse ? kernel::sparse_stride : layout.width));
}

Propagation::Propagation(const Instance& instance, BeliefRows& rows, kernel::Storage storage)
    : instance_(instance), rows_(rows), layout_{rows.width(), storage, rows.is_sparse()} {}

void Propagation::cover(SweptNodes region) {
  region_ = std::move(region);
  const std::size_t tasks = region_.task_count();
  staging_ = instance_.request.deterministic && tasks > 1;
  rounds_ = rounds_for(instance_, tasks, staging_);
  staged_.resize(staging_ ? tasks / rounds_ : 0);
  task_sums_.assign(tasks, {});
  fresh_ = true;
  awake_ = Buffer<std::uint8_t>(region_.first_node.back());
  if (calming_) steps_.assign(awake_.size(), tuning::first_step);
  std::fill(awake_.begin(), awake_.end(), 1);
  messages_ = MessageStore(instance_, layout_, region_);
  Peers& peers = instance_.context.peers;
  entries_ = peers.total(static_cast<double>(region_.neighbors.size()));
  if (peers.alone()) return;
  ghosts_ = peers.total(static_cast<double>(region_.boundary->received.nodes.size()));
  peers.exchange_rows(*region_.boundary, region_.beliefs, row_bytes());
}

double Propagation::units_per_mass() const { return fixed_point_units(instance_.network.mass); }

kernel::Block Propagation::common_block(const BlockModel& model) {
  const Network& network = instance_.network;
  return {.layout = layout_,
          .offsets = region_.offsets.data(),
          .neighbors = region_.neighbors.data(),
          .neighbor_count = region_.neighbors.size(),
          .weights = region_.weights,
          .propensity = region_.propensity,
          .pinned = region_.pinned,
          .settled_links = region_.settled_links,
          .places = layout_.sparse ? region_.groups->places.data() : nullptr,
          .beliefs = region_.beliefs,
          .groups = rows_.groups(),
          .coupling = static_cast<float>(model.pooled.j),
          .own_couplings = model.own ? model.own->couplings.data() : nullptr,
          .independent_ends = has_independent_ends(network, model),
          .strongest_coupling = static_cast<float>(strongest_coupling(network, model))};
}

kernel::Block Propagation::block_of(std::size_t task, kernel::Block common) {
  common.first = region_.first_node[task];
  common.last = region_.first_node[task + 1];
  common.messages = messages_.of_task(task).data();
  return common;
}

// A round is every rounds_-th task, so that each domain has its share of it. With staging, no task
// sees what the others of its round write, and so their order cannot matter.
void Propagation::run_round(std::size_t round, const kernel::Block& common,
                            const kernel::Update& update) {
  const std::size_t count = region_.task_count() / rounds_;
  const auto floats_of = [&](std::size_t task) {
    return (region_.first_node[task + 1] - region_.first_node[task]) * rows_.stride();
  };
  instance_.context.workers.for_each_task(count, [&](std::size_t index, std::uint32_t domain) {
    instance_.context.check_stop();
    const std::size_t task = index * rounds_ + round;
    const kernel::Block block = block_of(task, common);
    if (fresh_) std::ranges::fill(messages_.of_task(task), 0.F);
    kernel::Update own = update;
    if (staging_) {
      if (staged_[index].size() < floats_of(task)) staged_[index] = Buffer<float>(floats_of(task));
      own.staged = staged_[index].data();
      std::copy_n(region_.beliefs + block.first * rows_.stride(), floats_of(task), own.staged);
    }
    task_sums_[task] = update_task(task, domain, block, own);
    if (!staging_) publish(task, domain);
  });
  if (!staging_) return;
  instance_.context.workers.for_each_task(count, [&](std::size_t index, std::uint32_t domain) {
    const std::size_t task = index * rounds_ + round;
    std::copy_n(staged_[index].data(), floats_of(task),
                region_.beliefs + region_.first_node[task] * rows_.stride());
    publish(task, domain);
  });
}

void Propagation::add_up_tasks() {
  std::array<double, 6> sums{};
  for (const kernel::UpdateSums& task : task_sums_) {
    sums[0] += task.movement;
    sums[1] += task.internal;
    sums[2] += task.purity;
    sums[3] += task.self_mass;
    sums[4] += static_cast<double>(task.edges);
    sums[5] += static_cast<double>(task.awake_edges);
  }
  instance_.context.peers.sum(sums);
  sweep_sums_ = {sums[0],
                 sums[1],
                 sums[2],
                 sums[3],
                 static_cast<std::uint64_t>(sums[4]),
                 static_cast<std::uint64_t>(sums[5])};
}

void Propagation::calm_restless_nodes() {
  if (std::exchange(calming_, true)) return;
  steps_.assign(awake_.size(), tuning::first_step);
}

double Propagation::calmed_nodes() const {
  auto count = static_cast<double>(std::count_if(
      steps_.begin(), steps_.end(), [](float step) { return step < tuning::calmed_below; }));
  instance_.context.peers.sum({&count, 1});
  return count;
}

// One round's rows travel while the next is computed. Late masses would oscillate.
void Propagation::trade_with_peers(std::size_t round) {
  Peers& peers = instance_.context.peers;
  const auto receive = [&] { peers.receive_rows(*region_.boundary, region_.beliefs, row_bytes()); };
  if (round > 0) receive();
  peers.send_rows(*region_.boundary, region_.beliefs, row_bytes(), round);
  share_masses(round);
  if (round + 1 == rounds_) receive();
}

double Propagation::awake_share() const {
  if (!may_sleep_) return 1;
  return static_cast<double>(sweep_sums_.awake_edges) / std::max(entries(), 1.0);
}

double Propagation::sweep(const BlockModel& model, double damping, Reach reach) {
  // There is nothing to keep of messages that say nothing.
  if (fresh_ && layout_.storage != kernel::Storage::none) damping = 0;
  Buffer<float> log2_prior(std::max(rows_.groups(), rows_.width()));
  std::fill(log2_prior.begin(), log2_prior.end(), kernel::log2_impossible);
  for_each_index(rows_.groups(), tuning::groups_per_task, {}, [&](std::size_t group) {
    log2_prior[group] = std::log2(static_cast<float>(std::max(model.shares[group], 1e-20)));
  });
  kernel::Update update;
  update.damping = static_cast<float>(damping);
  update.repulsion = static_cast<float>(model.pooled.repulsion);
  update.log2_prior = log2_prior.data();
  update.awake = may_sleep_ ? awake_.data() : nullptr;
  update.sleep_below = static_cast<float>(instance_.request.tolerance * (1 - damping));
  // A new candidate takes two updates to show its worth.
  update.wakefulness = layout_.sparse ? 2 : 1;
  update.skip_sleepers = may_sleep_ && reach == Reach::awake;
  update.steps = calming_ ? steps_.data() : nullptr;
  update.jump = static_cast<float>(std::max(
      tuning::least_jump, tuning::jump_in_means * sweep_sums_.movement / instance_.network.nodes));
  update.step_shrink = tuning::step_shrink;
  const kernel::Block common = common_block(model);
  for (std::size_t round = 0; round < rounds_; ++round) {
    run_round(round, common, update);
    if (!instance_.context.peers.alone()) trade_with_peers(round);
  }
  fresh_ = false;
  add_up_tasks();
  instance_.context.spent.sweeps += 1;
  instance_.context.work += static_cast<double>(sweep_sums_.edges) * work_per_update(rows_);
  instance_.context.spent.message_updates += sweep_sums_.edges;
  return sweep_sums_.movement / (2 * (1 - damping) * instance_.network.nodes);
}

Measurement Propagation::measure(const BlockModel& model, Messages messages) {
  const Network& network = instance_.network;
  Context& context = instance_.context;
  const kernel::Measure how{.rounds = fitting_rounds(network, layout_.storage, messages),
                            .one_sided = context.peers.alone()};
  const kernel::Block common = common_block(model);
  std::vector<kernel::BetheSums> parts(region_.task_count());
  Array<kernel::Inside> insides(rows_.groups());
  context.workers.for_each_task(parts.size(), [&](std::size_t task, std::uint32_t /*domain*/) {
    context.check_stop();
    kernel::Measure own = how;
    std::vector<kernel::Inside> found(layout_.sparse ? region_.groups->lists[task].size()
                                                     : insides.size());
    own.inside = found.data();
    parts[task] = instance_.kernels(layout_.width).measure(block_of(task, common), own);
    for (std::size_t place = 0; place < found.size(); ++place) {
      if (found[place].edges == 0 && found[place].weight == 0) continue;
      kernel::Inside& total = insides[layout_.sparse ? region_.groups->lists[task][place] : place];
      __atomic_fetch_add(&total.edges, found[place].edges, __ATOMIC_RELAXED);
      __atomic_fetch_add(&total.weight, found[place].weight, __ATOMIC_RELAXED);
    }
  });
  context.work += entries() * work_per_update(rows_);

  Array<double> sums(2 * std::size_t{rows_.groups()} + 2);
  const double unit = how.one_sided ? kernel::Inside::unit : 2 * kernel::Inside::unit;
  for_each_index(insides.size(), context.stop, [&](std::size_t group) {
    sums[2 * group + 2] = static_cast<double>(insides[group].edges) / unit;
    sums[2 * group + 3] = static_cast<double>(insides[group].weight) / unit;
  });
  for (const kernel::BetheSums& part : parts) {
    sums[0] += part.pair_terms;
    sums[1] += part.entropy;
  }
  context.peers.sum(sums);
  Measurement found{summarize_beyond_kernel(), {sums[0], sums[1]}};
  found.terms.pair_terms += energy(model, found.summary);
  for (std::size_t group = 0; group < rows_.groups(); ++group) {
    found.summary[group].edges += sums[2 * group + 2];
    found.summary[group].weight += sums[2 * group + 3];
  }
  if (common.independent_ends) found.terms.pair_terms = energy(model, found.summary);
  return found;
}

}  // namespace pottsbp
