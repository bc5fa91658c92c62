#include "hierarchy/members.hpp"

#include <algorithm>
#include <utility>

#include "core/tuning.hpp"
#include "graph/rows.hpp"

namespace pottsbp {

Members::Members(const Level& level, const Labels& labels, std::uint32_t groups,
                 const std::stop_token& stop) {
  ListsByKey<NodeId> lists = list_indices(level.first_row(), level.last_row(), groups, stop,
                                          [&](std::size_t node) { return labels[node]; });
  first = std::move(lists.first);
  nodes = std::move(lists.items);
  auto before = Array<std::uint64_t>::unwritten(nodes.size() + 1);
  for_each_index(nodes.size(), stop, [&](std::size_t at) {
    before[at] = level.offsets[nodes[at] + 1] - level.offsets[nodes[at]] + 1;
  });
  before.back() = 0;
  const std::uint64_t all = exclusive_prefix_sum(before, stop);
  // The shares' rows are contracted once more, which must be a small part of the work.
  const std::uint64_t limit = std::max(
      {tuning::least_share_work, all / tuning::most_shares, tuning::share_work_per_group * groups});
  if (2 * limit < all) divide(before, limit);
  work = Array<std::uint64_t>::unwritten(first.size());
  for_each_index(first.size(), stop,
                 [&](std::size_t share) { work[share] = before[first[share]]; });
}

void Members::divide(std::span<const std::uint64_t> before, std::uint64_t limit) {
  const std::size_t groups = first.size() - 1;
  const auto is_heavy = [&](std::size_t group) {
    return before[first[group + 1]] - before[first[group]] > 2 * limit;
  };
  if (indices_where<CommunityId>(groups, {}, is_heavy).empty()) return;
  Array<std::uint64_t> shares;
  for (CommunityId group = 0; group < groups; ++group) {
    first_shares.push_back(static_cast<CommunityId>(shares.size()));
    std::uint64_t at = first[group];
    do {
      shares.push_back(at);
      groups_of_shares.push_back(group);
    } while (is_heavy(group) &&
             (at = last_at_most(before, before[at] + limit, at) + 1) < first[group + 1]);
  }
  shares.push_back(first.back());
  first = std::move(shares);
}

}  // namespace pottsbp
