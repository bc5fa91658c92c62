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
    CommunityId other;
    float weight;
    float edges;
  };

  [[nodiscard]] std::span<const Link> links_of(CommunityId group) const {
    return {links.data() + first_link[group], links.data() + first_link[group + 1]};
  }

  BlockSummary sums;
  std::vector<std::int64_t> masses;
  std::vector<std::uint64_t> first_link;
  Buffer<Link> links;
};

// The level of `network` with one node per group. A contracted `level` need not know its network.
Level contract(const Network& network, const Level& level, const Labels& labels,
               std::uint32_t groups, const Corrections& corrections, const std::stop_token& stop);

inline Level contract(const Level& level, const Labels& labels, std::uint32_t groups,
                      const std::stop_token& stop) {
  return contract(*level.network, level, labels, groups, {}, stop);
}

}  // namespace pottsbp
