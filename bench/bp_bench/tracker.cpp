#include "tracker.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <exception>

#include "pottsbp/error.hpp"

namespace pottsbp::bench {
namespace {

double median_of(std::vector<double> values) {
  std::sort(values.begin(), values.end());
  return (values[(values.size() - 1) / 2] + values[values.size() / 2]) / 2;
}

std::string ratio_line(double ratio, double thread_ratio, const std::string& name) {
  if (thread_ratio == 0) return fmt::format("{:8.2f}  {}\n", ratio, name);
  return fmt::format("{:8.2f} {:4.0f}%  {}\n", ratio, 100 * ratio / thread_ratio, name);
}

}  // namespace

void Tracker::add(const std::string& name, Body body, bool once) {
  if (!rates_.try_emplace(name).second) return;
  const auto tracked = [this, name, work = std::move(body)](benchmark::State& state) {
    run(name, work, state);
  };
  auto* added = benchmark::RegisterBenchmark(name.c_str(), tracked);
  added->UseManualTime()->MeasureProcessCPUTime()->Unit(benchmark::kMillisecond);
  if (once) added->Iterations(1);
}

void Tracker::run(const std::string& name, const Body& body, benchmark::State& state) {
  try {
    const double rate = body(state);
    // The shorter runs were the library's search for an iteration count.
    Rates& rates = rates_[name];
    if (state.iterations() != rates.iterations) rates = {state.iterations(), {}};
    rates.values.push_back(rate);
    for (const auto& [key, counter] : state.counters) {
      if (!key.starts_with(phase_prefix)) continue;
      rates.phase_seconds[key.substr(phase_prefix.size())].push_back(
          counter.value / static_cast<double>(state.iterations()));
    }
  } catch (const MemoryError& error) {
    state.SkipWithError((std::string("skipped: ") + error.what()).c_str());
  } catch (const std::exception& error) {
    failures_[name] = error.what();
    state.SkipWithError(error.what());
  }
}

void Tracker::compare(const std::string& heading, const std::string& name,
                      std::vector<std::string> bases) {
  comparisons_[heading].push_back({name, std::move(bases)});
}

void Tracker::compare_threads(const std::string& heading, const std::string& name,
                              const std::string& base, double thread_ratio) {
  comparisons_[heading].push_back({name, {base}, thread_ratio});
}

double Tracker::median_rate(const std::string& name) const {
  const std::vector<double>& values = rates_.at(name).values;
  return values.empty() || failures_.contains(name) ? 0 : median_of(values);
}

std::string Tracker::phase_lines(const Comparison& comparison) const {
  std::string lines;
  for (const auto& [phase, seconds] : rates_.at(comparison.name).phase_seconds) {
    const double before = median_of(rates_.at(comparison.bases[0]).phase_seconds.at(phase));
    const double after = median_of(seconds);
    if (before == 0 || after == 0) continue;
    lines += ratio_line(before / after, comparison.thread_ratio,
                        fmt::format("  {}, {:.3g} ms", phase, 1000 * after));
  }
  return lines;
}

std::string Tracker::ratios() const {
  std::string text;
  for (const auto& [heading, comparisons] : comparisons_) {
    std::string lines;
    for (const Comparison& comparison : comparisons) {
      const double rate = median_rate(comparison.name);
      double best = 0;
      for (const std::string& base : comparison.bases) best = std::max(best, median_rate(base));
      if (rate == 0 || best == 0) continue;
      lines += ratio_line(rate / best, comparison.thread_ratio, comparison.name);
      if (comparison.thread_ratio > 0) lines += phase_lines(comparison);
    }
    if (!lines.empty()) text += fmt::format("\n{}\n{}", heading, lines);
  }
  return text;
}

}  // namespace pottsbp::bench
