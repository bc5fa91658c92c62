// What detect and update both write and say.
#pragma once

#include <chrono>
#include <functional>
#include <nlohmann/json.hpp>
#include <string>

#include "frontend/arguments.hpp"
#include "frontend/console.hpp"
#include "frontend/outputs.hpp"

namespace pottsbp::cli {

class Stopwatch {
 public:
  // Since it was made, or since the last call.
  double lap() {
    const auto start = std::exchange(start_, std::chrono::steady_clock::now());
    return std::chrono::duration<double>(start_ - start).count();
  }

 private:
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
};

struct FinishedRun {
  Graph graph;
  NodeNames names;
  Options options;
  Result result;
  double read_seconds = 0;
  std::function<void(OutputFile&)> write_state;
  nlohmann::ordered_json more_summary = nlohmann::ordered_json::object();
};

// The writers run after `run` has been filled in. `state` is an input that --save may replace.
void add_run_outputs(Outputs& outputs, const DetectArguments& arguments, FinishedRun& run,
                     const std::string& state = "");

void say_outcome(const Console& console, const DetectArguments& arguments, const FinishedRun& run);

}  // namespace pottsbp::cli
