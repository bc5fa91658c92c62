#include "detect/detect.hpp"

#include <algorithm>
#include <chrono>
#include <utility>

#include "detect/assembly.hpp"
#include "detect/check_options.hpp"
#include "detect/choice.hpp"
#include "detect/earlier_result.hpp"
#include "detect/resolve.hpp"
#include "detect/solve.hpp"
#include "detect/warm_start.hpp"
#include "detect/with_features.hpp"
#include "graph/reorder.hpp"
#include "machine/page_pool.hpp"
#include "machine/parallel.hpp"

namespace pottsbp {
namespace {

Result solve_in_order(Workers& workers, const Graph& graph, const Options& options,
                      double bytes_beside = 0) {
  return solve_with(workers, graph, options, bytes_beside,
                    [](const Search& search) { return search_and_choose(search); });
}

template <typename Solve>
Result timed(const Graph& graph, const Options& options, const Solve& solve) {
  const auto start = std::chrono::steady_clock::now();
  check_options(options, graph.node_count());
  Workers workers(options.threads,
                  graph.edge_count() < tuning::numa_edges ? Numa::off : options.numa);
  Result result = solve(workers);
  result.statistics.seconds =
      std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
  // Starting the threads and reordering the nodes are outside the phases' clock.
  double rest = result.statistics.seconds;
  for (const PhaseTime& phase : result.statistics.phases) rest -= phase.seconds;
  result.statistics.phases.front().seconds += std::max(rest, 0.0);
  return result;
}

// Of the caller's graph, and of the order and its inverse.
double bytes_of_copy(const Graph& graph) {
  return bytes_of(Adjacency::of(graph)) + 8.0 * graph.node_count();
}

// Solves a copy of the graph in which node i is node order[i].
Result solve_reordered(Workers& workers, const Graph& graph, Options options,
                       const std::vector<NodeId>& order) {
  auto position = Array<NodeId>::unwritten(order.size());
  for_each_index(order.size(), options.stop,
                 [&](std::size_t index) { position[order[index]] = static_cast<NodeId>(index); });
  for (Assignment& pin : options.pins) pin.node = position[pin.node];
  for (Assignment& start : options.init) start.node = position[start.node];
  Result result =
      solve_in_order(workers, permute(graph, order, options.stop), options, bytes_of_copy(graph));

  const Labels moved_groups(result.hierarchy.finest_groups);
  const Marginals moved = result.marginals;
  Marginals& marginals = result.marginals;
  for_each_index(order.size(), options.stop, [&](std::size_t node) {
    marginals.offsets[node] = moved.offsets[position[node] + 1] - moved.offsets[position[node]];
  });
  exclusive_prefix_sum(marginals.offsets, options.stop);
  for_each_index(order.size(), options.stop, [&](std::size_t node) {
    const std::uint64_t from = moved.offsets[position[node]];
    const std::uint64_t to = marginals.offsets[node];
    const std::uint64_t count = marginals.offsets[node + 1] - to;
    std::copy_n(&moved.communities[from], count, &marginals.communities[to]);
    std::copy_n(&moved.probabilities[from], count, &marginals.probabilities[to]);
    result.hierarchy.finest_groups[node] = moved_groups[position[node]];
    result.labels[node] = moved.communities[from];
    result.confidence[node] = moved.probabilities[from];
  });
  return result;
}

}  // namespace

Result solve_with(Workers& workers, const Graph& graph, const Options& options, double bytes_beside,
                  const std::function<Choice(const Search&)>& find) {
  const PagePool pool(workers);
  Peers alone;
  Context context(workers, alone, Adjacency::of(graph), options, bytes_beside);
  // The result and the narrowest beliefs. Each step of the search asks for the rest of what it
  // needs.
  context.require_memory(48.0 * graph.node_count(),
                         "the search comes on top, so raise the memory limit well above that");
  context.report(Phase::preparing);
  const Request request = resolve(options, graph.node_count(), graph.node_count());
  Network network(context, Adjacency::of(graph), ModelChoice::of(request));
  const Search search{context, request, network};
  return assemble(search.instance(), options, find(search));
}

Result search_by_edges(Workers& workers, const Graph& graph, const Options& options) {
  // The order depends on the domains, and so on the thread count.
  const std::vector<NodeId> order =
      options.deterministic || options.schedule == Schedule::paper
          ? std::vector<NodeId>()
          : split_with_small_cut(graph, workers.domain_threads(), options.stop).order;
  Result result = order.empty() ? solve_in_order(workers, graph, options)
                                : solve_reordered(workers, graph, options, order);
  explain_no_structure(Adjacency::of(graph), graph.duplicates_merged(), options.stop, result);
  return result;
}

Result detect_on(Workers& workers, const Graph& graph, const Options& options) {
  Result result;
  workers.execute([&] {
    result = options.features.empty() ? search_by_edges(workers, graph, options)
                                      : detect_with_features(workers, graph, options);
  });
  return result;
}

Result detect(const Graph& graph, const Options& options) {
  return timed(graph, options,
               [&](Workers& workers) { return detect_on(workers, graph, options); });
}

Result cut(const Graph& graph, const Result& earlier, const Options& options) {
  check_cut_options(options);
  return timed(graph, options, [&](Workers& workers) {
    Result result;
    workers.execute([&] {
      result = solve_with(workers, graph, options, 0, [&](const Search& search) {
        return choose_level(search.instance(), choice_of_result(search.instance(), earlier));
      });
      explain_no_structure(Adjacency::of(graph), graph.duplicates_merged(), options.stop, result);
    });
    return result;
  });
}

}  // namespace pottsbp
