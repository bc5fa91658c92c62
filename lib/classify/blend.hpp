// Each clue gives each class a score. A node's log-odds are a weighted sum of those, and the
// weights are learned on known nodes that were left out.
#pragma once

#include <cstddef>
#include <limits>
#include <span>
#include <vector>

namespace pottsbp {

// What is believed of a clue's weight before any node was left out.
struct WeightPrior {
  double mean;
  double spread;
  double least = -std::numeric_limits<double>::infinity();
};

struct Examples {
  [[nodiscard]] std::size_t count() const { return targets.size() / classes; }
  // The log-odds of one of them.
  void blend(std::size_t example, std::span<const double> weights, std::span<double> odds) const;

  std::size_t classes;
  std::vector<float> scores{};   // By example, then clue, then class.
  std::vector<float> targets{};  // By example, then class. Each example's add up to 1.
};

// The most probable weights under a softmax, from the first `count` examples. Beyond their own
// spreads, all weights may be scaled together.
std::vector<double> fit_blend(const Examples& examples, std::size_t count,
                              std::span<const WeightPrior> priors);

// Replaces log-odds with probabilities.
void to_probabilities(std::span<double> odds);

// Of the variance of the log-odds between classes, the share that each clue causes.
std::vector<double> shares_of_clues(const Examples& examples, std::span<const double> weights);

}  // namespace pottsbp
