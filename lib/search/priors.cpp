#include "search/priors.hpp"

#include <algorithm>

#include "solver/summaries.hpp"

namespace pottsbp {

void match_by_size(const Instance& instance, const std::vector<double>& sizes, Labels& new_group) {
  std::vector<double> shares = instance.request.shares;
  shares.resize(std::max(shares.size(), sizes.size()));
  std::vector<std::size_t> places = by_falling_value(shares);
  std::erase_if(places, [&](std::size_t place) { return place < instance.request.pins.groups; });
  auto place = places.begin();
  for (const std::size_t group : by_falling_value(sizes)) {
    if (new_group[group] == no_group) new_group[group] = static_cast<CommunityId>(*place++);
  }
}

Labels match_to_priors(const Instance& instance, const BeliefRows& rows) {
  const std::uint32_t groups = rows.groups();
  Labels new_group(groups, no_group);
  std::vector<bool> taken(groups);

  std::vector<double> votes(std::size_t{instance.request.pins.groups} * groups);
  for (NodeId node = 0; node < instance.request.pins.flags.size(); ++node) {
    if (!instance.request.pins.holds(node)) continue;
    rows.for_each_belief(node, [&](CommunityId group, double belief) {
      votes[std::size_t{instance.request.pins.labels[node]} * groups + group] += belief;
    });
  }
  instance.context.peers.sum(votes);
  for (const std::size_t cell : by_falling_value(votes)) {
    if (taken[cell / groups] || new_group[cell % groups] != no_group) continue;
    new_group[cell % groups] = static_cast<CommunityId>(cell / groups);
    taken[cell / groups] = true;
  }
  match_by_size(instance, sizes_of(summarize_nodes(instance, rows)), new_group);
  return new_group;
}

}  // namespace pottsbp
