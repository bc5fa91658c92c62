// Scores that count nodes or pairs of nodes.

#include <algorithm>
#include <cstdint>
#include <vector>

#include "pottsbp/score.hpp"
#include "score/overlap.hpp"
#include "score/pairs.hpp"

namespace pottsbp {
namespace {

std::uint64_t pairs_within(const std::vector<std::uint64_t>& sizes) {
  std::uint64_t pairs = 0;
  for (const std::uint64_t size : sizes) pairs += pairs_among(size);
  return pairs;
}

double share_of_nodes(std::uint64_t nodes, const Overlap& overlap) {
  return static_cast<double>(nodes) / static_cast<double>(overlap.node_count);
}

}  // namespace

double adjusted_rand_index(std::span<const CommunityId> found, std::span<const CommunityId> truth) {
  const Overlap overlap = count_overlap(found, truth);
  if (overlap.partitions_equal()) return 1;
  std::uint64_t together = 0;
  for (const Overlap::Cell cell : overlap.cells) together += pairs_among(cell.nodes);
  const std::uint64_t only_true = pairs_within(overlap.row_sizes) - together;
  const std::uint64_t only_found = pairs_within(overlap.column_sizes) - together;
  const std::uint64_t apart = pairs_among(overlap.node_count) - together - only_true - only_found;
  const auto times = [](std::uint64_t a, std::uint64_t b) {
    return static_cast<double>(a) * static_cast<double>(b);
  };
  return 2 * (times(together, apart) - times(only_true, only_found)) /
         (times(together + only_true, only_true + apart) +
          times(together + only_found, only_found + apart));
}

double best_match_accuracy(std::span<const CommunityId> found, std::span<const CommunityId> truth) {
  const Overlap overlap = count_overlap(found, truth);
  return overlap.partitions_equal() ? 1 : share_of_nodes(heaviest_matching(overlap), overlap);
}

double newman_accuracy(std::span<const CommunityId> found, std::span<const CommunityId> truth) {
  const Overlap overlap = count_overlap(found, truth);
  if (overlap.partitions_equal()) return 1;
  std::vector<Overlap::Cell> subsets;
  std::vector<std::uint32_t> claims(overlap.column_sizes.size());
  for (std::size_t group = 0; group < overlap.row_sizes.size(); ++group) {
    const auto row = overlap.row(group);
    subsets.push_back(*std::max_element(row.begin(), row.end(), [](auto a, auto b) {
      return a.nodes != b.nodes ? a.nodes < b.nodes : a.column > b.column;
    }));
    ++claims[subsets.back().column];
  }
  std::uint64_t right = 0;
  for (const Overlap::Cell subset : subsets) right += claims[subset.column] == 1 ? subset.nodes : 0;
  return share_of_nodes(right, overlap);
}

}  // namespace pottsbp
