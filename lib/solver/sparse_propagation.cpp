#include "solver/sparse_propagation.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

#include "core/tuning.hpp"

namespace pottsbp {

using kernel::candidates;

SparsePropagation::SparsePropagation(const Instance& instance, BeliefRows& rows,
                                     kernel::Storage storage)
    : Propagation(instance, rows, storage),
      units_(static_cast<float>(units_per_mass())),
      masses_(rows.groups()),
      unpublished_(instance.context.task_count()) {
  allow_sleep();
  count_masses();
  wake();
}

// Rounds each node's part as the kernel does, so that its later changes cancel it exactly.
void SparsePropagation::count_masses() {
  instance_.context.for_each_task([&](std::size_t /*task*/, NodeId first, NodeId last) {
    std::vector<std::int64_t>& own = changes_.local().by_group;
    own.resize(rows_.groups());
    for (NodeId node = first; node < last; ++node) {
      const float units = instance_.network.propensity[node] * units_;
      rows_.for_each_belief(node, [&](CommunityId group, float belief) {
        own[group] += static_cast<std::int64_t>(belief * units);
      });
    }
  });
  std::fill(masses_.begin(), masses_.end(), 0);
  for (Changes& changes : changes_) {
    for (std::size_t group = 0; group < changes.by_group.size(); ++group) {
      masses_[group] += std::exchange(changes.by_group[group], 0);
    }
  }
}

void SparsePropagation::wake() {
  instance_.context.for_each_task([&](std::size_t /*task*/, NodeId first, NodeId last) {
    for (NodeId node = first; node < last; ++node) {
      std::uint32_t choices = 0;
      rows_.for_each_belief(node, [&](CommunityId /*group*/, float /*belief*/) { ++choices; });
      awake_[node] = choices > 1 ? 2 : 0;
    }
  });
}

kernel::UpdateSums SparsePropagation::update_task(std::size_t task, std::uint32_t /*domain*/,
                                                  const kernel::Block& block,
                                                  kernel::Update update) {
  Changes& changes = changes_.local();
  changes.by_group.resize(rows_.groups());
  const std::size_t most_touched = std::size_t{candidates} * (block.last - block.first) + 1;
  if (changes.touched.size() < most_touched) changes.touched.resize(most_touched);
  update.sparse = {masses_.data(), units_, changes.by_group.data(), changes.touched.data()};
  const kernel::UpdateSums sums = instance_.kernels().update(block, update);
  for (std::uint32_t index = 0; index < sums.touched; ++index) {
    const CommunityId group = changes.touched[index];
    const std::int64_t change = std::exchange(changes.by_group[group], 0);
    if (change != 0) unpublished_[task].emplace_back(group, change);
  }
  return sums;
}

void SparsePropagation::publish(std::size_t task, std::uint32_t /*domain*/) {
  for (const auto& [group, change] : std::exchange(unpublished_[task], {})) {
    __atomic_fetch_add(&masses_[group], change, __ATOMIC_RELAXED);
  }
}

double SparsePropagation::full_sweep(const BlockModel& model, double damping) {
  exploring_ ? refresh_candidates(model) : wake();
  const double moved = sweep(model, damping, Reach::awake);
  exploring_ = exploring_ && moved >= tuning::refresh_above * instance_.request.tolerance &&
               moved < tuning::refresh_progress * std::exchange(last_refresh_moved_, moved);
  return moved;
}

double SparsePropagation::settling_work() const { return tuning::sparse_settling_work; }

std::vector<SparsePropagation::GroupScore> SparsePropagation::score_groups(
    const BlockModel& model) const {
  std::vector<GroupScore> scores(rows_.groups());
  for (CommunityId group = 0; group < rows_.groups(); ++group) {
    GroupCouplings couplings{0, static_cast<float>(model.pooled.j),
                             static_cast<float>(model.pooled.repulsion)};
    if (model.own) couplings = model.own->couplings[group];
    const float coupling = std::min(couplings.intercept + couplings.slope, max_coupling);
    scores[group] = {std::expm1(coupling), couplings,
                     static_cast<float>(std::log(model.shares[group])),
                     couplings.repulsion * static_cast<float>(masses_[group]) / units_};
  }
  return scores;
}

SparsePropagation::Offer SparsePropagation::offer_of(NodeId node,
                                                     std::span<const GroupScore> scores) const {
  Offer offer{no_group, no_group, -1, -1};
  rows_.for_each_belief(node, [&](CommunityId group, float belief) {
    if (belief > offer.first_pull) {
      offer = {group, offer.first, belief, offer.first_pull};
    } else if (belief > offer.second_pull) {
      offer.second = group;
      offer.second_pull = belief;
    }
  });
  // A runner-up that is out of the running would only cost time.
  if (offer.second_pull < tuning::least_offer) offer.second = no_group;
  if (pulls_are_probabilities_) return offer;
  offer.first_pull = std::log(1 + scores[offer.first].gain * offer.first_pull);
  if (offer.second != no_group) {
    offer.second_pull = std::log(1 + scores[offer.second].gain * offer.second_pull);
  }
  return offer;
}

void SparsePropagation::tally_pulls(NodeId node, std::span<const Offer> offers,
                                    std::span<const GroupScore> scores, Tally<>& pulls) const {
  const Network& network = instance_.network;
  pulls.reset(std::min<std::uint64_t>(2 * network.degree(node) + 1, rows_.groups()));
  pulls.add(offers[node].first, 0);
  for (std::uint64_t edge = network.offsets[node]; edge < network.offsets[node + 1]; ++edge) {
    if (edge + 16 < network.neighbors.size()) {
      __builtin_prefetch(&offers[network.neighbors[edge + 16]]);
    }
    const Offer& offer = offers[network.neighbors[edge]];
    const float weight = network.weight(edge);
    if (weight == 0) continue;
    const auto add = [&](CommunityId group, float pull) {
      const GroupCouplings& own = scores[group].couplings;
      pulls.add(group,
                pull * (pulls_are_probabilities_ ? own.intercept + own.slope * weight : weight));
    };
    add(offer.first, offer.first_pull);
    if (offer.second != no_group) add(offer.second, offer.second_pull);
  }
}

void SparsePropagation::refresh_candidates(const BlockModel& model) {
  const Network& network = instance_.network;
  pulls_are_probabilities_ = model.own && network.weighted();
  const std::vector<GroupScore> scores = score_groups(model);
  Buffer<Offer> offers(network.node_count());
  instance_.context.for_each_task([&](std::size_t /*task*/, NodeId first, NodeId last) {
    for (NodeId node = first; node < last; ++node) offers[node] = offer_of(node, scores);
  });

  instance_.context.for_each_task([&](std::size_t task, NodeId first, NodeId last) {
    Tally<> pulls;
    float* messages = messages_of(task);
    for (NodeId node = first; node < last; ++node) {
      const std::uint64_t degree = network.degree(node);
      const CommunityId own = offers[node].first;
      const auto neighbors = network.neighbors.subspan(network.offsets[node], degree);
      const bool interior = std::all_of(neighbors.begin(), neighbors.end(), [&](NodeId other) {
        return offers[other].first == own && offers[other].second == no_group;
      });
      if (!interior && !instance_.request.pins.holds(node)) {
        tally_pulls(node, offers, scores, pulls);
        choose_candidates(node, pulls, scores, messages);
      }
      if (messages != nullptr)
        messages += kernel::message_floats(instance_.kernels(), layout(), degree);
    }
  });
  count_masses();
  wake();
}

// The first of `pulls` is the node's present choice, which always stays.
void SparsePropagation::choose_candidates(NodeId node, const Tally<>& pulls,
                                          std::span<const GroupScore> scores, float* messages) {
  const float propensity = instance_.network.propensity[node];
  std::array<Tally<>::Entry, candidates> best;
  best.fill({no_group, std::numeric_limits<float>::lowest()});
  best[0].group = pulls[0].group;
  for (std::size_t index = 1; index < pulls.size(); ++index) {
    Tally<>::Entry entry = pulls[index];
    entry.value += scores[entry.group].log_prior - propensity * scores[entry.group].repulsion;
    if (entry.value <= best.back().value) continue;
    for (std::uint32_t rank = 1; rank < candidates; ++rank) {
      if (entry.value > best[rank].value) std::swap(entry, best[rank]);
    }
  }

  // Candidates that stay keep their lanes, and with them their messages.
  std::array<bool, candidates> stays{};
  for (std::uint32_t lane = 0; lane < candidates; ++lane) {
    for (Tally<>::Entry& entry : best) {
      if (entry.group == no_group || entry.group != rows_.candidate(node, lane)) continue;
      entry.group = no_group;
      stays[lane] = true;
    }
  }
  std::uint32_t next = 0;
  float total = 0;
  for (std::uint32_t lane = 0; lane < candidates; ++lane) {
    while (next < candidates && best[next].group == no_group) ++next;
    if (!stays[lane] && next < candidates) {
      replace_candidate(node, lane, best[next++].group, messages);
    }
    total += rows_.row(node)[lane];
  }
  for (std::uint32_t lane = 0; lane < candidates; ++lane) rows_.row(node)[lane] /= total;
}

void SparsePropagation::replace_candidate(NodeId node, std::uint32_t lane, CommunityId group,
                                          float* messages) {
  rows_.set_candidate(node, lane, group, belief_floor);
  if (messages == nullptr) return;
  const std::uint64_t floats =
      kernel::message_floats(instance_.kernels(), layout(), instance_.network.degree(node));
  for (std::uint64_t at = lane; at < floats; at += candidates) messages[at] = 0;
}

}  // namespace pottsbp
