#pragma once

#include <cstdint>
#include <optional>
#include <stop_token>
#include <vector>

#include "hierarchy/families.hpp"
#include "hierarchy/tree.hpp"

namespace pottsbp {

// The cuts of a tree whose first stage has the groups that BP found, and whose second is the
// natural level. Below the leaves it joins single nodes in the same way, when a cut first needs
// them. All cuts are labels of the network's nodes, without gaps.
class TreeCutter {
 public:
  // `base` is the network's own level. Both must outlive it.
  TreeCutter(const Level& base, const Tree& tree, std::stop_token stop);

  // The count at a multiple of the natural level's resolution. It is that level's near 1, and
  // never falls as the multiple rises.
  [[nodiscard]] std::uint32_t count_at(double multiple);

  // The cut that has this many groups, which are connected.
  [[nodiscard]] Labels connected_cut(std::uint32_t count);

  struct ExactCut {
    Labels labels;
    // Very small components that got a group although large natural communities had to merge.
    std::uint32_t costly_components = 0;
  };
  // Exactly this many groups, up to the number of nodes. Where connected groups would be too many
  // or would be spent on very small ones, small components share a group.
  [[nodiscard]] ExactCut exact_cut(std::uint32_t count);

 private:
  struct Lower {
    Families leaves;
    std::vector<Join> joins{};  // Of the nodes that this process has in `leaves`.
  };

  const Lower& lower();
  [[nodiscard]] Partition stage(std::size_t index) const;

  const Level& base_;
  const Tree& tree_;
  std::stop_token stop_;
  std::optional<Lower> lower_;
};

}  // namespace pottsbp
