#pragma once

#include <benchmark/benchmark.h>

#include <functional>
#include <map>
#include <string>
#include <string_view>
#include <vector>

namespace pottsbp::bench {

// Starts the name of a counter that holds the seconds of a phase.
inline constexpr std::string_view phase_prefix = "seconds:";

// Registers benchmarks, and keeps their rates and failures for the end of the run.
class Tracker {
 public:
  using Body = std::function<double(benchmark::State&)>;

  // A name that was added before is ignored. `once` runs a single iteration.
  void add(const std::string& name, Body body, bool once = false);
  // Asks for the rate of `name` over the best rate among `bases`.
  void compare(const std::string& heading, const std::string& name, std::vector<std::string> bases);

  // Asks for the speed-up and efficiency of `name` and of its phases over `base`, which has
  // `thread_ratio` times fewer threads.
  void compare_threads(const std::string& heading, const std::string& name, const std::string& base,
                       double thread_ratio);

  // The comparisons whose benchmarks ran, as lines for people.
  [[nodiscard]] std::string ratios() const;
  // Benchmark names, each with its fault.
  [[nodiscard]] const std::map<std::string, std::string>& failures() const { return failures_; }

 private:
  struct Rates {
    benchmark::IterationCount iterations = 0;
    std::vector<double> values;
    std::map<std::string, std::vector<double>> phase_seconds{};
  };
  struct Comparison {
    std::string name;
    std::vector<std::string> bases;
    double thread_ratio = 0;  // 0 unless they differ in their threads.
  };

  void run(const std::string& name, const Body& body, benchmark::State& state);
  // Over the repetitions; 0 for a benchmark that did not run.
  [[nodiscard]] double median_rate(const std::string& name) const;

  [[nodiscard]] std::string phase_lines(const Comparison& comparison) const;

  std::map<std::string, Rates> rates_;
  std::map<std::string, std::vector<Comparison>> comparisons_;
  std::map<std::string, std::string> failures_;
};

}  // namespace pottsbp::bench
