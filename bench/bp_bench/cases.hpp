// The benchmarks. Each times its work by hand, checks the answer outside the timer, and returns
// its rate: updates or edges a second, or solves a second.
#pragma once

#include <benchmark/benchmark.h>

#include <chrono>
#include <cstdint>
#include <optional>
#include <stdexcept>
#include <string>

#include "pottsbp/io.hpp"
#include "pottsbp/options.hpp"
#include "workload.hpp"

namespace pottsbp::bench {

struct Case {
  Workload* workload = nullptr;
  std::optional<std::uint32_t> q{};  // When empty: sparse rows, or a solve that chooses.
  std::uint32_t threads = 1;
  Simd simd = Simd::automatic;
  Method method = Method::bp;
  bool deterministic = false;

  [[nodiscard]] Options options() const {
    return {
        .q = q, .threads = threads, .method = method, .simd = simd, .deterministic = deterministic};
  }
};

// Damped sweeps of the solver, and the yardstick that does nothing but their memory traffic.
double time_sweeps(benchmark::State& state, const Case& setup);
double time_gather(benchmark::State& state, const Case& setup);

// Shuffled edges to CSR; an edge list or the user's file to CSR; the binary format to CSR.
double time_build(benchmark::State& state, const Case& setup);
double time_text_read(benchmark::State& state, const Case& setup);
double time_binary_read(benchmark::State& state, const Case& setup);
double time_solve(benchmark::State& state, const Case& setup);

// Bounds the speed-up of reading, solving and writing on `setup.threads` cores. It has no rate.
void estimate_ceiling(benchmark::State& state, const Case& setup, Format format);

// Counts what a sweep would share between threads on a made-up machine. It has no rate.
void count_sharing(benchmark::State& state, const Case& setup, std::uint32_t domains);

class WrongAnswer : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

inline void require(bool right, const std::string& fault) {
  if (!right) throw WrongAnswer(fault);
}

template <typename Work>
double seconds_of(const Work& work) {
  const auto start = std::chrono::steady_clock::now();
  work();
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

// Times `work` as one iteration.
template <typename Work>
double time_iteration(benchmark::State& state, const Work& work) {
  const double seconds = seconds_of(work);
  state.SetIterationTime(seconds);
  return seconds;
}

inline double report_rate(benchmark::State& state, const char* name, double count, double seconds) {
  state.counters[name] = count / seconds;
  return count / seconds;
}

}  // namespace pottsbp::bench
