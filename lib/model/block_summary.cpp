#include "model/block_summary.hpp"

#include <algorithm>
#include <cmath>

namespace pottsbp {

double pair_share(const Network& network, double mass, double pairs) {
  if (mass <= 0) return 1;
  // Dividing by the mass takes out the rounding that all groups share.
  return std::clamp(pairs * std::pow(network.mass / mass, 2) / network.all_pairs(), 1e-12, 1.0);
}

GroupSums total_of(const BlockSummary& summary) {
  GroupSums total;
  for (const GroupSums& group : summary) total += group;
  return total;
}

PooledSums pool(const Network& network, const BlockSummary& summary) {
  double pairs = 0;
  double mass = 0;
  double weight = 0;
  for (const GroupSums& group : summary) {
    pairs += group.pairs();
    mass += group.mass;
    weight += group.weight;
  }
  return {pair_share(network, mass, pairs), weight};
}

std::size_t count_communities(const BlockSummary& summary) {
  return std::count_if(summary.begin(), summary.end(),
                       [](const GroupSums& group) { return group.members > 1; });
}

std::vector<double> sizes_of(const BlockSummary& summary) {
  std::vector<double> sizes;
  sizes.reserve(summary.size());
  for (const GroupSums& group : summary) sizes.push_back(group.size);
  return sizes;
}

void sum_over_peers(Peers& peers, BlockSummary& summary) {
  if (peers.alone()) return;
  std::vector<double> values;
  for (const auto& [mass, self_mass, size, members, edges, weight] : summary) {
    values.insert(values.end(), {mass, self_mass, size, members, edges, weight});
  }
  peers.sum(values);
  const double* next = values.data();
  for (GroupSums& group : summary) {
    group = {next[0], next[1], next[2], next[3], next[4], next[5]};
    next += 6;
  }
}

}  // namespace pottsbp
