#pragma once

#include <cstdint>
#include <stop_token>

#include "hierarchy/contraction.hpp"
#include "model/block_model.hpp"

namespace pottsbp {

// Hard labels for the network's nodes, without gaps, and the level of their groups.
struct Partition {
  Labels labels;
  Level groups;
  Peers* peers = &Peers::none();  // Those that share the labelled nodes.

  [[nodiscard]] std::uint32_t count() const { return groups.node_count(); }

  // Of values for the nodes, that of one member of each group.
  [[nodiscard]] Labels per_group(const Labels& values) const {
    return value_per_part(labels, count(), values, *peers);
  }
};

// The labels may have gaps.
Partition make_partition(const Level& base, Labels labels, const std::stop_token& stop);

// The same for the network's own level, but on one process much faster where few nodes have left
// their companions in `nearby`. That may be null, and its level need not know the network.
Partition make_partition(const Level& base, Labels labels, const Partition* nearby,
                         const std::stop_token& stop);

// Of the partition that has each node of a contracted level as a group.
inline Fit fit_level(const Level& level) { return fit_labels(*level.network, level.summary); }
inline double evidence_of(const Level& level) {
  return rate_labels(*level.network, level.summary).evidence;
}

}  // namespace pottsbp
