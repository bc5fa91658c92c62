#pragma once

#include <chrono>
#include <cstddef>

#include "machine/tasks.hpp"

namespace pottsbp::bench {

// Runs and times all tasks of its thread, and works out when they would end on many cores. Each
// task goes to the first core that is free, and each loop ends in a barrier. Caches and memory
// bandwidth are left out, so real cores would be slower.
class SimulatedCores : public TaskRunner {
 public:
  struct Times {
    double measured = 0;
    double simulated = 0;
    double in_loops = 0;  // Of the measured seconds.
    std::size_t loops = 0;
  };

  explicit SimulatedCores(std::size_t cores) : cores_(cores) {}

  void run_loop(std::size_t count, const Stage& task) override;
  void run_pipeline(std::size_t slots, const std::function<bool(std::size_t)>& produce,
                    const Stage& work, const Stage& consume) override;

  // Since construction.
  [[nodiscard]] Times times() const;

 private:
  // What `work` takes when the loops inside it have all cores.
  double simulate(const std::function<void()>& work) const;
  void end_loop(const Times& before, double length);

  std::size_t cores_;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  double saved_ = 0;
  double in_loops_ = 0;
  std::size_t loops_ = 0;
};

}  // namespace pottsbp::bench
