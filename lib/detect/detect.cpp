#include "detect/detect.hpp"

#include <algorithm>
#include <chrono>

#include "detect/check_options.hpp"
#include "detect/communities.hpp"
#include "detect/driver.hpp"
#include "detect/figures.hpp"
#include "detect/resolve.hpp"
#include "detect/sentences.hpp"
#include "graph/components.hpp"
#include "graph/reorder.hpp"
#include "graph/rows.hpp"
#include "pottsbp/score.hpp"
#include "score/overlap.hpp"

namespace pottsbp {
namespace {

PairCounts count_pairs(const Graph& graph, const Labels& labels, const std::stop_token& stop) {
  const auto pairs_among = [](double nodes) { return nodes * (nodes - 1) / 2; };
  PairCounts counts{.pairs = pairs_among(graph.node_count()),
                    .edges = static_cast<double>(graph.edge_count())};
  for (const std::uint64_t size : make_dense(labels).sizes) {
    counts.pairs_inside += pairs_among(static_cast<double>(size));
  }
  const auto offsets = graph.offsets();
  const auto neighbors = graph.neighbors();
  counts.edges_inside = sum_over_rows<double>(offsets, stop, [&](NodeId node) {
    std::uint32_t inside = 0;
    for (std::uint64_t edge = offsets[node]; edge < offsets[node + 1]; ++edge) {
      inside += labels[neighbors[edge]] == labels[node] ? 1 : 0;
    }
    return inside / 2.0;
  });
  return counts;
}

GraphFacts facts_of(const Graph& graph, const std::stop_token& stop) {
  GraphFacts facts{.edges = graph.edge_count(),
                   .merged_repeats = graph.duplicates_merged(),
                   .weighted = graph.weighted()};
  const Labels pieces = connected_components(graph, {}, stop);
  for (NodeId node = 0; node < pieces.size(); ++node)
    facts.components += pieces[node] == node ? 1 : 0;
  return facts;
}

Result solve_in_order(Workers& workers, const Graph& graph, const Options& options) {
  Peers alone;
  Context context(workers, alone, Adjacency::of(graph), options);
  const Request request = resolve(options, graph.node_count(), graph.node_count());
  Outcome outcome = find_groups(context, request, Adjacency::of(graph));

  const Instance instance{context, request, outcome.network};
  Result result;
  write_communities(instance, outcome.finding, result);
  write_figures(instance, options, outcome.finding, result);
  write_likelihood(options, count_pairs(graph, result.labels, options.stop), result);
  result.modularity = modularity(graph, result.labels);
  if (result.status == Status::no_structure) {
    note_causes_of_no_structure(facts_of(graph, options.stop), context.notes);
  }
  write_notes(context.notes, result);
  return result;
}

// Solves a copy of the graph in which node i is node order[i].
Result solve_reordered(Workers& workers, const Graph& graph, Options options,
                       const std::vector<NodeId>& order) {
  std::vector<NodeId> position(order.size());
  for_each_index(order.size(), options.stop,
                 [&](std::size_t index) { position[order[index]] = static_cast<NodeId>(index); });
  for (Assignment& pin : options.pins) pin.node = position[pin.node];
  for (Assignment& start : options.init) start.node = position[start.node];
  Result result = solve_in_order(workers, permute(graph, order, options.stop), options);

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
    result.labels[node] = moved.communities[from];
    result.confidence[node] = moved.probabilities[from];
  });
  return result;
}

}  // namespace

Result detect_on(Workers& workers, const Graph& graph, const Options& options) {
  Result result;
  workers.execute([&] {
    // The order depends on the domains, and so on the thread count.
    const std::vector<NodeId> order =
        options.deterministic || options.schedule == Schedule::paper
            ? std::vector<NodeId>()
            : split_with_small_cut(graph, workers.domain_threads(), options.stop).order;
    result = order.empty() ? solve_in_order(workers, graph, options)
                           : solve_reordered(workers, graph, options, order);
  });
  return result;
}

Result detect(const Graph& graph, const Options& options) {
  const auto start = std::chrono::steady_clock::now();
  check_options(options, graph.node_count());
  Workers workers(options.threads,
                  graph.edge_count() < tuning::numa_edges ? Numa::off : options.numa);
  Result result = detect_on(workers, graph, options);
  result.statistics.seconds =
      std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
  return result;
}

}  // namespace pottsbp
