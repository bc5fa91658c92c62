#include "core/labels.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "core/tuning.hpp"
#include "graph/components.hpp"
#include "machine/parallel.hpp"

namespace pottsbp {

Labels separate_labels(std::size_t count) {
  Labels labels(count);
  std::iota(labels.begin(), labels.end(), 0);
  return labels;
}

std::uint32_t label_bound(const Labels& labels) {
  CommunityId bound = 0;
  for (const CommunityId label : labels) bound = std::max(bound, label + 1);
  return bound;
}

std::uint32_t count_distinct(const Labels& labels) {
  std::vector<std::uint8_t> used(label_bound(labels));
  for (const CommunityId label : labels) used[label] = 1;
  return static_cast<std::uint32_t>(std::count(used.begin(), used.end(), 1));
}

void relabel(Labels& labels, const Labels& new_label, const std::stop_token& stop) {
  for_each_index(labels.size(), stop,
                 [&](std::size_t node) { labels[node] = new_label[labels[node]]; });
}

std::uint32_t close_gaps(Labels& labels, std::size_t bound, const std::stop_token& stop) {
  Labels numbers(bound);
  for (const CommunityId label : labels) numbers[label] = 1;
  std::uint32_t count = 0;
  for (CommunityId& number : numbers) count += std::exchange(number, count);
  if (count < bound) relabel(labels, numbers, stop);
  return count;
}

// Boyer and Moore's vote.
Labels majority_labels(const Labels& parts, std::uint32_t count, const Labels& labels,
                       const std::stop_token& stop) {
  Labels majority(count, no_group);
  std::vector<NodeId> leads(count);
  const std::size_t stride =
      (parts.size() / (tuning::voters_per_part * std::size_t{count} + 1)) | 1;
  for (std::size_t node = 0; node < parts.size(); node += stride) {
    const CommunityId part = parts[node];
    if (leads[part] == 0) majority[part] = labels[node];
    majority[part] == labels[node] ? ++leads[part] : --leads[part];
  }
  if (stride == 1) return majority;
  const auto unheard = [&](std::size_t node) { return majority[parts[node]] == no_group; };
  for (const NodeId node : indices_where<NodeId>(parts.size(), stop, unheard))
    majority[parts[node]] = labels[node];
  return majority;
}

Labels connected_pieces(const Adjacency& graph, std::span<const CommunityId> labels,
                        const std::stop_token& stop) {
  const CsrView rows{graph.offsets, graph.neighbors, graph.weights};
  return partial_components(rows, graph.node_count(), labels, true, stop).pieces;
}

std::vector<std::size_t> by_falling_value(const std::vector<double>& values) {
  std::vector<std::size_t> order(values.size());
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(),
                   [&](std::size_t one, std::size_t other) { return values[one] > values[other]; });
  return order;
}

}  // namespace pottsbp
