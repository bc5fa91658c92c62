#include "hierarchy/partition.hpp"

#include <numeric>
#include <utility>

#include "core/tuning.hpp"
#include "machine/parallel.hpp"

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
        blocks_(map_blocks(labels.size(), stop, [&](std::size_t begin, std::size_t end) {
          Block block;
          for (auto node = static_cast<NodeId>(begin); node < end; ++node) {
            if (inherited(node) == labels[node]) continue;
            block.nodes.push_back(node);
            block.entries += base.offsets[node + 1] - base.offsets[node];
          }
          return block;
        })) {}

  // The directed edges of the nodes that have left.
  [[nodiscard]] std::uint64_t entries() const {
    std::uint64_t sum = 0;
    for (const Block& block : blocks_) sum += block.entries;
    return sum;
  }

  Corrections corrections(std::uint32_t groups) && {
    run_tasks(blocks_.size(), stop_, [&](std::size_t block) { list_changes(blocks_[block]); });
    Corrections all{.sums = BlockSummary(groups),
                    .masses = std::vector<std::int64_t>(groups),
                    .first_link = std::vector<std::uint64_t>(std::size_t{groups} + 2),
                    .links = {}};
    for (const Block& block : blocks_) {
      for (const NodeId node : block.nodes) {
        all.sums[labels_[node]] += base_.sums_of(node);
        all.sums[inherited(node)] -= base_.sums_of(node);
        all.masses[labels_[node]] += base_.mass(node);
        all.masses[inherited(node)] -= base_.mass(node);
      }
      for (const auto& [one, link] : block.changes) {
        if (one == link.other) {
          all.sums[one] += {.edges = link.edges, .weight = link.weight};
        } else {
          ++all.first_link[one + 2];
          ++all.first_link[link.other + 2];
        }
      }
    }
    std::partial_sum(all.first_link.begin(), all.first_link.end(), all.first_link.begin());
    all.links = Buffer<Corrections::Link>(all.first_link.back());
    for (const Block& block : blocks_) {
      for (const auto& [one, link] : block.changes) {
        if (one == link.other) continue;
        all.links[all.first_link[one + 1]++] = link;
        all.links[all.first_link[link.other + 1]++] = {one, link.weight, link.edges};
      }
    }
    return all;
  }

 private:
  struct Change {
    CommunityId one;
    Corrections::Link link;
  };
  struct Block {
    std::vector<NodeId> nodes;
    std::uint64_t entries = 0;
    std::vector<Change> changes;  // Two for each undirected edge.
  };

  [[nodiscard]] CommunityId inherited(NodeId node) const { return heirs_[nearby_.labels[node]]; }

  void list_changes(Block& block) const {
    block.changes.reserve(2 * block.entries);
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
