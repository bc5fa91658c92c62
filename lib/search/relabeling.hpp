// Moves on dense beliefs. They leave the converged but wrong states in which one label covers two
// groups or two labels share one, however faint the groups are.
#pragma once

#include <cstdint>
#include <vector>

#include "solver/run.hpp"

namespace pottsbp {

struct Relabeling {
  struct Merger {
    CommunityId kept;
    CommunityId freed;

    bool operator==(const Merger&) const = default;
  };
  std::vector<Merger> mergers{};
  // Each of these gives about half of itself to a freed label, or else to a new one.
  Labels splits{};

  bool operator==(const Relabeling&) const = default;
};

// The most promising first. With q given, all of them keep the number of labels.
std::vector<Relabeling> propose_relabelings(const Instance& instance, const Solution& solution);

// The new beliefs, under one J.
RunState apply_relabeling(const Instance& instance, const Solution& solution,
                          const Relabeling& relabeling, std::uint64_t seed);

}  // namespace pottsbp
