#pragma once

#include <cstdint>
#include <span>
#include <stop_token>
#include <vector>

#include "hierarchy/level.hpp"

namespace pottsbp {

// What to add to each group of a contraction. All is empty when there is nothing.
struct Corrections {
  struct Link {
    CommunityId other;  // The group itself, for one end of an edge inside it.
    float weight;
    float edges;
  };

  BlockSummary sums;  // Without edges.
  Array<std::int64_t> masses;
  ListsByKey<Link> links;
};

// The level of `network` with one node per group. A contracted `level` need not know its network.
Level contract(const Network& network, const Level& level, const Labels& labels,
               std::uint32_t groups, const Corrections& corrections, const std::stop_token& stop);

inline Level contract(const Level& level, const Labels& labels, std::uint32_t groups,
                      const std::stop_token& stop) {
  return contract(*level.network, level, labels, groups, {}, stop);
}

}  // namespace pottsbp
