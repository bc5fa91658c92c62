#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>
#include <utility>

#include "machine/parallel.hpp"
#include "mpi/deal.hpp"

namespace pottsbp::mpi {
namespace {

// Graph::from_edges knows only this rank's numbers, so the repeat that it refused is found again.
void report_bad_repeat(const Hand& hand, Duplicates rule, const Origin& origin) {
  const auto ends_of = [&](std::size_t index) {
    const Edge edge = hand.edges[index];
    return std::pair(std::min(edge.source, edge.target), std::max(edge.source, edge.target));
  };
  std::vector<std::size_t> order(hand.edges.size());
  std::iota(order.begin(), order.end(), 0);
  std::sort(order.begin(), order.end(), [&](std::size_t one, std::size_t other) {
    return std::pair(ends_of(one), one) < std::pair(ends_of(other), other);
  });
  double sum = 0;
  for (std::size_t at = 0; at < order.size(); ++at) {
    const auto ends = ends_of(order[at]);
    const bool repeat = at > 0 && ends == ends_of(order[at - 1]) && ends.first != ends.second;
    sum = (repeat ? sum : 0) + (hand.weights.empty() ? 1 : hand.weights[order[at]]);
    if (!repeat || (rule != Duplicates::error && std::isfinite(sum))) continue;
    throw InputError(
        origin.prefix + "the edge between nodes " + origin.name_of(hand.ids[ends.first]) + " and " +
        origin.name_of(hand.ids[ends.second]) +
        (rule == Duplicates::error ? " is given more than once"
                                   : " is repeated, and the sum of its weights overflows"));
  }
}

// The rows of the nodes [first, last), which come first in the new numbering.
CsrArrays keep_rows(const Graph& graph, NodeId first, NodeId last, const std::stop_token& stop) {
  const auto offsets = graph.offsets().subspan(first, std::size_t{last - first} + 1);
  const std::uint64_t entries = offsets.back() - offsets.front();
  const auto neighbors = graph.neighbors().subspan(offsets.front(), entries);
  CsrArrays rows{Buffer<std::uint64_t>(offsets.size()), Buffer<NodeId>(entries)};
  for_each_index(offsets.size(), stop,
                 [&](std::size_t node) { rows.offsets[node] = offsets[node] - offsets.front(); });
  run_blocks(entries, default_block_size, stop, [&](std::size_t begin, std::size_t end) {
    std::transform(neighbors.data() + begin, neighbors.data() + end, rows.neighbors.data() + begin,
                   [first, last](NodeId node) {
                     return node + (node < first ? last : 0) - (node < last ? first : 0);
                   });
  });
  if (graph.weighted()) {
    rows.weights = copy_to_buffer(graph.weights().subspan(offsets.front(), entries), stop);
  }
  return rows;
}

}  // namespace

GraphShare build_share(Communicator& comm, Hand hand, const BuildOptions& options,
                       const Origin& origin) {
  Graph graph;
  try {
    graph =
        Graph::from_edges(static_cast<NodeId>(hand.ids.size()), hand.edges, hand.weights, options);
  } catch (const InputError&) {
    report_bad_repeat(hand, options.duplicates, origin);
    throw;
  }
  const std::vector<std::uint64_t> bounds = hand.owners.cut(hand.ids, std::identity());
  const auto first = static_cast<NodeId>(bounds[comm.rank()]);
  const auto last = static_cast<NodeId>(bounds[comm.rank() + 1]);
  // Each edge was dealt to the owners of both its ends, and counts at its source.
  const std::uint64_t records = std::count_if(hand.edges.begin(), hand.edges.end(), [&](Edge edge) {
    return edge.source != edge.target && edge.source >= first && edge.source < last;
  });
  hand.edges = {};
  hand.weights = {};
  CsrArrays rows = keep_rows(std::exchange(graph, {}), first, last, options.stop);
  std::vector<GlobalId> own(hand.ids.begin() + first, hand.ids.begin() + last);
  hand.ids.erase(hand.ids.begin() + first, hand.ids.begin() + last);
  GraphShare share(comm, std::move(hand.owners), std::move(rows), std::move(own),
                   std::move(hand.ids));
  share.merged_repeats = comm.total(records) - share.edge_count;
  return share;
}

}  // namespace pottsbp::mpi
