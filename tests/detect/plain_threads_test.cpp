// The deterministic mode with its tasks on plain threads. ThreadSanitizer follows those, whereas it
// cannot see how a packaged oneTBB hands over a task.
#include <thread>

#include "machine/random.hpp"
#include "machine/tasks.hpp"
#include "modes.hpp"
#include "side/points.hpp"

namespace pottsbp::detect_test {
namespace {

class PlainThreads : public TaskRunner {
 public:
  explicit PlainThreads(std::size_t threads) : threads_(threads) {}

  // Neighbouring tasks go to different threads, however the system schedules them.
  void run_loop(std::size_t count, const Stage& task) override {
    ++loops;
    const auto run_share = [&](std::size_t first) {
      PlainThreads for_inner_loops(1);
      for (std::size_t index = first; index < count; index += threads_) task(index);
    };
    std::vector<std::jthread> helpers;
    for (std::size_t first = 1; first < threads_; ++first) helpers.emplace_back(run_share, first);
    run_share(0);
  }

  void run_pipeline(std::size_t /*slots*/, const std::function<bool(std::size_t)>& /*produce*/,
                    const Stage& /*work*/, const Stage& /*consume*/) override {
    FAIL() << "a solve reads no files";
  }

  std::size_t loops = 0;

 private:
  std::size_t threads_;
};

void expect_the_bytes_of_one_thread(const Graph& graph, Options options) {
  options.deterministic = true;
  options.max_sweeps = std::min(options.max_sweeps, 10U);
  options = varied(options);
  const auto solve_on = [&](std::size_t threads) {
    PlainThreads runner(threads);
    options.threads = threads > 1 ? 2 : 1;
    Result result = detect(graph, options);
    EXPECT_GT(runner.loops, 0);
    return result;
  };
  expect_identical(solve_on(3), solve_on(1));
}

// The graphs are made on plain threads too.
class OnPlainThreads : public InEachMode {
  PlainThreads runner_{3};
};
class LargeOnPlainThreads : public testing::Test {
  PlainThreads runner_{3};
};

TEST_P(OnPlainThreads, GiveTheBytesOfOne) {
  expect_the_bytes_of_one_thread(clear_groups(2800).graph, options_);
}

INSTANTIATE_TEST_SUITE_P(Modes, OnPlainThreads, testing::ValuesIn(all_modes()), mode_name);

// Above 32,768 nodes, the cheap loops have tasks too.
TEST_F(LargeOnPlainThreads, PowerLaw) {
  const Graph graph = generate_lfr({.nodes = 40'000, .mean_degree = 8, .mixing = 0.3}).graph;
  expect_the_bytes_of_one_thread(graph, {});
  expect_the_bytes_of_one_thread(graph, {.max_size = 30});
}

TEST_F(LargeOnPlainThreads, Features) {
  const auto [graph, truth] = planted(5000, 4, 10, 0.35);
  expect_the_bytes_of_one_thread(graph, {.features = noisy_features(truth, 40, 3)});
}

TEST_F(LargeOnPlainThreads, WeightedLatticeAndManyComponentsFromIds) {
  constexpr std::uint64_t side = 190;
  std::vector<std::uint64_t> sources;
  std::vector<std::uint64_t> targets;
  std::vector<double> weights;
  Random random(5);
  const auto link = [&](std::uint64_t one, std::uint64_t other) {
    sources.push_back(one);
    targets.push_back(other);
    weights.push_back(1 + random.uniform());
  };
  for (std::uint64_t node = 0; node + side < side * side; ++node) {
    link(node, node + side);
    if (node % side > 0) link(node, node - 1);
  }
  for (std::uint64_t component = 1; component <= 30; ++component) {
    for (int edge = 0; edge < 120; ++edge)
      link(component << 40 | random.below(40), component << 40 | random.below(40));
  }
  expect_the_bytes_of_one_thread(Graph::from_ids(sources, targets, weights), {});
}

}  // namespace
}  // namespace pottsbp::detect_test
