#include "classify/blend.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "walk/small_system.hpp"

namespace pottsbp {
namespace {

constexpr double common_spread = 0.5;

// Minus the log of the posterior, with its derivatives.
struct BlendLoss {
  double value = 0;
  std::vector<double> slope;
  std::vector<double> curvature;
};

std::vector<double> prior_precision(std::span<const WeightPrior> priors) {
  const std::size_t size = priors.size();
  std::vector<double> covariance(size * size);
  std::vector<double> identity(size * size);
  for (std::size_t one = 0; one < size; ++one) {
    for (std::size_t other = 0; other < size; ++other)
      covariance[one * size + other] =
          common_spread * common_spread * priors[one].mean * priors[other].mean;
    covariance[one * (size + 1)] += priors[one].spread * priors[one].spread;
    identity[one * (size + 1)] = 1;
  }
  return solve_symmetric(size, covariance, identity);
}

void add_example(const Examples& examples, std::size_t example, std::span<const double> weights,
                 BlendLoss& loss) {
  const std::size_t size = weights.size();
  const std::size_t classes = examples.classes;
  const float* const scores = &examples.scores[example * size * classes];
  const float* const targets = &examples.targets[example * classes];
  std::vector<double> chances(classes);
  examples.blend(example, weights, chances);
  to_probabilities(chances);
  std::vector<double> means(size);
  for (std::size_t label = 0; label < classes; ++label) {
    if (targets[label] > 0) loss.value -= targets[label] * std::log(chances[label] + 1e-300);
    for (std::size_t clue = 0; clue < size; ++clue) {
      const double score = scores[clue * classes + label];
      means[clue] += chances[label] * score;
      loss.slope[clue] += (chances[label] - targets[label]) * score;
      for (std::size_t other = 0; other < size; ++other)
        loss.curvature[clue * size + other] +=
            chances[label] * score * scores[other * classes + label];
    }
  }
  for (std::size_t at = 0; at < size * size; ++at)
    loss.curvature[at] -= means[at / size] * means[at % size];
}

}  // namespace

void Examples::blend(std::size_t example, std::span<const double> weights,
                     std::span<double> odds) const {
  std::ranges::fill(odds, 0);
  const float* score = &scores[example * weights.size() * classes];
  for (const double weight : weights) {
    for (double& sum : odds) sum += weight * *score++;
  }
}

void to_probabilities(std::span<double> odds) {
  const double highest = *std::ranges::max_element(odds);
  double sum = 0;
  for (double& value : odds) sum += value = std::exp(value - highest);
  for (double& value : odds) value /= sum;
}

// Newton's method, which halves a step that does not gain.
std::vector<double> fit_blend(const Examples& examples, std::size_t count,
                              std::span<const WeightPrior> priors) {
  const std::size_t size = priors.size();
  const std::vector<double> precision = prior_precision(priors);
  const auto loss_at = [&](const std::vector<double>& weights) {
    BlendLoss loss{0, std::vector<double>(size), precision};
    for (std::size_t at = 0; at < size * size; ++at) {
      const double pull = precision[at] * (weights[at % size] - priors[at % size].mean);
      loss.slope[at / size] += pull;
      loss.value += pull * (weights[at / size] - priors[at / size].mean) / 2;
    }
    for (std::size_t example = 0; example < count; ++example)
      add_example(examples, example, weights, loss);
    return loss;
  };
  std::vector<double> weights;
  for (const WeightPrior& prior : priors) weights.push_back(prior.mean);
  BlendLoss loss = loss_at(weights);
  double length = 1;
  for (int trial = 0; trial < 50; ++trial) {
    for (std::size_t clue = 0; clue < size; ++clue) {
      if (weights[clue] > priors[clue].least || loss.slope[clue] < 0) continue;
      // It rests on its bound.
      loss.slope[clue] = 0;
      for (std::size_t other = 0; other < size; ++other)
        loss.curvature[clue * size + other] = loss.curvature[other * size + clue] = other == clue;
    }
    const std::vector<double> step = solve_symmetric(size, loss.curvature, loss.slope);
    if (std::inner_product(step.begin(), step.end(), loss.slope.begin(), 0.0) < 1e-3) break;
    std::vector<double> next = weights;
    for (std::size_t clue = 0; clue < size; ++clue)
      next[clue] = std::max(next[clue] - length * step[clue], priors[clue].least);
    BlendLoss next_loss = loss_at(next);
    const bool gains = next_loss.value < loss.value;
    length = gains ? 1 : length / 2;
    if (!gains) continue;
    weights = std::move(next);
    loss = std::move(next_loss);
  }
  return weights;
}

std::vector<double> shares_of_clues(const Examples& examples, std::span<const double> weights) {
  std::vector<double> shares(weights.size());
  std::vector<double> odds(examples.classes);
  double variance = 1e-30;
  const float* score = examples.scores.data();
  for (std::size_t example = 0; example < examples.count(); ++example) {
    examples.blend(example, weights, odds);
    const double mean = std::reduce(odds.begin(), odds.end()) / static_cast<double>(odds.size());
    for (double& value : odds) variance += std::pow(value -= mean, 2);
    for (std::size_t clue = 0; clue < weights.size(); ++clue) {
      for (const double value : odds) shares[clue] += weights[clue] * *score++ * value;
    }
  }
  for (double& share : shares) share /= variance;
  return shares;
}

}  // namespace pottsbp
