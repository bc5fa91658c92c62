#include "search/loops.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

#include "core/tuning.hpp"
#include "hierarchy/triangles.hpp"
#include "machine/random.hpp"
#include "model/probe.hpp"

namespace pottsbp {
namespace {

// The ends of the first edges of a breadth-first walk that never turns back.
struct OutwardWalk {
  // As if it had come from the edge's source.
  explicit OutwardWalk(Edge edge) : steps{edge} {}

  [[nodiscard]] std::vector<NodeId> sorted_nodes() const {
    std::vector<NodeId> nodes;
    nodes.reserve(steps.size());
    for (const Edge step : steps) nodes.push_back(step.target);
    std::sort(nodes.begin(), nodes.end());
    return nodes;
  }

  std::vector<Edge> steps;
  std::size_t expanded = 0;
};

// Takes all walks one step further from their start, up to `size` nodes. False when all have ended.
bool extend_walks(const Network& network, std::size_t size, std::vector<OutwardWalk>& walks) {
  std::vector<NodeId> rim;
  for (OutwardWalk& walk : walks) {
    if (walk.steps.size() >= size) walk.expanded = walk.steps.size();
    for (const Edge step : std::span(walk.steps).subspan(walk.expanded)) rim.push_back(step.target);
  }
  if (rim.empty()) return false;
  const std::vector<NodeId> degrees = probe_degrees(network, rim);
  std::vector<RowSample> rows;
  for (const OutwardWalk& walk : walks) {
    auto missing = static_cast<NodeId>(size - walk.steps.size());
    for (const Edge step : std::span(walk.steps).subspan(walk.expanded)) {
      // One of the neighbours may be the way back.
      const NodeId count = missing > 0 ? std::min(degrees[rows.size()], missing + 1) : 0;
      missing -= count > 0 ? count - 1 : 0;
      rows.push_back({step.target, 0, 1, count});
    }
  }
  const std::vector<NodeId> neighbors = probe_neighbors(network, rows);
  auto row = rows.begin();
  auto next = neighbors.begin();
  for (OutwardWalk& walk : walks) {
    for (const std::size_t end = walk.steps.size(); walk.expanded < end; ++walk.expanded) {
      const Edge step = walk.steps[walk.expanded];
      for (const auto last = next + row++->count; next < last; ++next) {
        if (*next != step.source && walk.steps.size() < size)
          walk.steps.push_back({step.target, *next});
      }
    }
  }
  return true;
}

// How many of the edges have ends from which two walks meet.
int count_on_cycles(const Network& network, const std::vector<Edge>& edges, std::size_t size) {
  std::vector<OutwardWalk> walks;
  for (const Edge edge : edges) {
    walks.emplace_back(edge);
    walks.emplace_back(Edge{edge.target, edge.source});
  }
  while (extend_walks(network, size, walks)) continue;
  int count = 0;
  for (std::size_t at = 0; at < walks.size(); at += 2) {
    const std::vector<NodeId> near = walks[at].sorted_nodes();
    count += std::ranges::any_of(walks[at + 1].steps, [&](Edge step) {
      return std::ranges::binary_search(near, step.target);
    });
  }
  return count;
}

// A filter of 512 places rules out nearly all pairs of short rows that share too few for a dense
// spot.
bool may_share_neighbors(const Network& network, NodeId one, NodeId other) {
  const auto row_of = [&](NodeId node) {
    return network.neighbors.subspan(network.offsets[node], network.degree(node));
  };
  std::array<std::uint8_t, 512> seen{};
  if (std::max(network.degree(one), network.degree(other)) > seen.size() / 8) return true;
  const auto place = [&](NodeId node) { return node * 0x9e3779b1U >> 23; };
  for (const NodeId node : row_of(one)) seen[place(node)] = 1;
  std::uint64_t shared = 0;
  for (const NodeId node : row_of(other)) shared += seen[place(node)];
  return shared >= tuning::dense_spot;
}

// No sample would meet a small clique. So each node looks at one of its edges, for which it reads
// a single row.
bool has_dense_spot(const Network& network, const std::stop_token& stop) {
  const NodeId own = network.node_count();
  const auto partner = [&](NodeId node) {
    const auto row = network.neighbors.subspan(network.offsets[node], network.degree(node));
    const auto found = std::ranges::find_if(row, [&](NodeId other) { return other < own; });
    return found != row.end() && row.size() > tuning::dense_spot ? *found : node;
  };
  const double meeting = (network.branching + 1) / (2 * network.edges);
  const auto spots = sum_over_rows<std::uint64_t>(network.offsets, stop, [&](NodeId node) {
    constexpr NodeId ahead = 8;
    if (node + 2 * ahead < own) {
      __builtin_prefetch(&network.offsets[partner(node + 2 * ahead)]);
      __builtin_prefetch(network.neighbors.data() + network.offsets[partner(node + ahead)]);
    }
    const NodeId other = partner(node);
    if (other == node || !may_share_neighbors(network, node, other)) return false;
    const std::uint64_t step =
        close_lookup_step(std::min(network.degree(node), network.degree(other)));
    const double by_chance =
        static_cast<double>(network.degree(node) * network.degree(other)) * meeting;
    return common_neighbors(network, node, other, step) >=
           static_cast<double>(tuning::dense_spot * step) +
               std::floor(tuning::spot_over_chance * by_chance);
  });
  return network.peers().total(spots) >= tuning::dense_spot;
}

}  // namespace

bool locally_tree_like(const Network& network, std::uint64_t seed, const std::stop_token& stop) {
  const int samples = tuning::cycle_samples;
  const auto size = static_cast<std::size_t>(tuning::cycle_reach(network.linked_nodes));
  if (size < tuning::least_cycle_reach) return false;
  Random random(seed);
  int on_cycle = 0;
  const double too_many = samples * tuning::tree_like_below;
  std::vector<std::uint64_t> entries(tuning::cycle_samples_at_once);
  for (int taken = 0; taken < samples && on_cycle < too_many;
       taken += tuning::cycle_samples_at_once) {
    for (std::uint64_t& entry : entries) entry = random.below(network.sharing().all_entries);
    on_cycle += count_on_cycles(network, probe_edges(network, entries), size);
  }
  return on_cycle < too_many && !has_dense_spot(network, stop);
}

}  // namespace pottsbp
