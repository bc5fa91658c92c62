// The parts of a graph that hardly touch the rest of it.
#pragma once

#include <optional>
#include <stop_token>
#include <vector>

#include "hierarchy/linkage.hpp"
#include "hierarchy/partition.hpp"

namespace pottsbp {

// The level of a partition's groups with the caller's weights. The model tames those, which makes
// the faintest tie look like a real one.
class TiedGroups {
 public:
  TiedGroups(const Partition& groups, const std::stop_token& stop);

  [[nodiscard]] const Level& level() const { return own_ ? *own_ : given_; }

 private:
  const Level& given_;
  std::optional<Level> own_;
};

// A set of nodes, with the weight inside it and that of its ties to all others.
struct Enclosure {
  // Of a node of a contracted level. `ties` is from ties_of().
  static Enclosure of(const Level& level, NodeId node, double ties);

  [[nodiscard]] bool hardly_tied() const;

  double nodes = 0;
  double edges = 0;
  double weight = 0;
  double ties = 0;
};

// For each node of a contracted level.
std::vector<double> ties_of(const Level& level);

// A part is a branch of the tree that `joins` makes of the groups, which is hardly tied and holds
// no smaller part. Returns each group's part, from 0 without gaps, or no_group.
Labels find_parts(const Level& groups, std::span<const Join> joins, const std::stop_token& stop);

}  // namespace pottsbp
