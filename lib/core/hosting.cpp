#include "core/hosting.hpp"

#include <algorithm>
#include <numeric>

#include "core/lookup.hpp"
#include "graph/rows.hpp"

namespace pottsbp {
namespace {

// The own nodes by their family's host. The heaviest family goes to the process that has least.
ItemsByRank<NodeId> deal_families(const Adjacency& graph, const Labels& families) {
  Peers& peers = *graph.sharing.peers;
  std::vector<double> work(label_bound(families, peers));
  for (NodeId node = 0; node < families.size(); ++node) {
    if (families[node] == no_group) continue;
    work[families[node]] += static_cast<double>(graph.offsets[node + 1] - graph.offsets[node] + 1);
  }
  peers.sum(work);
  std::vector<double> loads(peers.size());
  Labels hosts(work.size());
  for (const std::size_t family : by_falling_value(work)) {
    hosts[family] = static_cast<NodeId>(std::ranges::min_element(loads) - loads.begin());
    loads[hosts[family]] += work[family];
  }
  ItemsByRank<NodeId> nodes{std::vector<std::uint64_t>(peers.size() + 2), {}};
  for (const CommunityId family : families) {
    if (family != no_group) ++nodes.first[hosts[family] + 2];
  }
  std::partial_sum(nodes.first.begin(), nodes.first.end(), nodes.first.begin());
  nodes.items.resize(nodes.first.back());
  for (NodeId node = 0; node < families.size(); ++node) {
    if (families[node] != no_group) nodes.items[nodes.first[hosts[families[node]] + 1]++] = node;
  }
  nodes.first.pop_back();
  return nodes;
}

}  // namespace

Hosting::Hosting(const Adjacency& graph, const Labels& families, const std::stop_token& stop)
    : peers_(*graph.sharing.peers),
      departed_(deal_families(graph, families)),
      departed_edges_{{0}, {}} {
  const Sharing& sharing = graph.sharing;
  const Lookup family_of(families, sharing, stop);
  std::vector<std::uint64_t> lengths(families.size());
  for (std::size_t host = 0; host < peers_.size(); ++host) {
    for (const NodeId node : departed_.of(host)) {
      for (std::uint64_t edge = graph.offsets[node]; edge < graph.offsets[node + 1]; ++edge) {
        if (family_of[graph.neighbors[edge]] != families[node]) continue;
        departed_edges_.items.push_back(edge);
        ++lengths[node];
      }
    }
    departed_edges_.first.push_back(departed_edges_.items.size());
  }
  offsets = fetch_by_node([&](NodeId node) { return lengths[node]; });
  offsets.push_back(0);
  exclusive_prefix_sum(offsets, stop);
  const ItemsByRank<NodeId> positions =
      fetch(departed_, [&](NodeId node) { return sharing.position_of(node); });
  first_guest_ = positions.first;
  neighbors =
      fetch_by_edge([&](std::uint64_t edge) { return sharing.position_of(graph.neighbors[edge]); });
  for_each_index(neighbors.size(), stop, [&](std::size_t edge) {
    neighbors[edge] = static_cast<NodeId>(count_below<NodeId>(positions.items, neighbors[edge]));
  });
}

}  // namespace pottsbp
