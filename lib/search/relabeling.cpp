#include "search/relabeling.hpp"

#include <algorithm>
#include <span>
#include <utility>

#include "machine/random.hpp"
#include "search/block_densities.hpp"
#include "search/starts.hpp"
#include "solver/summaries.hpp"

namespace pottsbp {
namespace {

using LabelMergers = std::vector<Relabeling::Merger>;

// The labels in use, those that lack the most weight first.
Labels thinnest_first(const BlockDensities& blocks, std::uint32_t groups) {
  Labels labels = separate_labels(groups);
  std::erase_if(labels, [&](CommunityId group) { return blocks.empty(group); });
  std::stable_sort(labels.begin(), labels.end(), [&](CommunityId one, CommunityId other) {
    return blocks.shortfall(one) > blocks.shortfall(other);
  });
  return labels;
}

// Empty labels, which go to `host`, and then pairs of close ones that share no label.
LabelMergers find_mergers(const BlockDensities& blocks, std::uint32_t pinned, std::uint32_t groups,
                          CommunityId host) {
  LabelMergers mergers;
  LabelMergers close;
  for (CommunityId freed = pinned; freed < groups; ++freed) {
    if (blocks.empty(freed)) mergers.push_back({host, freed});
    for (CommunityId kept = 0; kept < freed; ++kept) {
      if (blocks.closeness(kept, freed) > tuning::close_above) close.push_back({kept, freed});
    }
  }
  std::stable_sort(close.begin(), close.end(), [&](const auto& one, const auto& other) {
    return blocks.closeness(one.kept, one.freed) > blocks.closeness(other.kept, other.freed);
  });
  std::vector<bool> used(groups);
  for (const auto& pair : close) {
    if (used[pair.kept] || used[pair.freed]) continue;
    used[pair.kept] = used[pair.freed] = true;
    mergers.push_back(pair);
  }
  return mergers;
}

template <typename Values>
Values first_of(Values values, std::size_t count) {
  values.resize(std::min(values.size(), count));
  return values;
}

// Whether a label that is in use takes part in a merger with another one.
bool takes_part(const BlockDensities& blocks, const LabelMergers& mergers, CommunityId group) {
  return std::any_of(mergers.begin(), mergers.end(), [&](const auto& merger) {
    return !blocks.empty(merger.freed) && (merger.kept == group || merger.freed == group);
  });
}

// The lightest label in use that has no pin, with the one that is closest to it.
LabelMergers merge_lightest(const BlockDensities& blocks, std::uint32_t pinned,
                            const Labels& used) {
  CommunityId freed = no_group;
  for (const CommunityId group : used) {
    if (group >= pinned && (freed == no_group || blocks.mass(group) < blocks.mass(freed)))
      freed = group;
  }
  if (freed == no_group) return {};
  LabelMergers best;
  for (const CommunityId kept : used) {
    if (kept == freed) continue;
    if (best.empty() || blocks.closeness(kept, freed) > blocks.closeness(best[0].kept, freed)) {
      best = {{kept, freed}};
    }
  }
  return best;
}

// Each freed label splits one that took no part in a merger, or failing that the merged one.
Relabeling swap_labels(const BlockDensities& blocks, LabelMergers mergers, Labels thinnest) {
  std::erase_if(thinnest, [&](CommunityId group) { return takes_part(blocks, mergers, group); });
  Relabeling swap{std::move(mergers), {}};
  for (std::size_t index = 0; index < swap.mergers.size(); ++index) {
    swap.splits.push_back(index < thinnest.size() ? thinnest[index] : swap.mergers[index].kept);
  }
  return swap;
}

// How many labels may be added.
std::size_t room_for_labels(const Instance& instance, std::uint32_t groups) {
  const std::uint32_t most = std::min(instance.request.most_groups(), most_dense_groups(instance));
  return most > groups ? most - groups : 0;
}

void split_labels(const Instance& instance, std::span<const Relabeling::Merger> splits,
                  std::uint64_t seed, BeliefRows& rows) {
  instance.context.for_each_task([&](std::size_t task, NodeId first, NodeId last) {
    Random random(instance.context.peers.own_seed(seed), task);
    for (NodeId node = first; node < last; ++node) {
      float* row = rows.row(node);
      for (const auto& [split, fresh] : splits) {
        const auto part = static_cast<float>(0.5 + tuning::start_noise * (random.uniform() - 0.5));
        row[fresh] = row[split] * part;
        row[split] *= 1 - part;
      }
      rows.normalize(node);
    }
  });
}

// Whether the groups are so faint and small that only trials can tell their number.
bool may_be_miscounted(const Instance& instance, const Solution& solution) {
  const double nodes = instance.network.linked_nodes;
  return solution.entropy > tuning::faint_entropy * nodes &&
         nodes < tuning::miscounted_group_size * solution.rows.groups();
}

}  // namespace

std::vector<Relabeling> propose_relabelings(const Instance& instance, const Solution& solution) {
  const std::uint32_t groups = solution.rows.groups();
  const BlockDensities blocks(instance, solution.rows);
  const Labels thinnest = thinnest_first(blocks, groups);
  if (thinnest.empty()) return {};
  const LabelMergers mergers =
      find_mergers(blocks, instance.request.pins.groups, groups, thinnest[0]);

  std::vector<Relabeling> moves;
  const auto propose = [&](Relabeling move) {
    if (move == Relabeling{} || groups + move.splits.size() < move.mergers.size() + 2) return;
    if (std::find(moves.begin(), moves.end(), move) == moves.end())
      moves.push_back(std::move(move));
  };
  const std::size_t empties = groups - thinnest.size();
  const LabelMergers safest = first_of(mergers, std::max<std::size_t>(empties, 1));
  if (!instance.request.groups) {
    Labels thin = thinnest;
    std::erase_if(thin, [&](CommunityId group) {
      return !blocks.thin(group) || takes_part(blocks, mergers, group);
    });
    const std::size_t room = room_for_labels(instance, groups);
    propose({mergers, first_of(thin, room + mergers.size())});
    propose({.mergers = safest});
    propose({.mergers = mergers});
    if (may_be_miscounted(instance, solution)) {
      const auto some = static_cast<std::size_t>(tuning::split_on_trial * groups);
      propose({.mergers = merge_lightest(blocks, instance.request.pins.groups, thinnest)});
      propose({.splits = first_of(thinnest, std::min(room, some))});
      propose({.splits = first_of(thinnest, std::min<std::size_t>(room, 1))});
    }
    propose({.splits = first_of(thin, std::min<std::size_t>(room, 1))});
  }
  propose(swap_labels(blocks, mergers, thinnest));
  propose(swap_labels(blocks, safest, thinnest));
  return moves;
}

RunState apply_relabeling(const Instance& instance, const Solution& solution,
                          const Relabeling& relabeling, std::uint64_t seed) {
  const auto& [mergers, splits] = relabeling;
  // Freed labels that a split will take keep their places, which given shares may refer to.
  std::vector<bool> dropped(solution.rows.groups());
  for (std::size_t index = splits.size(); index < mergers.size(); ++index) {
    dropped[mergers[index].freed] = true;
  }
  Labels place(dropped.size());
  std::uint32_t groups = 0;
  for (std::size_t group = 0; group < place.size(); ++group)
    place[group] = dropped[group] ? 0 : groups++;
  Labels new_group = place;
  // Backward, since the host of an empty label may itself be freed.
  for (auto merger = mergers.rbegin(); merger != mergers.rend(); ++merger) {
    new_group[merger->freed] = new_group[merger->kept];
  }
  LabelMergers halves;
  for (std::size_t index = 0; index < splits.size(); ++index) {
    halves.push_back({new_group[splits[index]],
                      index < mergers.size() ? place[mergers[index].freed] : groups++});
  }
  BeliefRows rows = regroup(instance, solution.rows, new_group, groups);
  split_labels(instance, halves, seed, rows);
  BlockModel model{solution.model.pooled, shares_of(sizes_of(summarize_nodes(instance, rows)))};
  return {std::move(rows), with_given_values(instance, std::move(model))};
}

}  // namespace pottsbp
