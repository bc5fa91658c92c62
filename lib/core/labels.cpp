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
Array<std::uint8_t> used_labels(const Labels& labels, std::size_t bound, Peers& peers) {
  Array<std::uint8_t> used(bound);
  run_blocks(labels.size(), block_size_for(labels.size()), {},
             [&](std::size_t begin, std::size_t end) {
               std::uint8_t* const flags = used.data();
               for (const CommunityId label : std::span(labels).subspan(begin, end - begin)) {
                 // Reading leaves a cache line shared. It would mispredict where few nodes share a
                 // label.
                 const std::atomic_ref flag(flags[label]);
                 if (bound > labels.size() / 16 || flag.load(std::memory_order_relaxed) == 0)
                   flag.store(1, std::memory_order_relaxed);
               }
             });
  peers.maximize(used);
  return used;
}

}  // namespace

Labels separate_labels(std::size_t count, CommunityId first) {
  Labels labels = Labels::unwritten(count);
  write_in_blocks<CommunityId>(count, [&](std::size_t begin, std::size_t end) {
    std::iota(labels.data() + begin, labels.data() + end, first + static_cast<CommunityId>(begin));
  });
  return labels;
}

std::uint32_t label_bound(std::span<const CommunityId> labels, Peers& peers) {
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
  const Array<std::uint8_t> used = used_labels(labels, label_bound(labels, peers), peers);
  return static_cast<std::uint32_t>(std::count(used.begin(), used.end(), 1));
}

Labels relabeled(const Labels& labels, const Labels& new_label, const std::stop_token& stop) {
  Labels result = Labels::unwritten(labels.size());
  for_each_index(labels.size(), stop,
                 [&](std::size_t node) { result[node] = new_label[labels[node]]; });
  return result;
}

Labels first_nodes(std::span<const CommunityId> labels, std::uint32_t count,
                   const std::stop_token& stop) {
  Labels first(count, no_group);
  for_each_index(labels.size(), stop, [&](std::size_t node) {
    lower_atomically(first[labels[node]], static_cast<NodeId>(node));
  });
  return first;
}

void relabel(std::span<CommunityId> labels, const Labels& new_label, const std::stop_token& stop) {
  for_each_index(labels.size(), stop,
                 [&](std::size_t node) { labels[node] = new_label[labels[node]]; });
}

std::uint32_t close_gaps(Labels& labels, std::size_t bound, const std::stop_token& stop,
                         Peers& peers) {
  // Each flag becomes the count of those before it in its page.
  constexpr std::size_t page = 256;
  Array<std::uint8_t> ranks = used_labels(labels, bound, peers);
  std::vector<CommunityId> first(block_count(bound, page) + 1);
  for_each_index(first.size() - 1, block_size_for(bound) / page, stop, [&](std::size_t index) {
    CommunityId used = 0;
    for (std::uint8_t& rank :
         std::span(ranks).subspan(index * page, std::min(page, bound - index * page)))
      used += std::exchange(rank, static_cast<std::uint8_t>(used));
    first[index] = used;
  });
  std::exclusive_scan(first.begin(), first.end(), first.begin(), CommunityId{0});
  const std::uint32_t count = first.back();
  for_each_index(count < bound ? labels.size() : 0, stop, [&](std::size_t node) {
    labels[node] = first[labels[node] / page] + ranks[labels[node]];
  });
  return count;
}

// Boyer and Moore's vote.
std::vector<CommunityId> rank_labels(std::span<CommunityId> labels, Peers& peers) {
  const auto distinct = [](std::vector<CommunityId> values) {
    std::erase(values, no_group);
    std::ranges::sort(values);
    values.erase(std::unique(values.begin(), values.end()), values.end());
    return values;
  };
  std::vector<CommunityId> used = distinct({labels.begin(), labels.end()});
  if (!peers.alone()) used = distinct(peers.gather(used).items);
  for (CommunityId& label : labels) {
    if (label != no_group)
      label = static_cast<CommunityId>(std::ranges::lower_bound(used, label) - used.begin());
  }
  return used;
}

Labels without_gaps(std::span<const CommunityId> numbers, const std::stop_token& stop) {
  Labels labels(numbers);
  if (label_bound(labels) > labels.size()) rank_labels(labels);
  close_gaps(labels, labels.size(), stop);
  return labels;
}

Labels majority_labels(const Labels& parts, std::uint32_t count, const Labels& labels,
                       const std::stop_token& stop, Peers& peers) {
  Labels majority = Labels::unwritten(count);
  auto leads = Array<NodeId>::unwritten(count);  // One more than the lead, or 0 without a voter.
  const std::size_t stride =
      (parts.size() / (tuning::voters_per_part * std::size_t{count} + 1)) | 1;
  const std::size_t voters = block_count(parts.size(), stride);
  const auto lists = list_indices(0, voters, count, stop,
                                  [&](std::size_t voter) { return parts[voter * stride]; });
  for_each_index(count, block_size_for(voters) * count / (voters + 1) + 1, stop,
                 [&](std::size_t part) {
                   CommunityId leader = no_group;
                   NodeId lead = 0;
                   const auto all = lists.of(part);
                   const std::size_t step = all.size() / (4 * tuning::voters_per_part) + 1;
                   for (std::size_t at = 0; at < all.size(); at += step) {
                     const CommunityId vote = labels[all[at] * stride];
                     leader = lead == 0 ? vote : leader;
                     lead += leader == vote ? 1 : -1;
                   }
                   majority[part] = leader;
                   leads[part] = all.empty() ? 0 : static_cast<NodeId>(lead * step * stride + 1);
                 });
  const auto unheard = [&](std::size_t node) { return leads[parts[node]] == 0; };
  for (const NodeId node : indices_where<NodeId>(stride > 1 ? parts.size() : 0, stop, unheard)) {
    majority[parts[node]] = labels[node];
    leads[parts[node]] = 1;
  }
  if (peers.alone()) return majority;
  // The process with the longest lead decides.
  std::vector<std::uint64_t> votes(count);
  for (CommunityId part = 0; part < count; ++part) {
    if (leads[part] > 0) votes[part] = std::uint64_t{leads[part]} << 32 | majority[part];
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
