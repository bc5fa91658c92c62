#include <fmt/format.h>

#include <cmath>
#include <optional>

#include "cases.hpp"
#include "sweeper.hpp"

namespace pottsbp::bench {
namespace {

// Then the run starts again, so that the time is never that of sweeps with nothing left to do.
constexpr int sweeps_per_run = 8;

void check_distributions(const BeliefRows& rows, NodeId nodes) {
  for (NodeId node = 0; node < nodes; ++node) {
    double total = 0;
    rows.for_each_belief(node, [&](CommunityId, float belief) { total += std::abs(belief); });
    if (std::abs(total - 1) < 1e-3) continue;
    throw WrongAnswer(fmt::format("node {}'s beliefs sum to {}, expected 1", node, total));
  }
}

// The starts have at most 0.8 of the nodes right, and BP 0.98 or more.
double checked_accuracy(const BeliefRows& rows, const Labels& truth) {
  std::size_t right = 0;
  for (NodeId node = 0; node < truth.size(); ++node) {
    right += rows.most_probable(node) == truth[node] ? 1 : 0;
  }
  const double accuracy = static_cast<double>(right) / static_cast<double>(truth.size());
  require(accuracy >= 0.95, fmt::format("the accuracy is {:.3f}, expected 0.95 or more", accuracy));
  return accuracy;
}

}  // namespace

double time_sweeps(benchmark::State& state, const Case& setup) {
  Workload& workload = *setup.workload;
  const Graph& graph = workload.graph();
  const Labels none;
  const Labels& labels = workload.planted() || !setup.q ? workload.labels() : none;
  const Options options = setup.options();
  Workers workers(options.threads, options.numa);
  double seconds = 0;
  std::uint64_t updates = 0;
  workers.execute([&] {
    Workbench bench(workers, graph, options);
    const Instance instance = bench.instance();
    std::optional<Sweeper> run(std::in_place, instance, labels);
    int sweeps = 0;
    for (; state.KeepRunning(); ++sweeps) {
      if (sweeps == sweeps_per_run) {
        run.emplace(instance, labels);
        sweeps = 0;
      }
      seconds += time_iteration(state, [&] { updates += run->sweep(); });
    }
    for (; sweeps < sweeps_per_run; ++sweeps) run->sweep();

    check_distributions(run->rows(), graph.node_count());
    if (workload.planted()) state.counters["accuracy"] = checked_accuracy(run->rows(), labels);
    state.counters["bytes_per_edge"] = run->bytes() / static_cast<double>(graph.neighbors().size());
  });
  state.counters["domains"] = workers.domain_count();
  return report_rate(state, "updates_per_second", static_cast<double>(updates), seconds);
}

}  // namespace pottsbp::bench
