#include "detect/held_start.hpp"

#include <algorithm>
#include <vector>

#include "detect/marginals.hpp"

namespace pottsbp {
namespace {

bool keeps_limits(const Options& options, const std::vector<CommunityId>& start) {
  const Labels labels = without_gaps(start, options.stop);
  const std::uint32_t count = label_bound(labels);
  const auto sizes = count_by_key<NodeId>(labels.size(), count, options.stop,
                                          [&](std::size_t node) { return labels[node]; });
  return count > 1 && count == options.q.value_or(count) &&
         count <= options.max_q.value_or(count) &&
         std::ranges::max(sizes) <= options.max_size.value_or(no_group);
}

}  // namespace

std::optional<Answer> answer_of_start(const Options& options, const Result& found) {
  if (options.init.size() < found.labels.size()) return std::nullopt;
  std::vector<CommunityId> start(found.labels.size(), no_group);
  for (const auto [node, community] : options.init) start[node] = community;
  if (start == found.labels || std::ranges::count(start, no_group) > 0 ||
      !keeps_limits(options, start))
    return std::nullopt;
  Answer answer{.labels = Labels::unwritten(start.size())};
  Marginals& marginals = answer.marginals;
  marginals.offsets.resize(start.size() + 1);
  for_each_index(start.size(), options.stop, [&](std::size_t node) {
    marginals.offsets[node] =
        start[node] == found.labels[node] ? row_length(found.marginals, node) : 2;
  });
  make_room_for_rows(marginals, options.stop);
  for_each_index(start.size(), options.stop, [&](std::size_t node) {
    if (start[node] == found.labels[node])
      return copy_row(found.marginals, node, 0, marginals, node);
    const std::uint64_t at = marginals.offsets[node];
    marginals.communities[at] = start[node];
    marginals.communities[at + 1] = found.labels[node];
    marginals.probabilities[at] = marginals.probabilities[at + 1] = 0.5F;
  });
  answer.bound = static_cast<std::uint32_t>(rank_labels(marginals.communities).size());
  for_each_index(start.size(), options.stop, [&](std::size_t node) {
    answer.labels[node] = marginals.communities[marginals.offsets[node]];
  });
  return answer;
}

}  // namespace pottsbp
