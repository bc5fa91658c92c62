#include "model/block_summary.hpp"

#include <algorithm>
#include <cmath>

#include "machine/parallel.hpp"

namespace pottsbp {

double pair_share(const Network& network, double mass, double pairs) {
  if (mass <= 0) return 1;
  // Dividing by the mass takes out the rounding that all groups share.
  return std::clamp(pairs * std::pow(network.mass / mass, 2) / network.all_pairs(), 1e-12, 1.0);
}

GroupSums total_of(const BlockSummary& summary) {
  return sum_of(summary.size(), [&](std::size_t group) { return summary[group]; });
}

PooledSums pool(const Network& network, const BlockSummary& summary) {
  const auto [mass, pairs, weight] =
      sum_of(summary.size(), [&](std::size_t group) {
        return Sums<3>{{summary[group].mass, summary[group].pairs(), summary[group].weight}};
      }).values;
  return {pair_share(network, mass, pairs), weight};
}

std::size_t count_communities(const BlockSummary& summary) {
  return sum_of(summary.size(), [&](std::size_t group) -> std::size_t {
    return summary[group].members > 1 ? 1 : 0;
  });
}

std::vector<double> sizes_of(const BlockSummary& summary) {
  std::vector<double> sizes(summary.size());
  for_each_index(sizes.size(), {}, [&](std::size_t group) { sizes[group] = summary[group].size; });
  return sizes;
}

void sum_over_peers(Peers& peers, BlockSummary& summary) {
  constexpr std::size_t fields = sizeof(GroupSums) / sizeof(double);
  peers.sum(std::span(reinterpret_cast<double*>(summary.data()), fields * summary.size()));
}

BlockSummary counted_once(const Peers& peers, BlockSummary summary) {
  if (peers.rank() > 0) summary.assign(summary.size(), {});
  return summary;
}

}  // namespace pottsbp
