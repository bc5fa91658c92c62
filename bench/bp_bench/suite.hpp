#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <utility>
#include <vector>

#include "cases.hpp"
#include "tracker.hpp"
#include "workload.hpp"

namespace pottsbp::bench {

struct Settings {
  std::string graph;  // Empty for planted graphs.
  NodeId nodes = 1'000'000;
  std::vector<std::uint32_t> threads;  // Ascending.
};

// Which benchmarks there are. They vary one thing at a time around q = 4 and q = 16, on the widest
// instruction set and the most threads.
class Suite {
 public:
  Suite(Settings settings, Tracker& tracker);

 private:
  using Timer = double (*)(benchmark::State&, const Case&);

  Case base(std::uint32_t groups, NodeId nodes);
  Case many_groups();
  std::string add(const std::string& family, Timer timer, const Case& setup);
  void add_by_threads(const std::string& family, Timer timer, Case setup);
  void add_with_yardstick(const Case& setup);
  void add_deterministic(const std::string& family, Timer timer, Case setup);
  void add_sweeps();
  void add_phases();
  void add_sharing();
  void add_ceilings();

  Settings settings_;
  Tracker& tracker_;
  std::map<std::pair<std::uint32_t, NodeId>, Workload> workloads_;
};

}  // namespace pottsbp::bench
