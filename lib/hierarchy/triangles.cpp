#include "hierarchy/triangles.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "core/tuning.hpp"
#include "machine/random.hpp"
#include "model/probe.hpp"

namespace pottsbp {
namespace {

std::vector<NodeId> ends_of(const std::vector<Edge>& edges) {
  std::vector<NodeId> ends;
  ends.reserve(2 * edges.size());
  for (const Edge edge : edges) ends.insert(ends.end(), {edge.source, edge.target});
  return ends;
}

std::vector<Edge> draw_edges(const Network& network, const Labels& labels, Side side,
                             std::uint64_t seed) {
  const std::uint64_t entries = network.sharing().all_entries;
  const std::size_t wanted = std::min(tuning::triangle_samples, entries / 2);
  Random random(seed);
  // Each wave draws one edge from each of `wanted` stretches, so its reads run forward.
  const std::size_t waves =
      std::min(tuning::triangle_draws, entries) / std::max<std::size_t>(wanted, 1);
  std::vector<Edge> drawn;
  std::vector<std::uint64_t> places(wanted);
  for (std::size_t wave = 0; wave < waves && drawn.size() < wanted; ++wave) {
    for (std::size_t stretch = 0; stretch < wanted; ++stretch)
      places[stretch] = (stretch * entries + random.below(entries)) / wanted;
    const std::vector<Edge> edges = probe_edges(network, places);
    const Labels groups = probe_labels(network, labels, ends_of(edges));
    for (std::size_t at = 0; at < wanted; ++at) {
      if ((groups[2 * at] == groups[2 * at + 1]) == (side == Side::inside_groups))
        drawn.push_back(edges[at]);
    }
  }
  std::vector<Edge> sample(std::min(wanted, drawn.size()));
  for (std::size_t at = 0; at < sample.size(); ++at)
    sample[at] = drawn[at * drawn.size() / sample.size()];
  return sample;
}

}  // namespace

std::uint64_t lookup_step(std::uint64_t degree) { return degree / tuning::triangle_lookups + 1; }

double common_neighbors(const Network& network, NodeId one, NodeId other, std::uint64_t step) {
  if (network.degree(one) > network.degree(other)) std::swap(one, other);
  const auto position_of = [&](NodeId row) { return network.sharing().position_of(row); };
  const auto row = network.neighbors.subspan(network.offsets[other], network.degree(other));
  std::uint64_t found = 0;
  for (std::uint64_t edge = network.offsets[one] + other % step; edge < network.offsets[one + 1];
       edge += step) {
    const NodeId wanted = network.neighbors[edge];
    const std::size_t below = count_below(row, position_of(wanted), position_of);
    found += row[std::min(below, row.size() - 1)] == wanted ? 1 : 0;
  }
  return static_cast<double>(found * step);
}

// Looks up evenly spaced neighbours of the end that has fewer.
std::vector<SampledEdge> sample_triangles(const Network& network, const Labels& labels, Side side,
                                          std::uint64_t seed) {
  std::vector<NodeId> ends = ends_of(draw_edges(network, labels, side, seed));
  const Labels groups = probe_labels(network, labels, ends);
  const std::vector<NodeId> degrees = probe_degrees(network, ends);
  std::vector<SampledEdge> sample;
  std::vector<RowSample> rows;
  std::vector<Edge> pairs;
  for (std::size_t at = 0; at < ends.size(); at += 2) {
    if (degrees[at] > degrees[at + 1]) std::swap(ends[at], ends[at + 1]);
    const auto [lower, higher] = std::minmax(degrees[at], degrees[at + 1]);
    const auto step = static_cast<NodeId>(lookup_step(lower));
    const NodeId first = ends[at + 1] % step;
    sample.push_back({groups[at], lower, higher, 0});
    rows.push_back({ends[at], first, step, (lower - first + step - 1) / step});
    pairs.insert(pairs.end(), rows.back().count, {ends[at + 1], 0});
  }
  const std::vector<NodeId> neighbors = probe_neighbors(network, rows);
  for (std::size_t at = 0; at < pairs.size(); ++at) pairs[at].target = neighbors[at];
  const std::vector<NodeId> links = probe_links(network, pairs);
  auto next = links.begin();
  for (std::size_t at = 0; at < sample.size(); next += rows[at++].count) {
    const std::uint64_t found = std::reduce(next, next + rows[at].count);
    sample[at].triangles = static_cast<double>(found * sample[at].lower_degree) / rows[at].count;
  }
  return sample;
}

}  // namespace pottsbp
