#include "detect/warm_start.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/change_tuning.hpp"
#include "detect/routes.hpp"
#include "search/starts.hpp"

namespace pottsbp {
namespace {

// The nodes that are apart from most of their companions in the other partition.
double disagreement(const Partition& one, const Partition& other) {
  std::vector<double> first(one.count());
  std::vector<double> second(other.count());
  double nodes = 0;
  for (const auto& [groups, count] : count_label_pairs(one.labels, other.labels, *one.peers)) {
    first[groups.first] = std::max(first[groups.first], count);
    second[groups.second] = std::max(second[groups.second], count);
    nodes += count;
  }
  return nodes - std::min(std::reduce(first.begin(), first.end()),
                          std::reduce(second.begin(), second.end()));
}

bool names_all_nodes_and_keeps_pins(const Request& request, Peers& peers) {
  bool fault = false;
  for (NodeId node = 0; node < request.warm.size() && !fault; ++node) {
    fault = request.warm[node] == no_group ||
            (request.pins.holds(node) && request.warm[node] != request.pins.labels[node]);
  }
  return !peers.any(fault);
}

// Whether the start has what any answer to the request has.
bool could_be_an_answer(const Instance& instance) {
  const Request& request = instance.request;
  const Network& network = instance.network;
  const std::stop_token& stop = instance.context.stop;
  if (!request.starts_warm || !labels_apply(instance) || network.edges == 0 ||
      !names_all_nodes_and_keeps_pins(request, network.peers())) {
    return false;
  }
  const auto count = static_cast<std::uint32_t>(request.numbers.size());
  Array<NodeId> sizes = count_by_key<NodeId>(request.warm.size(), count, stop,
                                             [&](std::size_t node) { return request.warm[node]; });
  network.peers().sum(sizes);
  const bool connected = !request.groups && !request.max_groups && request.pins.groups == 0 &&
                         network.weights.lowest >= 0;
  return count <= request.most_groups() &&
         std::ranges::max(sizes) <= request.max_size.value_or(no_group) &&
         (!connected || count_disconnected(network.adjacency, request.warm, count, stop) == 0);
}

// They disagree on so many `nodes`.
bool are_alike(const Instance& instance, const Partition& start, const Partition& found,
               const Choice& choice, double nodes) {
  const Request& request = instance.request;
  const Network& network = instance.network;
  const auto count_small = [&](const Partition& partition) {
    return std::ranges::count_if(partition.groups.summary, [&](const GroupSums& group) {
      return group.size < request.min_size.value_or(0);
    });
  };
  // Without structure, only a split that was asked for has several answers.
  if (!choice.cut && !request.groups && choice.shown.evidence() <= 0) return false;
  const double gain = evidence_of(found.groups) - evidence_of(start.groups);
  // Where the labels are not the model's best, chance decides about whole borders.
  const bool loose = choice.cut || choice.shown.lead().figures.plan == SearchPlan::clustered;
  const double witnesses = loose ? 2 * network.edges / network.linked_nodes : 1;
  return (!request.groups || start.count() == found.count()) &&
         (request.max_size || count_small(start) <= count_small(found)) &&
         gain <= tuning::chance_gain_per_node * witnesses * nodes &&
         std::abs(gain) <= tuning::chance_gain_per_edge * network.edges;
}

Choice search_plainly(const Search& search, const Resumption& resumption) {
  Answer answer = search_graph(search, resumption);
  return choose_level(search.instance(), natural_choice(search.instance(), std::move(answer)));
}

}  // namespace

Choice search_and_choose(const Search& search, const Resumption& resumption) {
  const auto& [context, request, network, depth] = search;
  if (!could_be_an_answer(search.instance())) return search_plainly(search, resumption);
  Request cold = request;
  cold.starts_warm = false;
  cold.warm.clear();
  cold.numbers.resize(cold.pins.groups);
  const Notes notes = context.notes;
  Choice choice = search_plainly({context, cold, network, depth}, {});
  // The search may have changed the network's model.
  const Partition start = make_partition(Level::of(network, {}), request.warm, context.stop);
  const Partition found = choice.partition(context.stop);
  const double apart = disagreement(start, found);
  if (apart == 0 || are_alike(search.instance(), start, found, choice, apart)) {
    if (apart > 0) choice = hold_labels(search.instance(), std::move(choice), start.labels);
    for (Region& region : choice.shown.regions) region.figures.start = Start::warm;
    return choice;
  }
  context.notes = notes;
  context.work = 0;
  context.spent.searches = 0;
  network = Network(context, network.adjacency, ModelChoice::of(request));
  return search_plainly(search, resumption);
}

}  // namespace pottsbp
