#include "hierarchy/contraction.hpp"

#include <algorithm>
#include <utility>

#include "core/lookup.hpp"
#include "graph/rows.hpp"
#include "hierarchy/bundles.hpp"
#include "hierarchy/members.hpp"
#include "hierarchy/slices.hpp"

namespace pottsbp {
namespace {

template <typename Bundle>
class Contraction {
 public:
  Contraction(const Level& level, const Labels& labels, std::uint32_t groups,
              const Corrections& corrections, const std::stop_token& stop)
      : level_(level),
        labels_(labels, level.sharing, stop),
        members_(level, labels, groups, stop),
        corrections_(corrections) {
    renumbers_ = groups == level.node_count() && !level.summary.empty() && level.peers().alone() &&
                 count_distinct(labels) == groups;
    groups = members_.share_count();
    coarse_.masses = Buffer<std::int64_t>(groups);
    coarse_.units_per_mass = level.units_per_mass;
    coarse_.summary = BlockSummary::unwritten(groups);
    coarse_.anchors.assign(level.anchors.empty() ? 0 : groups, no_group);
    coarse_.own_offsets = Buffer<std::uint64_t>(std::size_t{groups} + 1);
    coarse_.own_offsets[groups] = 0;
  }

  Level run(const Network& network, const std::stop_token& stop) && {
    coarse_.network = &network;
    contract_shares(stop);
    if (members_.first_shares.empty()) return std::move(coarse_);
    return contract(coarse_, members_.groups_of_shares,
                    static_cast<std::uint32_t>(members_.first_shares.size()), stop);
  }

 private:
  using Entry = RowEntry<Bundle>;
  using Scratch = RowScratch<Bundle>;
  static constexpr bool counted = Bundle::counted;
  static constexpr std::size_t batch = Scratch::batch;

  // Edges lead to the first share of their group.
  void contract_shares(const std::stop_token& stop) {
    RowBlocks<Bundle> rows(coarse_, row_blocks(members_.work, 4),
                           members_.work.back() + corrections_.links.items.size());
    rows.fill(stop, [&](CommunityId share, Scratch& scratch) { add_up(share, scratch); });
    std::move(rows).store(stop, [&](CommunityId group) { return members_.first_share(group); });
  }

  // Writes the share's sums, and leaves its edges to other groups in the tally.
  void add_up(CommunityId share, Scratch& scratch) {
    const CommunityId group = members_.group_of(share);
    const bool corrected = !corrections_.sums.empty() && share == members_.first_share(group);
    const auto corrections =
        corrected ? corrections_.links.of(group) : std::span<const Corrections::Link>();
    if (renumbers_ && corrections.empty() && members_.first_shares.empty())
      return copy_row(share, scratch);
    scratch.tally.reserve(
        std::min<std::uint64_t>(members_.work[share + 1] - members_.work[share], 2 * batch));
    std::int64_t mass = 0;
    GroupSums sums;
    Bundle inside;
    std::size_t waiting = 0;
    const auto tally_leaving = [&] {
      scratch.tally.reserve_more(waiting);
      for (const Entry& entry : std::span(scratch.leaving).first(std::exchange(waiting, 0))) {
        scratch.tally.add(entry.group, Bundle::of(entry.bundle));
        inside = inside - Bundle::of(entry.bundle);
      }
    };
    for (std::size_t at = members_.first[share]; at < members_.first[share + 1]; ++at) {
      const NodeId node = members_.nodes[at];
      prefetch_after(at);
      mass += level_.mass(node);
      sums += level_.sums_of(node);
      if (level_.anchored(node)) coarse_.anchors[share] = level_.anchors[node];
      const std::uint64_t end = level_.offsets[node + 1];
      for (std::uint64_t edge = level_.offsets[node]; edge < end; edge += batch) {
        inside = inside + read_edges(edge, std::min(edge + batch, end), group, scratch, waiting);
        if (waiting >= batch) tally_leaving();
      }
    }
    tally_leaving();
    scratch.tally.reserve_more(corrections.size());
    for (const auto& [other, weight, edges] : corrections) {
      if (other != group) scratch.tally.add(other, Bundle::of_edges(weight, edges));
      if (other == group) sums += {.edges = edges / 2.0, .weight = weight / 2.0};
    }
    if (corrected) {
      sums += corrections_.sums[group];
      mass += corrections_.masses[group];
    }
    sums.edges += inside.edges() / 2;
    sums.weight += inside.edges() > 0 ? inside.weight / 2 : 0;
    coarse_.masses[share] = mass;
    coarse_.summary[share] = sums;
  }

  // For a node that only gets a new number, as all its neighbours do.
  void copy_row(CommunityId group, Scratch& scratch) {
    const NodeId node = members_.nodes[group];
    coarse_.masses[group] = level_.mass(node);
    coarse_.summary[group] = level_.summary[node];
    if (!corrections_.sums.empty()) {
      coarse_.masses[group] += corrections_.masses[group];
      coarse_.summary[group] += corrections_.sums[group];
    }
    if (level_.anchored(node)) coarse_.anchors[group] = level_.anchors[node];
    const std::uint64_t end = level_.offsets[node + 1];
    Entry* next = scratch.room_for(end - level_.offsets[node]);
    for (std::uint64_t edge = level_.offsets[node]; edge < end; ++edge)
      *next++ = {
          labels_[level_.neighbors[edge]],
          Bundle::of_edges(level_.weight(edge), counted ? level_.edge_count(edge) : 0).rounded()};
    scratch.append(end - level_.offsets[node]);
  }

  // Appends the edges that leave the group to those that wait, and returns the sum of all.
  Bundle read_edges(std::uint64_t begin, std::uint64_t end, CommunityId group, Scratch& scratch,
                    std::size_t& waiting) const {
    const auto read = [&](const auto& bundle_of) {
      Bundle all;
      for (std::uint64_t edge = begin; edge < end; ++edge) {
        const Entry entry{labels_[level_.neighbors[edge]], bundle_of(edge)};
        scratch.leaving[waiting] = entry;
        waiting += static_cast<std::size_t>(entry.group != group) &
                   static_cast<std::size_t>(!counted || entry.bundle.edges() != 0);
        all = all + Bundle::of(entry.bundle);
      }
      return all;
    };
    using Rounded = decltype(Entry::bundle);
    if constexpr (counted) {
      return read([&](std::uint64_t edge) {
        return Rounded{level_.weights[edge], level_.edge_count(edge)};
      });
    } else {
      if (level_.weights != nullptr)
        return read([&](std::uint64_t edge) { return Rounded{level_.weights[edge]}; });
      read([](std::uint64_t /*edge*/) { return Rounded{1}; });
      return {static_cast<double>(static_cast<std::int64_t>(end - begin))};
    }
  }

  [[gnu::always_inline]] void prefetch_after(std::size_t at) const {
    if (at + 12 >= members_.nodes.size()) return;
    const NodeId later = members_.nodes[at + 12];
    __builtin_prefetch(&level_.offsets[later]);
    if (!level_.masses.empty()) __builtin_prefetch(&level_.masses[later]);
    __builtin_prefetch(level_.summary.empty()
                           ? static_cast<const void*>(&level_.network->propensity[later])
                           : &level_.summary[later]);
    const NodeId* row = level_.neighbors.data() + level_.offsets[members_.nodes[at + 7]];
    __builtin_prefetch(row);
    __builtin_prefetch(row + 16);
    const NodeId soon = members_.nodes[at + 2];
    labels_.prefetch(
        level_.neighbors, level_.offsets[soon],
        std::min(level_.offsets[soon + 1], level_.offsets[soon] + tuning::edges_ahead));
  }

  const Level& level_;
  const Lookup labels_;
  const Members members_;
  const Corrections& corrections_;
  Level coarse_;
  bool renumbers_ = false;
};

}  // namespace

Level contract(const Network& network, const Level& level, const Labels& labels,
               std::uint32_t groups, const Corrections& corrections, const std::stop_token& stop) {
  network.context->report_step();
  Level coarse = network.weighted()
                     ? Contraction<WeightedBundle<double>>(level, labels, groups, corrections, stop)
                           .run(network, stop)
                     : Contraction<PlainBundle<double>>(level, labels, groups, corrections, stop)
                           .run(network, stop);
  return level.peers().alone() ? std::move(coarse)
                               : add_up_parts(std::move(coarse), level.peers(), stop);
}

}  // namespace pottsbp
