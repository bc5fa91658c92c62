#include "features/profiles.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "core/side_tuning.hpp"
#include "graph/rows.hpp"
#include "machine/random.hpp"

namespace pottsbp {
namespace {

// A neighbour other than `before`, from a few that are drawn, in proportion to their weights.
std::optional<NodeId> step_onward(const GraphWalk& walk, NodeId node, NodeId before,
                                  Random& random) {
  const auto offsets = walk.graph().offsets();
  const std::uint64_t degree = offsets[node + 1] - offsets[node];
  std::optional<NodeId> next;
  double sum = 0;
  for (int draw = 0; draw < 8 && degree > 0; ++draw) {
    const std::uint64_t edge = offsets[node] + random.below(degree);
    const NodeId other = walk.graph().neighbors()[edge];
    const double weight = other != before ? walk.weight(edge) : 0;
    sum += weight;
    if (random.uniform() * sum < weight) next = other;
  }
  return next;
}

// The mean product of the points at the two ends of a walk of three steps that never turns back.
double product_after_three_steps(const GraphWalk& walk, const Tall& points, std::uint64_t seed) {
  const auto [sum, walks] =
      sum_of(tuning::sampled_walks, 1024, [&](std::size_t sample) {
        Random random(seed, sample);
        const auto start = static_cast<NodeId>(random.below(walk.node_count()));
        NodeId before = start;
        NodeId node = start;
        for (int step = 0; step < 3; ++step) {
          const std::optional<NodeId> next = step_onward(walk, node, before, random);
          if (!next) return Sums<2>{};
          before = std::exchange(node, *next);
        }
        if (node == start) return Sums<2>{};
        return Sums<2>{{dot_product(points[start], points[node], point_width), 1}};
      }).values;
  return sum / std::max(walks, 1.0);
}

// In an ordinary graph, one over the node's degree.
double squared_shares(const GraphWalk& walk, NodeId node) {
  const auto offsets = walk.graph().offsets();
  if (!walk.graph().weighted()) return walk.per_strength(node);
  double sum = 0;
  for (std::uint64_t edge = offsets[node]; edge < offsets[node + 1]; ++edge)
    sum += std::pow(walk.weight(edge) * walk.per_strength(node), 2);
  return sum;
}

void add_uniform_noise(float* point, float length, Random random) {
  const float range = length * std::sqrt(12.F / point_width);
  for (float& value : std::span(point, point_width))
    value += range * static_cast<float>(random.uniform() - 0.5);
}

}  // namespace

Likeness measure_likeness(const GraphWalk& walk, const Tall& points, std::uint64_t seed) {
  const std::vector<double> sums =
      walk.step(points, 4, [&](NodeId node, const float* around, float* part) {
        if (walk.strength(node) == 0) return;
        const auto shares = static_cast<float>(squared_shares(walk, node));
        part[0] += dot_product(points[node], around, point_width) * walk.per_strength(node);
        part[1] += shares;
        part[2] += 1 / shares;
        part[3] += 1;
      });
  const std::vector<double> covariance = mean_products(walk, points);
  // Were the points shuffled among the nodes, the sum would vary by no more than this.
  const double error =
      std::sqrt(2 * sums[1] *
                std::inner_product(covariance.begin(), covariance.end(), covariance.begin(), 0.0));
  if (sums[0] <= tuning::alike_errors * error || error == 0) return {};
  const double squared_decay = product_after_three_steps(walk, points, seed) / (sums[0] / sums[3]);
  const double reach = sums[2] / sums[3] * squared_decay;
  return {std::pow(sums[0] / error, 2) / 2,
          std::clamp((reach - tuning::no_reach_below) /
                         (tuning::full_reach_above - tuning::no_reach_below),
                     0.0, 1.0)};
}

// Horner's rule for the sum over all numbers of steps. A walk may stay where it is, and a hub's
// features count for less with each of its neighbours.
Profiles make_profiles(const GraphWalk& walk, const Tall& points, double step_weight,
                       std::uint64_t seed) {
  const std::stop_token& stop = walk.context().stop;
  const auto damping = [&](NodeId node) { return 1 / std::sqrt(walk.strength(node) + 1); };
  Tall sum = Tall::zeros(walk.node_count(), point_width);
  for_each_index(walk.node_count(), 1024, stop, [&](std::size_t at) {
    const auto node = static_cast<NodeId>(at);
    add_scaled(sum[node], damping(node), points[node], point_width);
  });
  Tall next(step_weight > 0 ? walk.node_count() : 0, point_width);
  for (int step = 0; step_weight > 0 && step < tuning::profile_steps; ++step) {
    walk.step(sum, 0, [&](NodeId node, const float* around, float* /*sums*/) {
      const float factor = static_cast<float>(step_weight) / (walk.strength(node) + 1);
      const float own = damping(node);
      const float* const before = sum[node];
      const float* const point = points[node];
      float* const __restrict after = next[node];
      for (std::size_t at = 0; at < point_width; ++at)
        after[at] = own * point[at] + factor * (around[at] + before[at]);
    });
    std::swap(sum, next);
  }
  const std::vector<double> squares =
      walk.over_strips(2, [&](NodeId first, NodeId last, float* part) {
        for (NodeId node = first; node < last; ++node) {
          const float factor = 1 / damping(node);
          std::array<float, point_width> others{};
          for (std::size_t at = 0; at < point_width; ++at)
            others[at] = (sum[node][at] *= factor) - points[node][at];
          part[0] += dot_product(others.data(), others.data(), point_width);
          part[1] += dot_product(points[node], points[node], point_width);
          // Among equal points, the first few would be the nearest of all.
          add_uniform_noise(sum[node], 1e-3F, Random(seed + 3, node));
        }
      });
  normalize_points(walk, sum);
  const double edges =
      step_weight > 0 ? std::sqrt(squares[0]) / (std::sqrt(squares[0]) + std::sqrt(squares[1])) : 0;
  return {std::move(sum), {edges, 1 - edges}};
}

}  // namespace pottsbp
