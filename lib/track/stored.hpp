// All that a Tracker knows, as plain arrays. docs/formats.md has them as a file.
#pragma once

#include <cstdint>
#include <limits>
#include <vector>

#include "pottsbp/tracker.hpp"

namespace pottsbp {
namespace track {

// What is fitted to the graph as a whole, and changes slowly.
struct Fitted {
  double typical_weight = 1;
  double misfit = 0;
  // BP's J over that of the hard labels, which overstate faint groups.
  double sharpness = 1;
  // What the beliefs add to the evidence of the hard labels.
  double soft_evidence = 0;
  // The edits after which the whole graph is searched, and the first two are fitted again.
  double edits_left = 0;
  // Whether there is structure, whatever a limit on sizes has left of the evidence.
  bool capped_structure = false;
};

// `wear` is the strength of the changes since it was last judged. `tolerated` is what its best move
// would have gained when a search placed it, which therefore is no reason to move.
struct History {
  float wear = 0;
  float tolerated = 0;
};

struct NodeHistory : History {
  float tolerated_below = 0;  // At the levels finer than that of the labels.
};

struct GroupHistory : History {
  float tolerated_split = 0;
  float wear_since_area = 0;  // Since it was last searched together with its neighbours.
};

struct StoredCommunity {
  CommunityId number = 0;
  std::uint32_t parent = 0;  // Its place in the level before.
  GroupHistory history{};
};

struct ResolutionRange {
  double lowest = 0;
  double highest = std::numeric_limits<double>::max();
};

struct StoredLevel {
  CommunityId next_number = 0;
  ResolutionRange range{};
  std::vector<StoredCommunity> communities{};
};

struct Stored {
  Graph graph;
  Options options;
  Fitted fitted{};
  std::uint32_t level = 1;
  std::vector<StoredLevel> levels{};
  std::vector<std::uint32_t> leaves{};  // Each node's place in the last level.
  std::vector<NodeHistory> histories{};
  Marginals marginals{};
};

}  // namespace track

struct POTTSBP_API TrackerAccess {
  static track::Stored store(const Tracker& tracker);
  // Throws InputError unless its parts fit each other.
  static Tracker restore(const track::Stored& stored);
};

}  // namespace pottsbp
