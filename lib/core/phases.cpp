#include "core/phases.hpp"

#include <utility>

namespace pottsbp {
namespace {

struct PhaseNames {
  std::string_view words;
  std::string_view key;  // For the statistics. Phases that share one follow each other.
};

constexpr auto phase_names = std::to_array<PhaseNames>({
    {"preparing", "prepare"},
    {"comparing features", "features"},
    {"multilevel start", "multilevel"},
    {"counting groups", "count"},
    {"random start", "propagate"},
    {"refining", "propagate"},
    {"testing significance", "propagate"},
    {"stronger couplings", "propagate"},
    {"the paper's schedule", "propagate"},
    {"polishing", "propagate"},
    {"split and merge", "moves"},
    {"finding subgroups", "subgroups"},
    {"searching small regions", "small_regions"},
    {"building the hierarchy", "hierarchy"},
    {"grading confidence", "confidence"},
    {"assembling the result", "assemble"},
});
static_assert(phase_names.size() == static_cast<std::size_t>(Phase::results) + 1);

}  // namespace

std::string_view words_for(Phase phase) {
  return phase_names[static_cast<std::size_t>(phase)].words;
}

void PhaseClock::enter(Phase phase) {
  const auto now = std::chrono::steady_clock::now();
  const std::chrono::duration<double> passed = now - std::exchange(since_, now);
  seconds_[static_cast<std::size_t>(std::exchange(current_, phase))] += passed.count();
}

std::vector<PhaseTime> PhaseClock::times() {
  enter(current_);
  std::vector<PhaseTime> times;
  for (std::size_t phase = 0; phase < seconds_.size(); ++phase) {
    if (times.empty() || times.back().name != phase_names[phase].key)
      times.push_back({std::string(phase_names[phase].key)});
    times.back().seconds += seconds_[phase];
  }
  return times;
}

std::vector<PhaseTime> PhaseClock::all_in(Phase phase, double seconds) {
  std::vector<PhaseTime> times = PhaseClock().times();
  for (PhaseTime& time : times)
    time.seconds = time.name == phase_names[static_cast<std::size_t>(phase)].key ? seconds : 0;
  return times;
}

}  // namespace pottsbp
