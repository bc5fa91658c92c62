#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "solver/belief_rows.hpp"

namespace pottsbp {

// Watches a run for oscillation, and answers it with more damping unless the caller fixed that.
// Beliefs oscillate when the residual has stopped falling and they travel far without getting
// anywhere; a slow drift is left alone, since damping would only slow it further.
class Relaxation {
 public:
  Relaxation(const Instance& instance, double initial_damping);

  void observe(const BeliefRows& rows, double residual);

  [[nodiscard]] double damping() const { return damping_; }
  [[nodiscard]] bool oscillating() const { return oscillating_windows_ > 0; }
  // Whether the beliefs have gone on oscillating under all the damping that may be given.
  [[nodiscard]] bool hopeless() const { return hopeless_; }

 private:
  void close_window();

  const Instance& instance_;
  double damping_;
  std::vector<float> window_start_;  // The beliefs of a sample of nodes.
  std::vector<float> latest_;
  double travelled_ = 0;
  std::uint32_t window_sweeps_ = 0;
  double window_residual_ = 0;
  double last_residual_ = 1e30;
  std::uint32_t oscillating_windows_ = 0;
  bool hopeless_ = false;
};

}  // namespace pottsbp
