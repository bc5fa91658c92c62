// The phases of the command, through the public API: building, reading and solving.
#include <fmt/format.h>
#include <tbb/global_control.h>
#include <unistd.h>

#include <algorithm>
#include <filesystem>
#include <random>
#include <vector>

#include "cases.hpp"
#include "machine/workers.hpp"
#include "pottsbp/detect.hpp"
#include "pottsbp/io.hpp"
#include "pottsbp/score.hpp"
#include "simulated_cores.hpp"
#include "tracker.hpp"

namespace pottsbp::bench {
namespace {

// The graph as a file in the temporary folder, for as long as this lives.
class ScratchFile {
 public:
  ScratchFile(const Graph& graph, Format format)
      : path_(std::filesystem::temp_directory_path() / fmt::format("bp_bench-{}", getpid())) {
    OutputFile file(path_);
    write_graph(file, graph, NodeNames::numbered(graph.node_count()), format);
    file.commit();
  }
  ScratchFile(const ScratchFile&) = delete;
  ScratchFile& operator=(const ScratchFile&) = delete;
  ~ScratchFile() { unlink(path_.c_str()); }

  [[nodiscard]] const std::string& path() const { return path_; }

 private:
  std::string path_;
};

// An edge list loses the isolated nodes, so nodes are compared by their rank among the others.
std::vector<NodeId> ranked_rows(const Graph& graph) {
  const auto offsets = graph.offsets();
  std::vector<NodeId> rank(graph.node_count());
  std::vector<NodeId> rows;
  for (NodeId node = 0; node < graph.node_count(); ++node) {
    rank[node] = static_cast<NodeId>(rows.size());
    const auto degree = static_cast<NodeId>(offsets[node + 1] - offsets[node]);
    if (degree > 0) rows.push_back(degree);
  }
  for (const NodeId neighbor : graph.neighbors()) rows.push_back(rank[neighbor]);
  return rows;
}

template <typename Make>
double time_making(benchmark::State& state, const Case& setup, const Make& make) {
  const Graph& expected = setup.workload->graph();
  Workers workers(setup.threads, Numa::off);
  Graph made;
  double seconds = 0;
  while (state.KeepRunning()) {
    made = Graph();
    seconds += time_iteration(state, [&] { workers.execute([&] { made = make(); }); });
  }
  require(ranked_rows(made) == ranked_rows(expected) &&
              std::ranges::equal(made.weights(), expected.weights()),
          "the graph differs from the original");
  const auto edges = static_cast<double>(expected.edge_count() * state.iterations());
  return report_rate(state, "edges_per_second", edges, seconds);
}

double time_reading(benchmark::State& state, const Case& setup, const std::string& path) {
  state.counters["file_bytes"] = static_cast<double>(std::filesystem::file_size(path));
  return time_making(state, setup, [&] { return read_graph(path).graph; });
}

void check_solution(benchmark::State& state, Workload& workload, const Result& result) {
  require(result.labels.size() == workload.graph().node_count(), "a node has no label");
  if (workload.planted()) {
    const double accuracy = best_match_accuracy(result.labels, workload.labels());
    require(accuracy >= 0.97,
            fmt::format("the accuracy is {:.3f}, expected 0.97 or more", accuracy));
    state.counters["accuracy"] = accuracy;
  } else {
    const double quality = modularity(workload.graph(), result.labels);
    require(result.status == Status::no_structure || quality > 0,
            fmt::format("the communities have modularity {:.3f}, expected more than 0", quality));
    state.counters["modularity"] = quality;
  }
}

}  // namespace

double time_build(benchmark::State& state, const Case& setup) {
  const Graph& graph = setup.workload->graph();
  std::vector<Edge> edges;
  std::vector<double> weights;
  for (NodeId node = 0; node < graph.node_count(); ++node) {
    for (auto edge = graph.offsets()[node]; edge < graph.offsets()[node + 1]; ++edge) {
      if (graph.neighbors()[edge] < node) continue;
      edges.push_back({node, graph.neighbors()[edge]});
      if (graph.weighted()) weights.push_back(graph.weights()[edge]);
    }
  }
  std::mt19937_64 random(1);
  for (std::size_t index = 1; index < edges.size(); ++index) {
    const std::size_t other = random() % (index + 1);
    std::swap(edges[index], edges[other]);
    if (graph.weighted()) std::swap(weights[index], weights[other]);
  }
  return time_making(state, setup,
                     [&] { return Graph::from_edges(graph.node_count(), edges, weights); });
}

double time_text_read(benchmark::State& state, const Case& setup) {
  const std::string& given = setup.workload->path();
  if (std::filesystem::is_regular_file(given)) return time_reading(state, setup, given);
  return time_reading(state, setup, ScratchFile(setup.workload->graph(), Format::edge_list).path());
}

double time_binary_read(benchmark::State& state, const Case& setup) {
  return time_reading(state, setup, ScratchFile(setup.workload->graph(), Format::binary).path());
}

double time_solve(benchmark::State& state, const Case& setup) {
  const Graph& graph = setup.workload->graph();
  double seconds = 0;
  double updates = 0;
  while (state.KeepRunning()) {
    Result result;
    seconds += time_iteration(state, [&] { result = detect(graph, setup.options()); });
    check_solution(state, *setup.workload, result);
    updates += static_cast<double>(result.statistics.message_updates);
    state.counters["communities"] = result.community_count;
    state.counters["sweeps"] = static_cast<double>(result.statistics.sweeps);
    for (const PhaseTime& phase : result.statistics.phases) {
      auto& counter = state.counters[std::string(phase_prefix) + phase.name];
      counter = {counter.value + phase.seconds, benchmark::Counter::kAvgIterations};
    }
  }
  report_rate(state, "updates_per_second", updates, seconds);
  return static_cast<double>(state.iterations()) / seconds;
}

void estimate_ceiling(benchmark::State& state, const Case& setup, Format format) {
  const ScratchFile scratch(setup.workload->graph(), format);
  Options options = setup.options();
  options.numa = Numa::off;
  GraphFile file;
  Result result;
  const auto run_steps = [&] {
    SimulatedCores cores(setup.threads);
    const auto step = [&](const char* counter, const auto& work) {
      const SimulatedCores::Times before = cores.times();
      work();
      const SimulatedCores::Times after = cores.times();
      state.counters[counter] =
          (after.measured - before.measured) / (after.simulated - before.simulated);
    };
    step("read_ceiling", [&] { file = read_graph(scratch.path()); });
    step("solve_ceiling", [&] { result = detect(file.graph, options); });
    step("write_ceiling", [&] {
      OutputFile output("/dev/null");
      write_labels(output, file.graph, file.names, result);
      output.commit();
    });
    const SimulatedCores::Times all = cores.times();
    state.counters["ceiling"] = all.measured / all.simulated;
    state.counters["serial_share"] = 1 - all.in_loops / all.measured;
    state.counters["loops"] = static_cast<double>(all.loops);
  };
  const tbb::global_control limit(tbb::global_control::max_allowed_parallelism, setup.threads);
  Workers workers(setup.threads, Numa::off);
  while (state.KeepRunning()) time_iteration(state, [&] { workers.execute(run_steps); });
  require(result.status == Status::no_structure || modularity(file.graph, result.labels) > 0,
          "the communities have no modularity");
}

}  // namespace pottsbp::bench
