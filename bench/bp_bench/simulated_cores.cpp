#include "simulated_cores.hpp"

#include <algorithm>
#include <vector>

namespace pottsbp::bench {
namespace {

// About what it takes to hand out a loop to many threads and to collect them again.
constexpr double loop_overhead_seconds = 5e-6;

// Gives a task to the core that is free first, and returns when it ends.
double schedule(std::vector<double>& free_at, double earliest, double seconds) {
  double& core = *std::ranges::min_element(free_at);
  return core = std::max(core, earliest) + seconds;
}

}  // namespace

SimulatedCores::Times SimulatedCores::times() const {
  const std::chrono::duration<double> passed = std::chrono::steady_clock::now() - start_;
  return {passed.count(), passed.count() - saved_, in_loops_, loops_};
}

double SimulatedCores::simulate(const std::function<void()>& work) const {
  const double before = times().simulated;
  work();
  return times().simulated - before;
}

void SimulatedCores::end_loop(const Times& before, double length) {
  const double measured = times().measured - before.measured;
  // Loops inside the tasks have counted on the same cores.
  length = std::max(length, measured / static_cast<double>(cores_)) + loop_overhead_seconds;
  saved_ = before.measured - before.simulated + measured - length;
  in_loops_ = before.in_loops + measured;
  ++loops_;
}

void SimulatedCores::run_loop(std::size_t count, const Stage& task) {
  const Times before = times();
  std::vector<double> free_at(std::min(cores_, count));
  for (std::size_t index = 0; index < count; ++index)
    schedule(free_at, 0, simulate([&] { task(index); }));
  end_loop(before, std::ranges::max(free_at));
}

void SimulatedCores::run_pipeline(std::size_t slots,
                                  const std::function<bool(std::size_t)>& produce,
                                  const Stage& work, const Stage& consume) {
  const Times before = times();
  std::vector<double> free_at(cores_);
  std::vector<double> slot_free_at(slots);
  double produced = 0;
  double consumed = 0;
  for (std::size_t slot = 0;; slot = (slot + 1) % slots) {
    bool more = false;
    produced = std::max(produced, slot_free_at[slot]) + simulate([&] { more = produce(slot); });
    if (!more) break;
    const double worked = schedule(free_at, produced, simulate([&] { work(slot); }));
    slot_free_at[slot] = consumed = std::max(consumed, worked) + simulate([&] { consume(slot); });
  }
  end_loop(before, std::max(produced, consumed));
}

}  // namespace pottsbp::bench
