#include "detect/doubtful_pieces.hpp"

#include <algorithm>
#include <vector>

#include "core/pieces.hpp"
#include "core/tuning.hpp"

namespace pottsbp {
namespace {

float belief_in(const BeliefRows& rows, NodeId node, CommunityId group) {
  float found = 0;
  rows.for_each_belief(node, [&](CommunityId candidate, float belief) {
    if (candidate == group) found = belief;
  });
  return found;
}

Array<NodeId> find_doubtful(const Instance& instance, const Labels& pieces, const BeliefRows& rows,
                            const Labels& labels) {
  const std::stop_token& stop = instance.context.stop;
  std::vector<Piece> list = list_pieces(instance.network.sharing(), pieces, labels, {}, stop);
  std::erase_if(list, [](const Piece& piece) { return piece.largest && piece.size > 1; });
  Array<NodeId> doubtful = nodes_of(instance.network.sharing(), list, pieces, stop);
  std::erase_if(doubtful, [&](NodeId node) { return instance.request.pins.holds(node); });
  const auto place_of = [&](NodeId node) { return place_in(list, pieces[node]); };
  std::vector<double> beliefs(list.size());
  for (const NodeId node : doubtful) beliefs[place_of(node)] += belief_in(rows, node, labels[node]);
  instance.context.peers.sum(beliefs);
  std::erase_if(doubtful, [&](NodeId node) {
    const std::size_t place = place_of(node);
    return list[place].size > 1 &&
           beliefs[place] >= tuning::doubtful_below * static_cast<double>(list[place].size);
  });
  return doubtful;
}

// What is left of a piece may have fallen apart. On one process, this spares a pass over all nodes.
void rename_remains(const Network& network, const Array<NodeId>& doubtful, const Labels& labels,
                    Array<std::uint8_t> astray, Labels& pieces) {
  Array<NodeId> reached;
  for (const NodeId name : doubtful) {
    if (astray[name]) reached.push_back(name);
    astray[name] = false;
    while (!reached.empty()) {
      const NodeId node = reached.back();
      reached.pop_back();
      pieces[node] = name;
      for (std::uint64_t edge = network.offsets[node]; edge < network.offsets[node + 1]; ++edge) {
        const NodeId other = network.neighbors[edge];
        if (!astray[other] || labels[other] != labels[node] || network.weight(edge) <= 0) continue;
        astray[other] = false;
        reached.push_back(other);
      }
    }
  }
}

}  // namespace

void reattach_doubtful_pieces(const Instance& instance, Labels& pieces, BeliefRows& rows,
                              Labels& labels) {
  const Network& network = instance.network;
  const Array<NodeId> doubtful = find_doubtful(instance, pieces, rows, labels);
  const Sharing& sharing = network.sharing();
  labels.resize(sharing.row_count());
  pieces.resize(labels.size());
  Array<std::uint8_t> astray(labels.size());
  for (const NodeId node : doubtful) astray[node] = true;

  const auto adopt = [&](NodeId node) {
    NodeId host = node;
    float likeliest = tuning::least_offer;
    for (std::uint64_t edge = network.offsets[node]; edge < network.offsets[node + 1]; ++edge) {
      const NodeId other = network.neighbors[edge];
      if (astray[other] || network.weight(edge) <= 0) continue;
      const float belief = belief_in(rows, node, labels[other]);
      if (belief > likeliest) host = other;
      likeliest = std::max(likeliest, belief);
    }
    if (host == node) return false;
    rows.rule_out_above(node, labels[host]);
    labels[node] = labels[host];
    pieces[node] = pieces[host];
    astray[node] = false;
    return true;
  };
  // A piece is taken in from its rim. What lies deeper than a few edges is a community after all.
  int depth = 0;
  for (; depth < tuning::adoption_depth; ++depth) {
    instance.context.check_stop();
    sharing.update_ghosts(labels.data());
    sharing.update_ghosts(astray.data());
    bool any = false;
    for (const NodeId node : doubtful) any |= astray[node] && adopt(node);
    if (!sharing.peers->any(any)) break;
  }
  labels.resize(sharing.own_nodes);
  pieces.resize(labels.size());
  if (depth == 0) return;
  if (sharing.alone()) return rename_remains(network, doubtful, labels, std::move(astray), pieces);
  pieces = connected_pieces(network.adjacency, &labels, instance.context.stop);
}

}  // namespace pottsbp
