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

// Pins and a warm start give numbers. The other groups get free ones, in the order of their
// `ranks`.
Labels around_given_numbers(const Instance& instance, bool chose_count, const Labels& labels,
                            const Labels& ranks) {
  const Request& request = instance.request;
  const std::size_t groups = ranks.size();
  Labels numbers(groups, no_group);
  std::copy_n(request.numbers.begin(), request.pins.groups, numbers.begin());
  if (groups > 1) keep_warm_numbers(instance, labels, numbers);
  std::unordered_set<CommunityId> taken(numbers.begin(), numbers.end());
  // A new community does not take the number of one that has gone, unless q leaves no other.
  if (chose_count && !request.groups) taken.insert(request.numbers.begin(), request.numbers.end());
  CommunityId next = 0;
  Labels ranked(groups);
  for (CommunityId group = 0; group < groups; ++group) ranked[ranks[group]] = group;
  for (const CommunityId group : ranked) {
    if (numbers[group] != no_group) continue;
    while (taken.contains(next)) ++next;
    numbers[group] = next++;
  }
  return numbers;
}

}  // namespace

Labels in_order_of_nodes(const Sharing& sharing, const Labels& first, const std::stop_token& stop) {
  Labels at_node(sharing.own_nodes, no_group);
  for_each_index(first.size(), stop, [&](std::size_t group) {
    if (first[group] != no_group) at_node[first[group]] = static_cast<CommunityId>(group);
  });
  Labels order = indices_where<NodeId>(at_node.size(), stop,
                                       [&](std::size_t node) { return at_node[node] != no_group; });
  relabel(order, at_node, stop);
  return sharing.alone() ? order : Labels(sharing.peers->gather(order).items);
}

Labels numbers_by_size(const Array<NodeId>& sizes, const Labels& order) {
  const Labels first = first_nodes(order, static_cast<std::uint32_t>(sizes.size()), {});
  // A counting sort, after which only the few large ones are compared.
  const auto large = static_cast<NodeId>(std::min<std::size_t>(sizes.size(), 1024));
  auto ranked = list_indices(0, order.size(), large + 1, {}, [&](std::size_t at) {
    return first[order[at]] == at ? large - std::min(sizes[order[at]], large) : no_group;
  });
  std::stable_sort(
      ranked.items.begin(), ranked.items.begin() + ranked.first[1],
      [&](NodeId one, NodeId other) { return sizes[order[one]] > sizes[order[other]]; });
  Labels numbers(sizes.size(), no_group);
  for_each_index(ranked.items.size(), {}, [&](std::size_t number) {
    numbers[order[ranked.items[number]]] = static_cast<CommunityId>(number);
  });
  return numbers;
}

void number_communities(const Instance& instance, bool chose_count, std::uint32_t groups,
                        Result& result) {
  const Request& request = instance.request;
  const std::span<const CommunityId> labels = result.labels;
  const std::stop_token& stop = instance.context.stop;
  Array<NodeId> sizes = count_by_key<NodeId>(labels.size(), groups, stop,
                                             [&](std::size_t node) { return labels[node]; });
  instance.context.peers.sum(sizes);
  result.community_count = static_cast<std::uint32_t>(groups - std::ranges::count(sizes, 0));
  Labels order =
      in_order_of_nodes(instance.network.sharing(), first_nodes(labels, groups, stop), stop);
  for (CommunityId group = 0; result.community_count < groups && group < groups; ++group) {
    if (sizes[group] == 0) order.push_back(group);
  }
  Labels numbers = numbers_by_size(sizes, order);
  if (!request.numbers.empty())
    numbers = around_given_numbers(instance, chose_count, Labels(labels), numbers);
  relabel(result.labels, numbers, stop);
  relabel(result.marginals.communities, numbers, stop);
}

}  // namespace pottsbp
