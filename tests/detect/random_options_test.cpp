// Random small graphs under random combinations of valid options. solve() checks each result.
// POTTSBP_TEST_CASES=FIRST-LAST runs other cases than the usual ones.
#include <cmath>
#include <cstdlib>
#include <sstream>

#include "checks.hpp"
#include "kernel/dispatch.hpp"
#include "machine/random.hpp"

namespace pottsbp::detect_test {
namespace {

class RandomCase {
 public:
  explicit RandomCase(std::uint64_t number) : random_(number) {
    options.seed = number;
    draw_graph();
    draw_weights();
    draw_count();
    if (!options.resolution) draw_couplings();
    draw_solver();
    if (graph.node_count() > 0) draw_knowledge();
    draw_cut();
  }

  Graph graph;
  Options options;
  std::ostringstream description;

 private:
  std::uint32_t below(std::uint64_t bound) {
    return static_cast<std::uint32_t>(random_.below(bound));
  }
  bool one_in(std::uint32_t count) { return below(count) == 0; }

  template <typename Value>
  Value pick(const char* name, std::initializer_list<Value> values) {
    const Value value = values.begin()[below(values.size())];
    description << ' ' << name << '=' << value;
    return value;
  }

  void draw_graph() {
    const NodeId nodes = below(pick("nodes<", {4, 12, 40, 40, 120}));
    const NodeId groups = 1 + below(1 + nodes / 4);
    const double p_in = pick("p_in", {0.0, 0.1, 0.5, 0.9, 1.0});
    const double p_out = pick("degree_out", {0.0, 0.3, 1.0, 4.0}) / (nodes + 1);
    const bool hub = pick("hub", {0, 0, 0, 1}) == 1;
    std::vector<Edge> edges;
    for (NodeId one = 0; one < nodes; ++one) {
      for (NodeId other = 0; other < one; ++other) {
        const double p = one % groups == other % groups ? p_in : p_out;
        if (random_.uniform() < p || (hub && other == 0)) edges.push_back({one, other});
      }
    }
    graph = Graph::from_edges(nodes, edges);
    description << " nodes=" << nodes << " groups=" << groups << " edges=" << edges.size();
  }

  void draw_weights() {
    if (!one_in(3)) return;
    const double spread = pick("weight_spread", {0.0, 1.0, 10.0, 600.0});
    const double zero = pick("zero", {0.0, 0.0, 0.3, 1.0});
    const double negative = pick("negative", {0.0, 0.0, 0.3, 1.0});
    graph = with_weights(graph, [&](Edge) {
      const double size =
          random_.uniform() < zero ? 0 : std::exp(spread * (random_.uniform() - 0.5));
      return random_.uniform() < negative ? -size : size;
    });
  }

  void draw_count() {
    const std::uint32_t way = below(10);
    if (way < 4) options.q = most_ = pick("q", {1U, 2U, 2U, 3U, 5U, 9U, 17U, 70U});
    if (way == 4) {
      most_ = pick("group_sizes", {1U, 2U, 3U, 6U, 70U});
      const double spread = pick("size_spread", {0.0, 2.0, 200.0});
      while (options.group_sizes.size() < most_) {
        options.group_sizes.push_back(std::exp(spread * random_.uniform()));
      }
    }
    if (way == 5 || way == 6) options.resolution = pick("resolution", {1e-9, 0.3, 1.0, 3.0, 1e9});
    if (way == 6 || way == 7) options.max_q = most_ = pick("max_q", {1U, 2U, 3U, 20U});
  }

  void draw_couplings() {
    const std::uint32_t way = below(10);
    if (way < 3) options.j = pick("j", {-13.0, -1.0, 0.0, 1e-6, 0.5, 2.0, 25.0});
    if (way == 2 || way == 3) options.j_prime = pick("j_prime", {-1000.0, -1.0, -0.05, 0.0, 0.2});
    if (way == 4) {
      options.p_in = pick("given_p_in", {0.01, 0.3, 1.0});
      options.p_out = pick("given_p_out", {0.0, 0.02, 0.3});
    }
    if (!one_in(6)) return;
    options.schedule = Schedule::paper;
    options.iterations = pick("iterations", {1U, 50U, 2000U});
    options.node_updates = pick("node_updates", {1U, 1U, 3U});
  }

  void draw_solver() {
    if (pick("uniform", {0, 0, 1}) == 1) options.model = Model::uniform;
    if (pick("mean_field", {0, 0, 0, 1}) == 1) options.method = Method::mean_field;
    if (one_in(4)) options.damping = pick("damping", {0.0, 0.5, 0.999});
    options.max_sweeps = pick("max_sweeps", {1U, 2U, 10U, 60U, 60U, 60U});
    if (one_in(5)) options.tolerance = pick("tolerance", {0.0, 1e-7, 0.5});
    if (one_in(6)) options.restarts = pick("restarts", {1U, 2U});
    if (one_in(6)) options.threads = pick("threads", {2U, 3U});
    options.deterministic = one_in(4);
    const std::vector<Simd> sets = kernel::supported_simd();
    options.simd = sets[below(sets.size())];
  }

  void draw_knowledge() {
    if (one_in(3)) {
      const std::uint32_t named = std::min(most_, pick("pinned_groups", {1U, 2U, 4U, 80U}));
      const std::uint32_t step = options.group_sizes.empty() ? pick("step", {1U, 1000U}) : 1;
      options.pins = draw_assignments(pick("pinned", {0.05, 0.3, 1.0}), named, step);
    }
    if (one_in(3)) {
      const std::uint32_t named = pick("warm_groups", {1U, 2U, 4U, 80U});
      options.init = draw_assignments(pick("warm", {0.05, 0.7, 1.0}), named, 1 + below(2));
    }
  }

  void draw_cut() {
    const bool attract =
        options.j.value_or(1) > 0 && options.p_in.value_or(1) > options.p_out.value_or(0);
    if (options.q || !options.group_sizes.empty() || !options.pins.empty() || !attract ||
        options.schedule == Schedule::paper)
      return;
    if (!options.resolution && one_in(2)) options.level = pick("level", {1U, 2U, 9U, finest_level});
    if (!options.max_q && one_in(2)) options.max_size = pick("max_size", {1U, 2U, 7U, 30U});
  }

  std::vector<Assignment> draw_assignments(double share, std::uint32_t named, std::uint32_t step) {
    std::vector<Assignment> assignments;
    for (NodeId node = 0; node < graph.node_count(); ++node) {
      if (random_.uniform() < share) assignments.push_back({node, step * below(named)});
    }
    return assignments;
  }

  Random random_;
  std::uint32_t most_ = ~0U;  // Communities that the options allow.
};

TEST(RandomOptions, AlwaysGiveAValidResult) {
  std::uint64_t first = 0;
  std::uint64_t last = 599;
  if (const char* range = std::getenv("POTTSBP_TEST_CASES")) {
    char dash = 0;
    ASSERT_TRUE(std::istringstream(range) >> first >> dash >> last);
  }
  for (std::uint64_t number = first; number <= last; ++number) {
    const RandomCase drawn(number);
    SCOPED_TRACE("case " + std::to_string(number) + ":" + drawn.description.str());
    EXPECT_NO_THROW(solve(drawn.graph, drawn.options));
  }
}

}  // namespace
}  // namespace pottsbp::detect_test
