// detect() as a good guest in its caller's program.
#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>

#include <atomic>
#include <limits>
#include <set>
#include <thread>

#include "kernel/dispatch.hpp"
#include "modes.hpp"

namespace pottsbp::detect_test {
namespace {

using Calling = InEachMode;

TEST_P(Calling, ReportsProgressWithoutChangingTheResult) {
  const Graph graph = clear_groups().graph;
  const Result quiet = solve(graph, options_);
  std::uint64_t calls = 0;
  options_.progress = [&](const Progress& progress) {
    ++calls;
    EXPECT_FALSE(progress.phase.empty());
    EXPECT_LE(progress.sweep, progress.max_sweeps) << progress.phase;
    EXPECT_GE(progress.residual, 0) << progress.phase;
  };
  expect_identical(solve(graph, options_), quiet);
  EXPECT_GE(calls, quiet.statistics.residuals.size());
  EXPECT_GT(calls, 0);
}

TEST_P(Calling, StopsAtOnceWheneverAsked) {
  const Graph graph = clear_groups().graph;
  int all_calls = 0;
  options_.progress = [&](const Progress&) { ++all_calls; };
  solve(graph, options_);
  for (const int last_call : {0, 1, all_calls / 2, all_calls}) {
    std::stop_source source;
    int calls = 0;
    if (last_call == 0) source.request_stop();
    options_.stop = source.get_token();
    options_.progress = [&](const Progress&) {
      if (++calls == last_call) source.request_stop();
    };
    EXPECT_THROW(solve(graph, options_), Cancelled) << last_call;
    EXPECT_EQ(calls, last_call);
  }
}

TEST_P(Calling, RefusesARunThatCannotFit) {
  const Graph graph = clear_groups().graph;
  options_.memory_limit = 20'000;
  options_.progress = [](const Progress&) { ADD_FAILURE() << "the work began"; };
  EXPECT_THAT([&] { solve(graph, options_); },
              testing::ThrowsMessage<MemoryError>(testing::ContainsRegex("needs.*MB.*limit")));
  options_.progress = {};
  options_.memory_limit = 200'000'000;
  EXPECT_NE(solve(graph, options_).status, Status::no_structure);
}

INSTANTIATE_TEST_SUITE_P(Modes, Calling, testing::ValuesIn(all_modes()), mode_name);

TEST(Callback, HearsOfEveryPhaseAndTheirTimesAddUp) {
  std::set<std::string> heard;
  const Options options{
      .progress = [&](const Progress& progress) { heard.emplace(progress.phase); }};
  const Result result =
      detect(generate_lfr({.nodes = 6000, .mean_degree = 12, .mixing = 0.4}).graph, options);
  EXPECT_THAT(heard, testing::IsSupersetOf({"preparing", "multilevel start", "refining",
                                            "finding subgroups", "building the hierarchy",
                                            "grading confidence", "assembling the result"}));
  double seconds = 0;
  for (const PhaseTime& phase : result.statistics.phases) seconds += phase.seconds;
  EXPECT_GT(seconds, 0);
  EXPECT_NEAR(seconds, result.statistics.seconds, 1e-9);
}

TEST(Callback, ThrowsThroughDetectWhichWorksAfterwards) {
  struct Enough {};
  const LabeledGraph truth = planted(2800, 4, 12, 0.05);
  Options options{.threads = 3, .progress = [](const Progress&) { throw Enough(); }};
  EXPECT_THROW(detect(truth.graph, options), Enough);
  std::atomic<int> inside = 0;
  options.progress = [&](const Progress&) {
    EXPECT_EQ(++inside, 1);
    std::this_thread::yield();
    --inside;
  };
  EXPECT_GT(accuracy(solve(truth.graph, options), truth), 0.98);
}

TEST(Callback, AnotherThreadCanStopAnEndlessRun) {
  const Graph graph = planted(2800, 4, 12, 0.05).graph;
  for (const Schedule schedule : {Schedule::sweep, Schedule::paper}) {
    std::atomic<bool> begun = false;
    const std::stop_source source;
    const std::jthread stopper([&begun, source]() mutable {
      begun.wait(false);
      std::stop_source(source).request_stop();
    });
    const auto announce = [&](const Progress&) {
      begun = true;
      begun.notify_one();
    };
    EXPECT_THROW(detect(graph, {.q = 4,
                                .schedule = schedule,
                                .j = 2,
                                .max_sweeps = ~0U,
                                .tolerance = 0,
                                .progress = announce,
                                .stop = source.get_token()}),
                 Cancelled);
  }
}

TEST(BadOptions, AreOptionErrorsThatNameTheCause) {
  const double nan = std::numeric_limits<double>::quiet_NaN();
  const double infinity = std::numeric_limits<double>::infinity();
  const std::vector<std::pair<Options, std::string>> cases{
      {{.q = 0}, "q must"},
      {{.max_q = 0}, "max_q"},
      {{.q = 5, .max_q = 4}, "max_q"},
      {{.resolution = 0}, "resolution"},
      {{.resolution = nan}, "resolution"},
      {{.q = 2, .resolution = 2}, "resolution"},
      {{.level = 0}, "level"},
      {{.q = 2, .level = 1}, "level"},
      {{.max_size = 0}, "max_size"},
      {{.q = 2, .max_size = 9}, "max_size"},
      {{.pins = {{0, 0}}, .max_size = 9}, "pins"},
      {{.threads = 0}, "thread"},
      {{.threads = 1'000'000}, "thread"},
      {{.j = nan}, "j must"},
      {{.j = 1000}, "1000"},
      {{.j_prime = -infinity}, "j_prime"},
      {{.p_in = 0.5}, "p_out"},
      {{.p_in = 1.5, .p_out = 0.1}, "1.5"},
      {{.p_in = nan, .p_out = 0.1}, "p_in"},
      {{.j = 1, .p_in = 0.5, .p_out = 0.1}, "either"},
      {{.damping = 1}, "damping"},
      {{.damping = -0.1}, "damping"},
      {{.damping = nan}, "damping"},
      {{.max_sweeps = 0}, "max_sweeps"},
      {{.tolerance = -1}, "tolerance"},
      {{.tolerance = nan}, "tolerance"},
      {{.iterations = 100}, "schedule"},
      {{.schedule = Schedule::paper, .iterations = 0}, "iterations"},
      {{.schedule = Schedule::paper, .node_updates = 0}, "node_updates"},
      {{.pins = {{34, 0}}}, "node 34"},
      {{.pins = {{3, 0}, {3, 1}}}, "node 3"},
      {{.q = 2, .pins = {{0, 0}, {1, 1}, {2, 2}}}, "3 communities"},
      {{.max_q = 1, .pins = {{0, 0}, {1, 1}}}, "2 communities"},
      {{.pins = {{0, 2}}, .group_sizes = {1, 1}}, "community 2"},
      {{.init = {{99, 0}}}, "node 99"},
      {{.init = {{0, ~0U}}}, "community"},
      {{.q = 3, .group_sizes = {1, 1}}, "group sizes"},
      {{.group_sizes = {1, 0}}, "group sizes"},
      {{.group_sizes = {1, nan}}, "group sizes"},
      {{.simd = kernel::supported_simd()[0] == Simd::neon ? Simd::sse2 : Simd::neon}, "simd"}};
  const Graph graph = karate().graph;
  for (const auto& bad : cases) {
    EXPECT_THAT([&] { detect(graph, bad.first); },
                testing::ThrowsMessage<OptionError>(testing::HasSubstr(bad.second)));
  }
}

TEST(InstructionSets, CanBeForcedAndFindTheSameGroups) {
  for (const std::uint32_t q : {3, 20, 80}) {
    const LabeledGraph truth = planted(2400, q, 12, 0.15 / q);
    const Result widest = solve(truth.graph, {.q = q});
    for (const Simd simd : kernel::supported_simd()) {
      const Result result = solve(truth.graph, {.q = q, .simd = simd});
      EXPECT_EQ(result.statistics.simd, simd);
      EXPECT_GT(best_match_accuracy(result.labels, widest.labels), 0.998);
      EXPECT_NEAR(result.evidence, widest.evidence, 0.002 * widest.evidence);
    }
  }
}

TEST(FloatingPointMode, IsLeftAsItWas) {
  solve(karate().graph, {.q = 2});
  const volatile float smallest = std::numeric_limits<float>::min();
  EXPECT_GT(smallest / 4, 0);
}

TEST(ConcurrentCalls, DoNotDisturbEachOther) {
  const Graph graph = planted(2800, 4, 12, 0.05).graph;
  const std::vector<Options> calls{{.q = 4, .deterministic = true},
                                   {.threads = 3, .deterministic = true},
                                   {.q = 70, .threads = 1, .max_sweeps = 5},
                                   {.method = Method::mean_field, .deterministic = true}};
  std::vector<Result> results(calls.size());
  {
    std::vector<std::jthread> callers;
    for (std::size_t call = 0; call < calls.size(); ++call) {
      callers.emplace_back([&, call] { results[call] = detect(graph, varied(calls[call])); });
    }
  }
  std::vector<Result> nested(calls.size());
  tbb::parallel_for(std::size_t{0}, calls.size(),
                    [&](std::size_t call) { nested[call] = detect(graph, varied(calls[call])); });
  for (std::size_t call = 0; call < calls.size(); ++call) {
    const Result alone = solve(graph, calls[call]);
    expect_identical(results[call], alone);
    expect_identical(nested[call], alone);
  }
}

TEST(CallersArena, SetsTheThreadsUnlessTheyAreGiven) {
  const Graph graph = planted(2800, 4, 12, 0.05).graph;
  const Result single = solve(graph, {.q = 4});
  tbb::task_arena(1).execute([&] {
    const auto stay = [](const Progress&) {
      EXPECT_EQ(tbb::this_task_arena::max_concurrency(), 1);
    };
    const Result result = detect(graph, varied({.q = 4, .progress = stay}));
    EXPECT_EQ(result.statistics.threads, 1);
    expect_identical(result, single);
    EXPECT_EQ(detect(graph, {.q = 4, .threads = 3}).statistics.threads, 3);
  });
}

}  // namespace
}  // namespace pottsbp::detect_test
