#include "search/block_densities.hpp"

#include <algorithm>

#include "core/tuning.hpp"

namespace pottsbp {

BlockDensities::BlockDensities(const Instance& instance, const BeliefRows& rows)
    : groups_(rows.groups()),
      weights_(groups_ * groups_),
      masses_(groups_),
      sampled_masses_(groups_) {
  const Network& network = instance.network;
  const Labels labels = network.sharing().with_ghosts(most_probable_labels(instance, rows));
  const std::stop_token& stop = instance.context.stop;
  const auto blocks = static_cast<double>(weights_.size());
  const NodeId step =
      static_cast<NodeId>(network.edges / tuning::sampled_edges_per_block / blocks) | 1;
  masses_ = sum_by_key(masses_, network.node_count(), stop,
                       [&](std::size_t node, std::vector<double>& part) {
                         part[labels[node]] += network.propensity[node];
                       });
  const std::size_t samples = block_count(network.node_count(), step);
  sampled_masses_ =
      sum_by_key(sampled_masses_, samples, stop, [&](std::size_t at, std::vector<double>& part) {
        part[labels[at * step]] += network.propensity[at * step];
      });
  weights_ = sum_by_key(
      weights_, samples, stop,
      [&](std::size_t at, std::vector<double>& part) {
        const std::size_t node = at * step;
        for (std::uint64_t edge = network.offsets[node]; edge < network.offsets[node + 1]; ++edge) {
          part[labels[node] * groups_ + labels[network.neighbors[edge]]] += network.weight(edge);
        }
      },
      1 + network.neighbors.size() / (std::size_t{network.node_count()} + 1));
  for (std::vector<double>* values : {&weights_, &masses_, &sampled_masses_}) {
    instance.context.peers.sum(*values);
  }
  double weight = 0;
  double pairs = 1e-30;
  for (std::size_t one = 0; one < groups_; ++one) {
    for (std::size_t other = 0; other < groups_; ++other) {
      if (one == other) continue;
      weight += weights_[one * groups_ + other];
      pairs += sampled_masses_[one] * masses_[other];
    }
  }
  outside_ = weight / pairs;
  empty_below_ = tuning::empty_below * network.mass / rows.groups();

  // The upper quartile by mass, which is that of true groups even when most labels cover two.
  std::vector<double> densities(groups_);
  for (CommunityId group = 0; group < groups_; ++group) densities[group] = density(group, group);
  double mass = 0;
  for (const std::size_t group : by_falling_value(densities)) {
    if (mass < network.mass / 4) inside_ = densities[group];
    mass += masses_[group];
  }
}

double BlockDensities::closeness(CommunityId one, CommunityId other) const {
  if (empty(one) || empty(other)) return 0;
  const double inside = std::max(density(one, one), density(other, other));
  return (density(one, other) - outside_) / std::max(inside - outside_, 1e-30);
}

bool BlockDensities::thin(CommunityId group) const {
  return density(group, group) - outside_ < tuning::thin_below * (inside_ - outside_);
}

double BlockDensities::shortfall(CommunityId group) const {
  return (inside_ - density(group, group)) * masses_[group] * masses_[group];
}

double BlockDensities::density(CommunityId one, CommunityId other) const {
  return (weights_[one * groups_ + other] + weights_[other * groups_ + one]) /
         (sampled_masses_[one] * masses_[other] + sampled_masses_[other] * masses_[one] + 1e-30);
}

}  // namespace pottsbp
