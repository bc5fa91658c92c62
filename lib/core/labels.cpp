#include "core/labels.hpp"

#include <algorithm>
#include <array>
#include <atomic>
#include <numeric>
#include <utility>

#include "core/tuning.hpp"
#include "machine/parallel.hpp"

namespace pottsbp {
namespace {

// 1 for each label below `bound` that a node of any process has.
std::vector<std::uint8_t> used_labels(const Labels& labels, std::size_t bound, Peers& peers) {
  std::vector<std::uint8_t> used(bound);
  for_each_index(labels.size(), {}, [&, flags = used.data()](std::size_t node) {
    // Most are set already, and reading leaves their cache lines shared.
    const std::atomic_ref flag(flags[labels[node]]);
    if (flag.load(std::memory_order_relaxed) == 0) flag.store(1, std::memory_order_relaxed);
  });
  peers.maximize(used);
  return used;
}

}  // namespace

Labels separate_labels(std::size_t count, CommunityId first) {
  Labels labels(count);
  std::iota(labels.begin(), labels.end(), first);
  return labels;
}

std::uint32_t label_bound(const Labels& labels, Peers& peers) {
  const auto bound_of = [](std::span<const CommunityId> some, CommunityId step) {
    CommunityId bound = 0;
    for (const CommunityId label : some) bound = std::max(bound, label + step);
    return bound;
  };
  const auto of_block = [&](std::size_t begin, std::size_t end) {
    return bound_of(std::span(labels).subspan(begin, end - begin), 1);
  };
  CommunityId bound = bound_of(map_blocks(labels.size(), {}, of_block), 0);
  peers.maximize({&bound, 1});
  return bound;
}

std::uint32_t count_distinct(const Labels& labels, Peers& peers) {
  const std::vector<std::uint8_t> used = used_labels(labels, label_bound(labels, peers), peers);
  return static_cast<std::uint32_t>(std::count(used.begin(), used.end(), 1));
}

void relabel(Labels& labels, const Labels& new_label, const std::stop_token& stop) {
  for_each_index(labels.size(), stop,
                 [&](std::size_t node) { labels[node] = new_label[labels[node]]; });
}

std::uint32_t close_gaps(Labels& labels, std::size_t bound, const std::stop_token& stop,
                         Peers& peers) {
  const std::vector<std::uint8_t> used = used_labels(labels, bound, peers);
  Labels numbers(bound);
  std::exclusive_scan(used.begin(), used.end(), numbers.begin(), CommunityId{0});
  const std::uint32_t count = bound == 0 ? 0 : numbers.back() + used.back();
  if (count < bound) relabel(labels, numbers, stop);
  return count;
}

// Boyer and Moore's vote.
Labels majority_labels(const Labels& parts, std::uint32_t count, const Labels& labels,
                       const std::stop_token& stop, Peers& peers) {
  Labels majority(count, no_group);
  std::vector<NodeId> leads(count);
  const std::size_t stride =
      (parts.size() / (tuning::voters_per_part * std::size_t{count} + 1)) | 1;
  for (std::size_t node = 0; node < parts.size(); node += stride) {
    const CommunityId part = parts[node];
    if (leads[part] == 0) majority[part] = labels[node];
    majority[part] == labels[node] ? ++leads[part] : --leads[part];
  }
  const auto unheard = [&](std::size_t node) { return majority[parts[node]] == no_group; };
  for (const NodeId node : indices_where<NodeId>(stride > 1 ? parts.size() : 0, stop, unheard))
    majority[parts[node]] = labels[node];
  if (peers.alone()) return majority;
  // The process with the longest lead decides.
  std::vector<std::uint64_t> votes(count);
  for (CommunityId part = 0; part < count; ++part) {
    if (majority[part] != no_group) votes[part] = (leads[part] * stride + 1) << 32 | majority[part];
  }
  peers.maximize(votes);
  for (CommunityId part = 0; part < count; ++part)
    majority[part] = votes[part] > 0 ? static_cast<CommunityId>(votes[part]) : no_group;
  return majority;
}

Labels value_per_part(const Labels& parts, std::uint32_t count, const Labels& values,
                      Peers& peers) {
  Labels picked(count);
  for_each_index(parts.size(), {},
                 [&](std::size_t node) { raise_atomically(picked[parts[node]], values[node]); });
  peers.maximize(picked);
  return picked;
}

std::map<LabelPair, double> count_label_pairs(const Labels& first, const Labels& second,
                                              Peers& peers) {
  std::map<LabelPair, double> counts;
  for (std::size_t node = 0; node < second.size(); ++node) {
    if (second[node] != no_group) ++counts[{first[node], second[node]}];
  }
  if (peers.alone()) return counts;
  struct Cell {
    CommunityId first, second;
    double count;
  };
  std::vector<Cell> cells;
  for (const auto& [pair, count] : std::exchange(counts, {}))
    cells.push_back({pair.first, pair.second, count});
  for (const Cell& cell : peers.gather(std::move(cells)).items)
    counts[{cell.first, cell.second}] += cell.count;
  return counts;
}

void agree_on_names(std::map<std::uint64_t, NodeId>& names, Peers& peers) {
  if (peers.alone()) return;
  std::vector<std::array<std::uint64_t, 2>> own;
  for (const auto& [key, name] : std::exchange(names, {})) own.push_back({key, name});
  for (const auto& [key, name] : peers.gather(std::move(own)).items)
    names.try_emplace(key, static_cast<NodeId>(name));
}

std::vector<std::size_t> by_falling_value(const std::vector<double>& values) {
  std::vector<std::size_t> order(values.size());
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(),
                   [&](std::size_t one, std::size_t other) { return values[one] > values[other]; });
  return order;
}

}  // namespace pottsbp
