#include "pottsbp/neighbors.hpp"

#include <gmock/gmock.h>

#include <algorithm>
#include <numeric>

#include "kernel/dispatch.hpp"
#include "side/points.hpp"

namespace pottsbp::detect_test {
namespace {

// By brute force, in doubles.
std::vector<NodeId> truly_nearest(const std::vector<float>& values, std::size_t width, NodeId point,
                                  std::size_t k) {
  std::vector<std::pair<double, NodeId>> all;
  for (NodeId other = 0; other < values.size() / width; ++other) {
    double sum = 0;
    for (std::size_t at = 0; at < width; ++at)
      sum +=
          std::pow(static_cast<double>(values[point * width + at]) - values[other * width + at], 2);
    if (other != point) all.emplace_back(sum, other);
  }
  std::ranges::sort(all);
  std::vector<NodeId> nearest;
  for (std::size_t rank = 0; rank < k; ++rank) nearest.push_back(all[rank].second);
  return nearest;
}

double recall_of(const Graph& graph, const std::vector<float>& values, std::size_t width,
                 std::size_t k) {
  double found = 0;
  for (NodeId point = 0; point < 100; ++point) {
    const auto row = graph.neighbors().subspan(graph.offsets()[point],
                                               graph.offsets()[point + 1] - graph.offsets()[point]);
    for (const NodeId other : truly_nearest(values, width, point, k))
      found += std::ranges::binary_search(row, other) ? 1 : 0;
  }
  return found / static_cast<double>(100 * k);
}

TEST(Neighbors, AreThoseOfBruteForce) {
  for (const std::size_t count : {200, 3000}) {
    const std::vector<float> values = noisy_points(Partition(count, 0), 9, 0);
    const Graph graph = nearest_neighbors(values, 9, {.k = 5});
    EXPECT_GE(recall_of(graph, values, 9, 5), count == 200 ? 1 : 0.95);
    EXPECT_LE(graph.edge_count(), 5 * count);
  }
}

TEST(Neighbors, ByCosineIgnoreLengths) {
  std::vector<float> values = noisy_points(Partition(200, 0), 5, 0);
  const NeighborOptions options{.k = 4, .metric = Metric::cosine};
  const Graph before = nearest_neighbors(values, 5, options);
  for (std::size_t at = 0; at < values.size(); ++at)
    values[at] = std::ldexp(values[at], static_cast<int>(at / 5) - 100);
  EXPECT_TRUE(
      std::ranges::equal(nearest_neighbors(values, 5, options).neighbors(), before.neighbors()));
}

TEST(Neighbors, AreTheSameOnAnyThreadsIfAsked) {
  const std::vector<float> values = noisy_points(Partition(2000, 0), 12, 0);
  EXPECT_TRUE(std::ranges::equal(
      nearest_neighbors(values, 12, {.k = 3, .threads = 1, .deterministic = true}).neighbors(),
      nearest_neighbors(values, 12, {.k = 3, .threads = 4, .deterministic = true}).neighbors()));
}

TEST(Neighbors, OfFewEqualOrBadPoints) {
  EXPECT_EQ(nearest_neighbors(std::vector<float>{1, 2, 3}, 1).edge_count(), 3);
  EXPECT_EQ(nearest_neighbors(std::vector<float>{1, 2, 3}, 3).node_count(), 1);
  EXPECT_EQ(nearest_neighbors(std::vector<float>(100, 0), 1, {.k = 3}).edge_count(), 300);
  EXPECT_THROW(nearest_neighbors(std::vector<float>{1, 0}, 1, {.metric = Metric::cosine}),
               InputError);
  EXPECT_THROW(nearest_neighbors(std::vector<float>{1, NAN}, 1), InputError);
  EXPECT_THROW(nearest_neighbors(std::vector<float>{1, 2, 3}, 2), InputError);
}

TEST(Neighbors, InACellAreThoseOfBruteForceOnEachInstructionSet) {
  constexpr std::size_t k = 6;
  for (const std::size_t count : {7, 101, 256}) {
    const std::vector<float> values = noisy_points(Partition(count, 0), kernel::point_width, 0);
    std::vector<float> padded = values;
    padded.resize(values.size() + kernel::point_padding * kernel::point_width);
    for (const Simd simd : kernel::supported_simd()) {
      std::vector<std::uint8_t> found(count * k);
      kernel::point_table_for(simd).nearest_in_cell(padded.data(), count, k, found.data());
      std::size_t same = 0;
      for (NodeId point = 0; point < count; ++point) {
        same += found[point * k] == point &&
                std::ranges::equal(std::span(found).subspan(point * k + 1, k - 1),
                                   truly_nearest(values, kernel::point_width, point, k - 1));
      }
      EXPECT_GE(same, count - count / 25) << to_string(simd);  // Near ties may swap.
    }
  }
}

}  // namespace
}  // namespace pottsbp::detect_test
