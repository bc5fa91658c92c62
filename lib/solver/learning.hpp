#pragma once

#include "model/block_model.hpp"
#include "solver/instance.hpp"

namespace pottsbp {

// What a run may change. When J' is not fixed, it follows from J.
struct Learning {
  bool j = true;
  bool repulsion = true;
  bool shares = true;

  static Learning nothing() { return {.j = false, .repulsion = false, .shares = false}; }
  // All that the caller left open.
  static Learning open_in(const Request& request);

  [[nodiscard]] bool any() const { return j || repulsion || shares; }
};

// Expectation-maximisation (Decelle et al. 2011). Each step returns whether the model has settled.
class Learner {
 public:
  Learner(const Network& network, const Learning& learning, double tolerance)
      : network_(network), learning_(learning), tolerance_(tolerance) {}

  // For one J. EM crawls where the structure is faint, so these steps lengthen for as long as they
  // keep their direction.
  bool learn(const PooledSums& inside, const std::vector<double>& sizes, BlockModel& model);

  // Takes whichever model the network allows that fits best.
  bool learn(const BlockSummary& summary, BlockModel& model);

 private:
  const Network& network_;
  Learning learning_;
  double tolerance_;
  double last_step_ = 0;
  double stride_ = 1;
};

}  // namespace pottsbp
