// What limits a sweep on a large machine, as counts that any machine can make: the real sweep runs
// on a synthetic topology.
#include <algorithm>
#include <numeric>
#include <vector>

#include "cases.hpp"
#include "graph/reorder.hpp"
#include "sweeper.hpp"

namespace pottsbp::bench {
namespace {

std::vector<double> task_costs(const SweptNodes& region) {
  std::vector<double> costs;
  const auto work_before = [&](NodeId node) { return region.offsets[node] + node; };
  for (std::size_t task = 0; task < region.task_count(); ++task) {
    costs.push_back(static_cast<double>(work_before(region.first_node[task + 1]) -
                                        work_before(region.first_node[task])));
  }
  return costs;
}

// The length of a sweep when each task goes to the first free thread, and rounds end in a barrier.
double critical_path(const std::vector<double>& costs, std::size_t rounds, std::uint32_t threads) {
  double length = 0;
  for (std::size_t round = 0; round < rounds; ++round) {
    std::vector<double> free_at(threads);
    for (std::size_t task = round; task < costs.size(); task += rounds) {
      *std::min_element(free_at.begin(), free_at.end()) += costs[task];
    }
    length += *std::max_element(free_at.begin(), free_at.end());
  }
  return length;
}

void count_one_sweep(benchmark::State& state, const Instance& instance, const Labels& labels) {
  Sweeper run(instance, labels);
  const Propagation& propagation = run.propagation();
  std::uint64_t updates = 0;
  while (state.KeepRunning()) time_iteration(state, [&] { updates = run.sweep(); });

  const std::vector<double> costs = task_costs(propagation.region());
  const double work = std::accumulate(costs.begin(), costs.end(), 0.0);
  const auto tasks = static_cast<double>(costs.size());
  // Taking a task is one more addition.
  const double atomics = tasks + static_cast<double>(propagation.mass_additions());
  state.counters["tasks"] = tasks;
  state.counters["rounds"] = static_cast<double>(propagation.round_count());
  state.counters["mean_task"] = work / tasks;
  state.counters["largest_task"] = *std::max_element(costs.begin(), costs.end());
  state.counters["atomics"] = atomics;
  state.counters["updates_per_atomic"] = static_cast<double>(updates) / atomics;
  state.counters["speedup_bound"] = work / critical_path(costs, propagation.round_count(),
                                                         instance.context.workers.thread_count());
}

}  // namespace

void count_sharing(benchmark::State& state, const Case& setup, std::uint32_t domains) {
  Graph graph = setup.workload->graph();
  Labels labels = setup.q ? Labels() : setup.workload->labels();
  const std::vector<std::uint32_t> cpus(domains, setup.threads / domains);
  const NodeSplit split =
      setup.deterministic ? split_nodes(graph, cpus) : split_with_small_cut(graph, cpus);
  state.counters["cut_share"] =
      static_cast<double>(split.cut_edges) / static_cast<double>(graph.edge_count());
  state.counters["reordered"] = split.order.empty() ? 0 : 1;
  if (!split.order.empty()) {
    graph = permute(graph, split.order);
    const Labels old = labels;
    for (std::size_t node = 0; node < old.size(); ++node) labels[node] = old[split.order[node]];
  }

  const Options options = setup.options();
  Workers workers(setup.threads, Numa::automatic, Topology::synthetic(cpus));
  workers.execute([&] {
    Workbench bench(workers, graph, options);
    const Instance instance = bench.instance();
    count_one_sweep(state, instance, labels);
  });
}

}  // namespace pottsbp::bench
