#include "solver/sparse_propagation.hpp"

#include <algorithm>
#include <bit>

#include "core/tuning.hpp"
#include "machine/parallel.hpp"
#include "solver/candidates.hpp"
#include "solver/summaries.hpp"

namespace pottsbp {

SparsePropagation::SparsePropagation(const Instance& instance, BeliefRows& rows,
                                     kernel::Storage storage, SummarizedLabels first)
    : Propagation(instance, rows, storage),
      first_(std::move(first)),
      open_(instance.network.row_count()),
      units_(static_cast<float>(units_per_mass())) {
  allow_sleep();
  if (first_.summary.empty()) {
    first_.labels = most_probable_labels(instance, rows);
    first_.summary = summarize_labels(instance, first_.labels, rows.groups());
    for_each_index(first_.labels.size(), instance.context.stop, [&](std::size_t node) {
      open_[node] = rows.has_one_candidate(static_cast<NodeId>(node)) ? 0 : 1;
    });
  }
  first_.labels = instance.network.sharing().with_ghosts(std::move(first_.labels));
}

void SparsePropagation::find_first_candidates(const BlockModel& model) {
  std::vector<double> masses(rows_.groups());
  for (CommunityId group = 0; group < masses.size(); ++group)
    masses[group] = first_.summary[group].mass;
  find_candidates({instance_, model, masses, rows_, open_}, first_.labels);
  cover_open_nodes();
  // The search has updated the edges of the settled nodes, once and for all.
  instance_.context.spent.message_updates +=
      instance_.network.sharing().all_entries - static_cast<std::uint64_t>(entries());
}

void SparsePropagation::refresh_candidates(const BlockModel& model) {
  if (masses_.empty()) return find_first_candidates(model);
  std::vector<double> masses(rows_.groups());
  for (CommunityId group = 0; group < masses.size(); ++group)
    masses[group] = static_cast<double>(masses_[group]) / units_;
  renew_candidates({instance_, model, masses, rows_, open_}, first_.labels);
  cover_open_nodes();
}

void SparsePropagation::cover_open_nodes() {
  instance_.network.sharing().update_ghosts(open_.data());
  const OpenGraph old_graph = std::exchange(graph_, OpenGraph(instance_, rows_, open_, first_));
  groups_ = TaskGroups(instance_, graph_, rows_.groups());
  const SweptNodes old_region = std::move(region_);
  MessageStore old_messages = std::move(messages_);
  const bool carried = !fresh_ && layout().storage != kernel::Storage::none;
  cover({.offsets = graph_.offsets,
         .neighbors = graph_.neighbors,
         .weights = graph_.weights.data(),
         .propensity = graph_.propensity.data(),
         .settled_links = graph_.settled_links.data(),
         .groups = &groups_,
         .beliefs = graph_.beliefs.data(),
         .boundary = &graph_.boundary,
         .first_node = graph_.first_node});
  if (carried) {
    carry_messages(instance_, {old_region, old_graph.nodes, old_messages},
                   {region_, graph_.nodes, messages_});
    fresh_ = false;
  }
  to_publish_.assign(region_.task_count(), {});
  count_masses();
  choices_.resize(graph_.own_count());
  for_each_index(choices_.size(), instance_.context.stop, [&](std::size_t index) {
    choices_[index] = rows_.most_probable(graph_.nodes[index]);
  });
}

// Rounds each node's part as the kernel does, so that its later changes cancel it exactly.
void SparsePropagation::count_masses() {
  masses_.assign(rows_.groups(), 0);
  run_tasks(groups_.lists.size(), instance_.context.stop, [&](std::size_t task) {
    std::vector<std::int64_t> own(groups_.lists[task].size());
    for (std::size_t index = region_.first_node[task]; index < region_.first_node[task + 1];
         ++index) {
      const float units = graph_.propensity[index] * units_;
      for (std::uint32_t lane = 0; lane < kernel::candidates; ++lane) {
        const float* const row = &graph_.beliefs[index * kernel::sparse_stride];
        if (std::bit_cast<CommunityId>(row[kernel::candidates + lane]) != no_group)
          own[groups_.places[index * kernel::candidates + lane]] +=
              static_cast<std::int64_t>(row[lane] * units);
      }
    }
    for (std::size_t place = 0; place < own.size(); ++place)
      __atomic_fetch_add(&masses_[groups_.lists[task][place]], own[place], __ATOMIC_RELAXED);
  });
  instance_.context.peers.sum(masses_);
  for (CommunityId group = 0; group < masses_.size(); ++group) {
    masses_[group] += static_cast<std::int64_t>(graph_.settled[group].mass * units_);
  }
}

kernel::UpdateSums SparsePropagation::update_task(std::size_t task, std::uint32_t /*domain*/,
                                                  const kernel::Block& block,
                                                  kernel::Update update) {
  std::vector<MassChange>& changes = to_publish_[task];
  changes.clear();
  std::vector<std::int64_t> masses;
  masses.reserve(groups_.lists[task].size());
  for (const CommunityId group : groups_.lists[task]) {
    masses.push_back(__atomic_load_n(&masses_[group], __ATOMIC_RELAXED));
    changes.push_back({group, -masses.back()});
  }
  update.sparse = {masses.data(), units_};
  const kernel::UpdateSums sums = instance_.kernels(block.layout.width).update(block, update);
  for (std::size_t place = 0; place < masses.size(); ++place) changes[place].units += masses[place];
  std::erase_if(changes, [](MassChange change) { return change.units == 0; });
  return sums;
}

// Even the smallest changes must be published at once: kept to the end of a sweep, they oscillate.
void SparsePropagation::publish(std::size_t task, std::uint32_t /*domain*/) {
  for (const auto& [group, change] : to_publish_[task]) {
    __atomic_fetch_add(&masses_[group], change, __ATOMIC_RELAXED);
  }
  for (NodeId index = region_.first_node[task]; index < region_.first_node[task + 1]; ++index) {
    std::copy_n(&graph_.beliefs[std::size_t{index} * kernel::sparse_stride], kernel::candidates,
                rows_.row(graph_.nodes[index]));
  }
}

// Only the groups that have changed travel.
void SparsePropagation::share_masses(std::size_t round) {
  Array<std::int64_t>& sums = unshared_;
  sums.resize(rows_.groups());
  const auto for_each_change = [&](const auto& visit) {
    for (std::size_t task = round; task < to_publish_.size(); task += round_count()) {
      for (const MassChange change : to_publish_[task]) visit(change);
    }
  };
  for_each_change([&](MassChange change) { sums[change.group] += change.units; });
  std::vector<MassChange> own;
  for_each_change([&](MassChange change) {
    change.units = std::exchange(sums[change.group], 0);
    if (change.units != 0) own.push_back(change);
  });
  for (const auto& [group, units] : own) masses_[group] -= units;
  for (const auto& [group, units] : instance_.context.peers.gather(std::move(own)).items)
    masses_[group] += units;
}

std::size_t SparsePropagation::mass_additions() const {
  std::size_t count = 0;
  for (const auto& changes : to_publish_) count += changes.size();
  return count;
}

double SparsePropagation::share_that_changed() const {
  const Array<NodeId> changed =
      indices_where<NodeId>(choices_.size(), instance_.context.stop, [&](std::size_t index) {
        return rows_.most_probable(graph_.nodes[index]) != choices_[index];
      });
  return instance_.context.peers.total(static_cast<double>(changed.size())) /
         instance_.network.nodes;
}

double SparsePropagation::full_sweep(const BlockModel& model, double damping) {
  if (!exploring_) return sweep(model, damping);
  refresh_candidates(model);
  const double moved = sweep(model, damping);
  const double changed = share_that_changed();
  exploring_ =
      changed >= (instance_.clustered() ? tuning::lean_refresh_above : tuning::refresh_above) *
                     instance_.request.tolerance &&
      changed < tuning::refresh_progress * std::exchange(last_changed_, changed);
  return moved;
}

double SparsePropagation::settling_work() const { return tuning::sparse_settling_work; }

BlockSummary SparsePropagation::summarize_beyond_kernel() const {
  const Network& network = instance_.network;
  const auto add_node = [&](std::size_t index, BlockSummary& sums) {
    // Open nodes lie too far apart for the processor's own prefetching.
    const NodeId later = graph_.nodes[std::min(index + 8, graph_.own_count() - 1)];
    __builtin_prefetch(rows_.row(later));
    __builtin_prefetch(&network.offsets[later]);
    __builtin_prefetch(&network.propensity[later]);
    const NodeId node = graph_.nodes[index];
    add_beliefs(network, rows_, node, sums);
    const kernel::SettledLinks& links = graph_.settled_links[index];
    for (std::uint32_t lane = 0; lane < kernel::candidates; ++lane) {
      const CommunityId group = rows_.candidate(node, lane);
      if (group == no_group) continue;
      sums[group].edges += rows_.row(node)[lane] * links.edges[lane];
      sums[group].weight += rows_.row(node)[lane] * links.weight[lane];
    }
  };
  Peers& peers = instance_.context.peers;
  BlockSummary summary = sum_by_key(counted_once(peers, graph_.settled), graph_.own_count(),
                                    instance_.context.stop, add_node);
  sum_over_peers(peers, summary);
  return summary;
}

}  // namespace pottsbp
