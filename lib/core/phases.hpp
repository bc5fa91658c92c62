#pragma once

#include <array>
#include <chrono>
#include <cstdint>
#include <string_view>
#include <vector>

#include "pottsbp/result.hpp"

namespace pottsbp {

enum class Phase : std::uint8_t {
  preparing,
  features,
  multilevel_start,
  counting_groups,
  random_start,
  refining,
  testing_significance,
  stronger_couplings,
  paper_schedule,
  polishing,
  split_and_merge,
  subgroups,
  small_regions,
  hierarchy,
  confidence,
  results,
};

// For Progress::phase.
std::string_view words_for(Phase phase);

// Adds up the time of a solve by its phases. Each lasts until the next is entered.
class PhaseClock {
 public:
  void enter(Phase phase);
  [[nodiscard]] Phase current() const { return current_; }
  // Up to now. All runs of BP outside of moves are one phase here.
  [[nodiscard]] std::vector<PhaseTime> times();
  // Of work that has only one phase.
  static std::vector<PhaseTime> all_in(Phase phase, double seconds);

 private:
  Phase current_ = Phase::preparing;
  std::chrono::steady_clock::time_point since_ = std::chrono::steady_clock::now();
  std::array<double, static_cast<std::size_t>(Phase::results) + 1> seconds_{};
};

}  // namespace pottsbp
