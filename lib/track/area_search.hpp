// The search of detect() on some communities, and whether its result is to replace them.
#pragma once

#include <optional>
#include <vector>

#include "machine/workers.hpp"
#include "track/workspace.hpp"

namespace pottsbp::track {

// Communities of one level.
using Area = std::vector<Slot>;
using Partitioned = std::vector<CommunityId>;

struct Proposal {
  std::vector<NodeId> nodes{};
  // For the area's level and each finer one. Empty if the communities stay.
  std::vector<Partitioned> levels{};
  // What the beliefs add to the evidence of the new labels. Empty if nothing new is known of that.
  std::optional<double> soft_evidence{};
  // Where the communities stay: those of them that the search would have divided.
  std::vector<Slot> doubted{};
  bool has_structure = false;
  std::optional<ResolutionRange> range{};  // What the search has learned of the level.
};

double volume_of(const CommunityTree& tree, const Area& area);

// Call it inside workers.execute().
Proposal search_area(const Workspace& work, const Area& area, Workers& workers);

}  // namespace pottsbp::track
