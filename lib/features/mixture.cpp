#include "features/mixture.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/side_tuning.hpp"
#include "graph/rows.hpp"
#include "search/ritz.hpp"
#include "walk/beliefs.hpp"
#include "walk/small_system.hpp"

namespace pottsbp {
namespace {

// The sums from which a mixture is estimated: for each group a point, and then its size.
constexpr std::size_t sums_per_group = point_width + 1;

void add_to_group_sums(const float* point, const float* beliefs, std::uint32_t groups,
                       float* sums) {
  for (std::uint32_t group = 0; group < groups; ++group, sums += sums_per_group) {
    if (beliefs[group] < 1e-4F) continue;
    add_scaled(sums, beliefs[group], point, point_width);
    sums[point_width] += beliefs[group];
  }
}

// `total` is the mean of the points' products. The evidence lacks the mean of the log of the sum of
// each point's odds.
Mixture estimate_mixture(std::span<const double> sums, std::uint32_t groups,
                         const std::vector<double>& total, double points) {
  std::vector<double> means(point_width * groups);
  std::vector<double> covariance = total;
  Mixture mixture{groups, Tall::zeros(point_width + 1, groups), {}};
  mixture.log_shares.resize(mixture.odds.width());
  for (std::uint32_t group = 0; group < groups; ++group) {
    const double* const sum = &sums[group * sums_per_group];
    const double size = sum[point_width] + 1e-6;
    mixture.log_shares[group] = static_cast<float>(std::log(size / points));
    for (std::size_t at = 0; at < point_width; ++at) means[at * groups + group] = sum[at] / size;
    for (std::size_t at = 0; at < total.size(); ++at)
      covariance[at] -= sum[at / point_width] * sum[at % point_width] / size / points;
  }
  // No direction may lose all of its variance, as one of a category would.
  const double floor = 1e-3 * trace_of(total) / directions_of(total) + 1e-12;
  for (std::size_t at = 0; at < total.size(); at += point_width + 1) covariance[at] += floor;
  const std::vector<double> slopes = solve_symmetric(point_width, covariance, means);
  std::ranges::copy(mixture.log_shares, mixture.odds[point_width]);
  for (std::size_t at = 0; at < slopes.size(); ++at) {
    mixture.odds[at / groups][at % groups] = static_cast<float>(slopes[at]);
    mixture.odds[point_width][at % groups] -= static_cast<float>(slopes[at] * means[at] / 2);
  }
  const double cost =
      (groups - 1) * std::max(directions_of(total), 2.0) * std::log1p(points / groups);
  mixture.evidence = -(log_determinant(point_width, covariance) +
                       trace_of(solve_symmetric(point_width, covariance, total)) + cost / points) /
                     2;
  return mixture;
}

// The sums of one mean-field step that follow those of the groups.
enum StepSum : std::uint8_t { slope, curvature, movement, point_pull, neighbor_pull, step_sums };

// Σ (value - mean)² over the groups.
float spread_of(const float* values, std::uint32_t groups) {
  float sum = 0;
  float squares = 0;
  for (const float value : std::span(values, groups)) {
    sum += value;
    squares += value * value;
  }
  return std::max(squares - sum * sum / static_cast<float>(groups), 0.F);
}

class FieldSteps {
 public:
  FieldSteps(const GraphWalk& walk, const Tall& points, std::uint32_t groups)
      : walk_(walk),
        points_(points),
        groups_(groups),
        width_(Tall::width_for(groups)),
        beliefs_(Tall::zeros(points.rows(), groups)),
        next_(points.rows(), groups),
        masses_(width_) {}

  Field run(const Mixture& start) && {
    const std::vector<double> total = mean_products(walk_, points_);
    const auto nodes = static_cast<double>(points_.rows());
    const std::size_t own = groups_ * sums_per_group;
    Mixture learned;
    double share = 1;
    for (int step = 0; step < tuning::most_field_steps; ++step) {
      const Mixture& mixture = step == 0 ? start : learned;
      const float damping = step == 0 ? 0 : tuning::field_damping;
      const std::vector<double> sums =
          walk_.over_strips(own + width_ + step_sums, [&](NodeId first, NodeId last, float* part) {
            update(mixture, damping, first, last, part);
          });
      std::swap(beliefs_, next_);
      learned = estimate_mixture(sums, groups_, total, nodes);
      for (std::size_t at = 0; at < width_; ++at)
        masses_[at] = static_cast<float>(sums[own + at] / std::max(walk_.total_strength(), 1e-30));
      const double* const rest = &sums[own + width_];
      share = 1 / (1 + coupling_ * std::sqrt(rest[neighbor_pull] / (rest[point_pull] + 1e-30)));
      // A Newton step for the coupling under which the neighbours best predict each node's beliefs.
      const double change = std::clamp(rest[slope] / (rest[curvature] + 1e-9), -1.0, 1.0);
      coupling_ =
          static_cast<float>(std::clamp(coupling_ + change, 0.0, tuning::most_field_coupling));
      if (step > 1 && rest[movement] < tuning::field_tolerance * nodes) break;
    }
    return {std::move(beliefs_), share};
  }

 private:
  void update(const Mixture& mixture, float damping, NodeId first, NodeId last, float* sums) {
    float* const masses = sums + groups_ * sums_per_group;
    float* const rest = masses + width_;
    Tall votes(strip_rows, width_);
    Tall odds = Tall::zeros(strip_rows, width_);
    Tall expected = Tall::zeros(strip_rows, width_);
    walk_.sum_neighbors(beliefs_, first, last, votes[0]);
    for (NodeId node = first; node < last; ++node) {
      float* const vote = votes[node - first];
      const float strength = walk_.strength(node);
      // Many neighbours say more than few, but they are no independent witnesses.
      const float factor = std::sqrt(walk_.per_strength(node));
      for (std::size_t at = 0; at < width_; ++at)
        vote[at] = factor * (vote[at] - strength * masses_[at]);
      apply_linear(mixture.odds, points_[node], odds[node - first]);
      rest[point_pull] += spread_of(odds[node - first], groups_);
      rest[neighbor_pull] += spread_of(vote, groups_);
      std::ranges::copy(mixture.log_shares, expected[node - first]);
    }
    for (Tall* rows : {&odds, &expected}) {
      add_scaled((*rows)[0], coupling_, votes[0], (last - first) * width_);
      softmax_rows(walk_, (*rows)[0], last - first, width_, groups_);
    }
    for (NodeId node = first; node < last; ++node) {
      const float* const vote = votes[node - first];
      float* const prior = expected[node - first];
      float* const after = next_[node];
      for (std::size_t at = 0; at < width_; ++at)
        after[at] = damping * beliefs_[node][at] + (1 - damping) * odds[node - first][at];
      for (std::size_t at = 0; at < groups_; ++at)
        rest[movement] += std::abs(after[at] - beliefs_[node][at]);
      add_to_group_sums(points_[node], after, groups_, sums);
      add_scaled(masses, walk_.strength(node), after, width_);
      const float mean = dot_product(prior, vote, width_);
      for (std::size_t at = 0; at < width_; ++at) prior[at] *= vote[at];
      rest[slope] += dot_product(after, vote, width_) - mean;
      rest[curvature] += dot_product(prior, vote, width_) - mean * mean;
    }
  }

  const GraphWalk& walk_;
  const Tall& points_;
  std::uint32_t groups_;
  std::size_t width_;
  Tall beliefs_;
  Tall next_;
  std::vector<float> masses_;  // Each group's share of all strength.
  float coupling_ = 0;
};

}  // namespace

Mixture fit_mixture(const GraphWalk& walk, const Tall& points,
                    std::span<const CommunityId> labels) {
  const std::uint32_t groups = label_bound(labels);
  const std::vector<double> total = mean_products(walk, points);
  const auto count = static_cast<double>(points.rows());
  std::vector<double> sums(groups * sums_per_group + 1);
  for (std::size_t row = 0; row < points.rows(); ++row) {
    for (std::size_t at = 0; at < point_width; ++at)
      sums[labels[row] * sums_per_group + at] += points[row][at];
    sums[labels[row] * sums_per_group + point_width] += 1;
  }
  for (int round = 1;; ++round) {
    walk.context().report_step();
    Mixture mixture = estimate_mixture(sums, groups, total, count);
    sums = sum_over_strips(even_tasks(points.rows()), sums.size(), walk.context().stop,
                           [&](NodeId first, NodeId last, float* part) {
                             Tall odds = Tall::zeros(strip_rows, groups);
                             for (NodeId row = first; row < last; ++row) {
                               apply_linear(mixture.odds, points[row], odds[row - first]);
                               part[groups * sums_per_group] +=
                                   *std::max_element(odds[row - first], odds[row - first] + groups);
                             }
                             softmax_rows(walk, odds[0], last - first, odds.width(), groups);
                             for (NodeId row = first; row < last; ++row) {
                               const float* const beliefs = odds[row - first];
                               add_to_group_sums(points[row], beliefs, groups, part);
                               part[groups * sums_per_group] -=
                                   std::log(*std::max_element(beliefs, beliefs + groups));
                             }
                           });
    mixture.evidence += sums.back() / count;
    if (round >= tuning::mixture_rounds) return mixture;
  }
}

Field settle_field(const GraphWalk& walk, const Tall& points, const Mixture& start) {
  const auto nodes = static_cast<double>(points.rows());
  const auto width = static_cast<double>(start.odds.width());
  const auto tasks = static_cast<double>(walk.context().task_count());
  walk.context().require_memory(
      8 * nodes * (point_width + 1.5 * width) + 8 * tasks * width * sums_per_group,
      "ask for fewer communities, or raise the memory limit");
  return FieldSteps(walk, points, start.groups).run(start);
}

double gain_of_means(const GraphWalk& walk, const Tall& points, const Labels& labels) {
  const std::stop_token& stop = walk.context().stop;
  const auto members = list_indices(0, labels.size(), label_bound(labels), stop,
                                    [&](std::size_t node) { return labels[node]; });
  const auto nodes = static_cast<double>(labels.size());
  Tall means = Tall::zeros(members.first.size() - 1, point_width);
  const auto groups = static_cast<double>(means.rows());
  for_each_row(members.first, stop, [&](CommunityId group) {
    const auto size = static_cast<double>(members.of(group).size());
    const auto factor = static_cast<float>(std::sqrt(groups / (size * nodes)));
    for (const NodeId node : members.of(group))
      add_scaled(means[group], factor, points[node], point_width);
  });
  const std::vector<double> total = mean_products(walk, points);
  double gain = 0;
  // The share of the variance along each direction that lies between the communities.
  for (const double share :
       solve_ritz(point_width, total.data(), mean_products(walk, means).data()).values) {
    gain += std::max(-nodes / 2 * std::log(std::max(1 - share, 1e-4)) -
                         (groups - 1) / 2 * std::log1p(nodes / groups),
                     0.0);
  }
  return gain;
}

}  // namespace pottsbp
