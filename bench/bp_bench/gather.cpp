// The yardstick: for each directed edge, add the neighbour's row of q floats into the edge's row.
// It moves the data of a sweep and does none of its arithmetic. It gets the sweep's threads, huge
// pages and placement, and the prefetch distance that is fastest on this machine.
#include <algorithm>
#include <atomic>
#include <limits>
#include <vector>

#include "cases.hpp"
#include "core/context.hpp"
#include "gather_kernel.hpp"
#include "kernel/dispatch.hpp"
#include "machine/buffer.hpp"
#include "machine/memory.hpp"
#include "pottsbp/error.hpp"

namespace pottsbp::bench {
namespace {

using GatherKernel = void (*)(const GatherBlock&);

GatherKernel gather_for(Simd simd) { return POTTSBP_COMPILED_FOR(simd, gather); }

class GatherPass {
 public:
  GatherPass(const Graph& graph, std::uint32_t width, Simd simd, Workers& workers)
      : workers_(workers),
        neighbors_(graph.neighbors()),
        width_(width),
        kernel_(gather_for(kernel::choose_simd(simd))),
        rows_(std::size_t{graph.node_count()} * width),
        sums_(neighbors_.size() * width) {
    const std::vector<NodeId> tasks = cut_tasks(graph.offsets());
    const std::vector<std::uint64_t> first_node(tasks.begin(), tasks.end());
    for (const NodeId node : tasks) first_edge_.push_back(graph.offsets()[node] / 16 * 16);
    first_edge_.back() = neighbors_.size();
    workers.place(rows_.data(), first_node, width * sizeof(float));
    workers.place(sums_.data(), first_edge_, width * sizeof(float));
    for_each_task([&](std::size_t task) {
      for (auto at = first_node[task] * width; at < first_node[task + 1] * width; ++at) {
        rows_[at] = static_cast<float>(1U << (at * 0x9e3779b97f4a7c15U >> 61));
      }
      std::fill(sums_.data() + first_edge_[task] * width,
                sums_.data() + first_edge_[task + 1] * width, 0.F);
    });
  }

  void run(std::uint32_t prefetch_distance) {
    for_each_task([&](std::size_t task) {
      kernel_({width_, first_edge_[task], first_edge_[task + 1], neighbors_.data(),
               neighbors_.size(), rows_.data(), sums_.data(), prefetch_distance});
    });
    ++passes_;
  }

  std::uint32_t fastest_distance() {
    std::pair<double, std::uint32_t> best{std::numeric_limits<double>::max(), 0};
    for (int round = 0; round < 2; ++round) {
      for (const std::uint32_t distance : {0U, 16U, 32U, 64U, 128U}) {
        best = std::min(best, {seconds_of([&] { run(distance); }), distance});
      }
    }
    return best.second;
  }

  // The rows hold powers of two, so each sum is exact until it stops growing at 2^24 terms.
  bool sums_are_right() {
    const auto terms = static_cast<float>(std::min<std::uint64_t>(passes_, 1U << 24));
    std::atomic<bool> right = true;
    for_each_task([&](std::size_t task) {
      for (std::uint64_t edge = first_edge_[task]; edge < first_edge_[task + 1]; ++edge) {
        const float* row = &rows_[std::size_t{neighbors_[edge]} * width_];
        const auto matches = [&](float term, float sum) { return sum == terms * term; };
        if (!std::equal(row, row + width_, &sums_[edge * width_], matches)) right = false;
      }
    });
    return right;
  }

 private:
  template <typename Body>
  void for_each_task(const Body& body) {
    workers_.for_each_task(first_edge_.size() - 1,
                           [&](std::size_t task, std::uint32_t /*domain*/) { body(task); });
  }

  Workers& workers_;
  std::span<const NodeId> neighbors_;
  std::uint32_t width_;
  GatherKernel kernel_;
  Buffer<float> rows_;
  Buffer<float> sums_;
  std::vector<std::uint64_t> first_edge_;  // Of each task, and then the edge count.
  std::uint64_t passes_ = 0;
};

}  // namespace

double time_gather(benchmark::State& state, const Case& setup) {
  const Graph& graph = setup.workload->graph();
  const auto edges = static_cast<double>(graph.neighbors().size());
  const double bytes = 4.0 * *setup.q * (edges + graph.node_count());
  if (bytes > static_cast<double>(available_memory())) throw MemoryError("too little memory");

  Workers workers(setup.threads, Numa::automatic);
  GatherPass pass(graph, *setup.q, setup.simd, workers);
  const std::uint32_t distance = pass.fastest_distance();
  double seconds = 0;
  while (state.KeepRunning()) seconds += time_iteration(state, [&] { pass.run(distance); });
  require(pass.sums_are_right(), "an edge's row is not the sum of its neighbour's rows");

  state.counters["bytes_per_edge"] = bytes / edges;
  state.counters["prefetch_distance"] = distance;
  state.counters["domains"] = workers.domain_count();
  return report_rate(state, "updates_per_second", edges * static_cast<double>(state.iterations()),
                     seconds);
}

}  // namespace pottsbp::bench
