#pragma once

#include <cstdint>
#include <optional>
#include <stop_token>
#include <vector>

#include "hierarchy/partition.hpp"
#include "hierarchy/parts.hpp"

namespace pottsbp {

enum class Fate : std::uint8_t {
  keeps_groups,
  stays_whole,  // It is one community.
  searched,     // It gets a search of its own.
};

// The parts into which a region's groups fall, and what becomes of each. The groups that are in no
// part count as one more, the rest.
struct Division {
  struct Part {
    GroupSums sums{};
    CommunityId first_group = no_group;
    std::uint32_t groups = 0;
    bool apart = false;      // Whether it is hardly tied, and could have groups.
    bool clear = false;      // Whether hard labels show its groups well.
    bool clustered = false;  // Whether it has more triangles than its leaves explain.
    // Whether it is what the region is mainly made of: the rest, or a large clustered part.
    bool main = false;
    Fate fate = Fate::keeps_groups;
  };

  Labels part_of;  // Each group's.
  std::vector<Part> parts;
  std::optional<std::vector<Join>> joins{};  // link_to_roots() of the groups, if that is at hand.
};

// All groups are the rest.
Division undivided(const Level& groups, std::optional<std::vector<Join>> joins = {});
// All parts keep their groups.
Division divide(const Partition& groups, const std::stop_token& stop);

// `leaves` refine the groups. Unless the region is `clustered`, no part is.
void decide_fates(const Partition& leaves, const Labels& groups_of_leaves, bool clustered,
                  Division& division, const std::stop_token& stop);

}  // namespace pottsbp
