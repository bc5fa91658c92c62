#include "hierarchy/partition.hpp"

#include <utility>

#include "core/tuning.hpp"
#include "graph/rows.hpp"

namespace pottsbp {
namespace {

// How `labels` differ from a nearby partition whose groups have each gone to one heir.
class Departures {
 public:
  Departures(const Level& base, const Labels& labels, const Partition& nearby, const Labels& heirs,
             const std::stop_token& stop)
      : base_(base),
        labels_(labels),
        nearby_(nearby),
        heirs_(heirs),
        stop_(stop),
        nodes_(indices_where<NodeId>(labels.size(), stop,
                                     [&](std::size_t node) {
                                       return inherited(static_cast<NodeId>(node)) != labels[node];
                                     })),
        offsets_(nodes_.size() + 1) {
    for_each_index(nodes_.size(), stop, [&](std::size_t at) {
      offsets_[at] = base.offsets[nodes_[at] + 1] - base.offsets[nodes_[at]];
    });
    exclusive_prefix_sum(offsets_, stop);
  }

  // The directed edges of the nodes that have left.
  [[nodiscard]] std::uint64_t entries() const { return offsets_.back(); }

  Corrections corrections(std::uint32_t groups) && {
    const std::size_t size =
        std::max<std::size_t>(block_size_for(8 * entries()) / 4, entries() / 256);
    blocks_.resize(block_count(entries() + nodes_.size(), size));
    run_tasks(blocks_.size(), stop_, [&](std::size_t block) {
      blocks_[block].nodes = {nodes_.begin() + first_node_after(offsets_, block * size),
                              nodes_.begin() + first_node_after(offsets_, (block + 1) * size)};
      list_changes(blocks_[block]);
    });
    const auto movers = list_by_key<Mover>(blocks_.size(), 2 * nodes_.size(), groups, stop_,
                                           [&](std::size_t block, const auto& add) {
                                             for (const NodeId node : blocks_[block].nodes) {
                                               add(inherited(node), {node, false});
                                               add(labels_[node], {node, true});
                                             }
                                           });
    Corrections all{
        BlockSummary::unwritten(groups), Array<std::int64_t>::unwritten(groups),
        list_by_key<Corrections::Link>(blocks_.size(), 4 * entries(), groups, stop_,
                                       [&](std::size_t block, const auto& add) {
                                         for (const auto& [one, link] : blocks_[block].changes) {
                                           add(one, link);
                                           add(link.other, {one, link.weight, link.edges});
                                         }
                                       })};
    for_each_row(movers.first, stop_, [&](CommunityId group) {
      GroupSums sums;
      std::int64_t mass = 0;
      for (const auto [node, arrives] : movers.of(group)) {
        arrives ? sums += base_.sums_of(node) : sums -= base_.sums_of(node);
        mass += arrives ? base_.mass(node) : -base_.mass(node);
      }
      all.sums[group] = sums;
      all.masses[group] = mass;
    });
    return all;
  }

 private:
  struct Mover {
    NodeId node;
    bool arrives;
  };
  struct Change {
    CommunityId one;
    Corrections::Link link;
  };
  struct Block {
    std::span<const NodeId> nodes;
    std::vector<Change> changes;  // Two for each undirected edge.
  };

  [[nodiscard]] CommunityId inherited(NodeId node) const { return heirs_[nearby_.labels[node]]; }

  void list_changes(Block& block) const {
    for (const NodeId node : block.nodes) {
      for (std::uint64_t edge = base_.offsets[node]; edge < base_.offsets[node + 1]; ++edge) {
        const NodeId other = base_.neighbors[edge];
        const float weight = base_.weight(edge);
        if (weight == 0 || (other > node && inherited(other) != labels_[other])) continue;
        block.changes.push_back({inherited(node), {inherited(other), -weight, -1}});
        block.changes.push_back({labels_[node], {labels_[other], weight, 1}});
      }
    }
  }

  const Level& base_;
  const Labels& labels_;
  const Partition& nearby_;
  const Labels& heirs_;
  const std::stop_token& stop_;
  Array<NodeId> nodes_;
  Array<std::uint64_t> offsets_;  // Of their rows, were these one after another.
  std::vector<Block> blocks_;
};

}  // namespace

Partition make_partition(const Level& base, Labels labels, const std::stop_token& stop) {
  Peers& peers = base.node_peers();
  const std::uint32_t count = close_gaps(labels, label_bound(labels, peers), stop, peers);
  Level groups = contract(base, labels, count, stop);
  return {std::move(labels), std::move(groups), &peers};
}

Partition make_partition(const Level& base, Labels labels, const Partition* nearby,
                         const std::stop_token& stop) {
  if (nearby == nullptr || !base.anchors.empty() || !base.sharing.alone())
    return make_partition(base, std::move(labels), stop);
  const std::uint32_t count = close_gaps(labels, label_bound(labels), stop);
  const Labels heirs =
      majority_labels(nearby->labels, nearby->count(), labels, stop, Peers::none());
  Departures departures(base, labels, *nearby, heirs, stop);
  const bool few =
      nearby->groups.neighbors.size() + tuning::correction_cost * departures.entries() <
      base.neighbors.size();
  Level groups = few ? contract(*base.network, nearby->groups, heirs, count,
                                std::move(departures).corrections(count), stop)
                     : contract(base, labels, count, stop);
  return {std::move(labels), std::move(groups)};
}

}  // namespace pottsbp
