#include "detect/numbering.hpp"

#include <algorithm>
#include <unordered_set>
#include <utility>

namespace pottsbp {
namespace {

// A warm start's number goes to the group that shares the most nodes with it.
void keep_warm_numbers(const Instance& instance, const Labels& labels, Labels& numbers) {
  const Request& request = instance.request;
  const auto shared = count_label_pairs(labels, request.warm, instance.context.peers);
  std::vector<std::pair<LabelPair, double>> cells(shared.begin(), shared.end());
  std::stable_sort(cells.begin(), cells.end(),
                   [](const auto& one, const auto& other) { return one.second > other.second; });
  std::vector<bool> taken(request.numbers.size());
  for (const auto& cell : cells) {
    const auto [group, warm] = cell.first;
    if (numbers[group] != no_group || warm < request.pins.groups || taken[warm]) continue;
    numbers[group] = request.numbers[warm];
    taken[warm] = true;
  }
}

}  // namespace

Labels numbers_by_size(const std::vector<double>& sizes, const Labels& order) {
  Labels numbers(sizes.size(), no_group);
  Labels ranked;
  for (const CommunityId community : order) {
    if (std::exchange(numbers[community], 0) == no_group) ranked.push_back(community);
  }
  std::stable_sort(ranked.begin(), ranked.end(),
                   [&](CommunityId one, CommunityId other) { return sizes[one] > sizes[other]; });
  for (CommunityId number = 0; number < ranked.size(); ++number) numbers[ranked[number]] = number;
  return numbers;
}

void number_communities(const Instance& instance, bool chose_count, std::uint32_t groups,
                        Result& result) {
  const Request& request = instance.request;
  const Labels& labels = result.labels;
  const Sharing& sharing = instance.network.sharing();
  std::vector<double> sizes(groups);
  std::vector<double> earliness(groups);
  for (NodeId node = 0; node < labels.size(); ++node) {
    if (sizes[labels[node]]++ == 0)
      earliness[labels[node]] =
          static_cast<double>(sharing.all_nodes - sharing.first_position - node);
  }
  instance.context.peers.sum(sizes);
  instance.context.peers.maximize(earliness);
  for (std::uint32_t group = 0; group < groups; ++group) {
    result.community_count += sizes[group] > 0 ? 1 : 0;
    // Among groups of one size, that with the first node comes first.
    sizes[group] += 0.5 * earliness[group] / instance.network.nodes;
  }
  Labels numbers(groups, no_group);
  std::copy_n(request.numbers.begin(), request.pins.groups, numbers.begin());
  if (groups > 1) keep_warm_numbers(instance, labels, numbers);
  std::unordered_set<CommunityId> taken(numbers.begin(), numbers.end());
  // A new community does not take the number of one that has gone, unless q leaves no other.
  if (chose_count && !request.groups) taken.insert(request.numbers.begin(), request.numbers.end());
  CommunityId next = 0;
  for (const std::size_t group : by_falling_value(sizes)) {
    if (numbers[group] != no_group) continue;
    while (taken.contains(next)) ++next;
    numbers[group] = next++;
  }
  relabel(result.labels, numbers, instance.context.stop);
  relabel(result.marginals.communities, numbers, instance.context.stop);
}

}  // namespace pottsbp
