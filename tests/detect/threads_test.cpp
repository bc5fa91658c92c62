// Graphs here are large enough to be cut into many tasks.
#include <tbb/task_arena.h>

#include <fstream>
#include <sstream>
#include <string>
#include <thread>

#include "core/context.hpp"
#include "detect/detect.hpp"
#include "graph/reorder.hpp"
#include "machine/parallel.hpp"
#include "machine/random.hpp"
#include "modes.hpp"

namespace pottsbp::detect_test {
namespace {

class ManyThreads : public InEachMode {
 protected:
  void SetUp() override { ASSERT_GE(cut_tasks(truth_.graph.offsets()).size(), 64); }

  const LabeledGraph truth_ = clear_groups(2800);
};

TEST_P(ManyThreads, GiveTheSameBytesWhenDeterministic) {
  options_.deterministic = true;
  const Result single = solve(truth_.graph, options_);
  for (const std::uint32_t threads : {2, 3, 8}) {
    SCOPED_TRACE(threads);
    options_.threads = threads;
    const Result result = detect(truth_.graph, varied(options_));
    EXPECT_EQ(result.statistics.threads, threads);
    expect_identical(result, single);
  }
}

TEST_P(ManyThreads, SoTheyDoWithWeightsPinsAndAWarmStart) {
  options_.max_sweeps = 10;
  const Graph graph = with_weights(
      truth_.graph, [](Edge edge) { return 2 * Random(edge.source, edge.target).uniform() - 0.1; });
  for (NodeId node = 0; node < 800; ++node) {
    (node < 10 ? options_.pins : options_.init).push_back({node, truth_.labels[node]});
  }
  options_.deterministic = true;
  const Result single = solve(graph, options_);
  options_.threads = 3;
  expect_identical(detect(graph, varied(options_)), single);
}

TEST_P(ManyThreads, FindTheGroupsInAnyOrderOfUpdates) {
  options_.threads = 8;
  if (options_.iterations) options_.iterations = 300'000;
  EXPECT_GT(accuracy(solve(truth_.graph, options_), truth_), 0.98);
}

INSTANTIATE_TEST_SUITE_P(Modes, ManyThreads, testing::ValuesIn(all_modes()), mode_name);

TEST(AThreadThatAvoidsTbb, GetsTheSameResultAndStaysUnknownToIt) {
  const Graph graph = generate_lfr({.nodes = 12'000, .mean_degree = 10, .mixing = 0.3}).graph;
  const Options options{.threads = 1, .max_sweeps = 10};
  const Result usual = detect(graph, options);
  std::thread([&] {
    avoid_tbb_on_this_thread();
    const Graph copy = Graph::from_csr(graph.offsets(), graph.neighbors());
    expect_identical(detect(copy, options), usual);
    EXPECT_LT(tbb::this_task_arena::current_thread_index(), 0);
  }).join();
}

TEST(Deterministic, HoldsOnLargerAndHarderGraphs) {
  // These have 16-bit messages, hubs and many levels, and no structure.
  for (const Graph& graph :
       {planted(16'000, 4, 12, 0.25).graph,
        generate_lfr({.nodes = 12'000, .mean_degree = 10, .mixing = 0.4}).graph,
        erdos_renyi(8000, 5)}) {
    const Result single = solve(graph, {.max_sweeps = 20, .deterministic = true});
    expect_identical(detect(graph, varied({.threads = 3, .max_sweeps = 20, .deterministic = true})),
                     single);
  }
}

TEST(Deterministic, DependsOnTheSeed) {
  const Graph graph = erdos_renyi(500, 6);
  EXPECT_NE(solve(graph, {.q = 3, .seed = 1}).labels, solve(graph, {.q = 3, .seed = 2}).labels);
}

using Cpus = std::vector<std::uint32_t>;

class OnDomains : public testing::TestWithParam<Cpus> {
 protected:
  Result solve_here(const Graph& graph, const Options& options) {
    Result result = detect_on(workers_, graph, varied(options));
    expect_valid(graph, options, result);
    return result;
  }

  Workers workers_{std::nullopt, Numa::automatic, Topology::synthetic(GetParam())};
};

TEST_P(OnDomains, FindDenseAndSparseGroups) {
  ASSERT_EQ(workers_.domain_count(), GetParam().size());
  const LabeledGraph few = planted(3000, 4, 12, 0.12);
  const Result result = solve_here(few.graph, {.q = 4});
  const Result single = solve(few.graph, {.q = 4});
  EXPECT_EQ(result.status, Status::converged);
  EXPECT_GT(best_match_accuracy(result.labels, single.labels), 0.997);
  EXPECT_NEAR(result.evidence, single.evidence, 0.002 * single.evidence);

  const LabeledGraph many = planted(3000, 100, 12, 0.002);
  EXPECT_GT(accuracy(solve_here(many.graph, {}), many), 0.99);
}

TEST_P(OnDomains, AnswerInTheCallersNodeOrderAfterReordering) {
  const LabeledGraph truth = planted(6000, 100, 12, 0.0005);
  ASSERT_FALSE(split_with_small_cut(truth.graph, workers_.domain_threads(), {}).order.empty());
  Options options;
  for (NodeId node = 0; node < 6000; ++node) {
    (node % 50 == 0 ? options.pins : options.init).push_back({node, truth.labels[node]});
  }
  const Result result = solve_here(truth.graph, options);
  double right = 0;
  for (NodeId node = 0; node < 6000; ++node) right += result.labels[node] == truth.labels[node];
  EXPECT_GT(right / 6000, 0.99);
}

TEST_P(OnDomains, GiveTheBytesOfOneThreadWhenDeterministic) {
  for (const std::uint32_t groups : {4, 100}) {
    const Graph graph = planted(2800, groups, 12, 0.2 / groups).graph;
    const Options options{.max_sweeps = 10, .deterministic = true};
    expect_identical(solve_here(graph, options), solve(graph, options));
  }
}

INSTANTIATE_TEST_SUITE_P(Synthetic, OnDomains,
                         testing::Values(Cpus{2, 2}, Cpus{1, 3}, Cpus{1, 1, 1, 1}, Cpus{3, 1, 2, 1},
                                         Cpus(8, 1), Cpus{1, 2, 1, 3, 1, 1, 2, 1}));

// The kernel's list of this process's memory, with the policy of each range.
std::string memory_policies() {
  std::ostringstream text;
  text << std::ifstream("/proc/self/numa_maps").rdbuf();
  return text.str();
}

// Two domains on the real CPUs, and messages of more than a huge page, since less is never placed.
TEST(NumaOption, PlacesTheSolversArraysAndChangesNoDeterministicResult) {
  const Topology two = Topology::synthetic({1, 1}, Topology::Binding::real);
  const Graph graph = planted(40'000, 4, 12, 0.2).graph;
  Options options{.q = 4, .max_sweeps = 5, .deterministic = true};
  const Result single = solve(graph, options);
  const bool shows_policies = memory_policies().find(" default") != std::string::npos;
  for (const Numa numa : {Numa::off, Numa::automatic, Numa::interleave}) {
    SCOPED_TRACE(to_string(numa));
    std::string seen;
    options.progress = [&](const Progress& /*now*/) { seen += memory_policies(); };
    Workers workers(2, numa, two);
    EXPECT_EQ(workers.domain_count(), numa == Numa::automatic ? 2 : 1);
    expect_identical(detect_on(workers, graph, varied(options)), single);
    if (!shows_policies) continue;
    EXPECT_EQ(seen.find(" prefer") != std::string::npos, numa == Numa::automatic);
    EXPECT_EQ(seen.find(" interleave") != std::string::npos, numa != Numa::off);
  }
}

}  // namespace
}  // namespace pottsbp::detect_test
