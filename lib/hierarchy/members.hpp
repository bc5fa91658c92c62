#pragma once

#include <cstdint>
#include <vector>

#include "hierarchy/level.hpp"

namespace pottsbp {

// The nodes of each group whose rows are here, in ascending order and in shares. A group has one
// share, unless reading it would keep one task busy while the others wait.
struct Members {
  Members(const Level& level, const Labels& labels, std::uint32_t groups,
          const std::stop_token& stop);

  [[nodiscard]] std::uint32_t share_count() const {
    return static_cast<std::uint32_t>(first.size() - 1);
  }
  [[nodiscard]] CommunityId group_of(CommunityId share) const {
    return groups_of_shares.empty() ? share : groups_of_shares[share];
  }
  [[nodiscard]] CommunityId first_share(CommunityId group) const {
    return first_shares.empty() ? group : first_shares[group];
  }

  // For each share and then for all: the nodes before it, and the work of reading their rows.
  Array<std::uint64_t> first;
  Array<std::uint64_t> work;
  Buffer<NodeId> nodes;
  // Both are empty when no group is divided.
  Labels groups_of_shares;
  Labels first_shares;

 private:
  // `before` has the work before each place in `nodes`.
  void divide(std::span<const std::uint64_t> before, std::uint64_t limit);
};

}  // namespace pottsbp
