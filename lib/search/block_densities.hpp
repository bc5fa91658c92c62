#pragma once

#include <cstddef>
#include <vector>

#include "solver/belief_rows.hpp"

namespace pottsbp {

// The weight between the most probable labels of dense rows, from a sample of the nodes of a large
// graph. It shows which labels share a group, and which cover more than one.
class BlockDensities {
 public:
  BlockDensities(const Instance& instance, const BeliefRows& rows);

  [[nodiscard]] bool empty(CommunityId group) const { return masses_[group] < empty_below_; }

  [[nodiscard]] double mass(CommunityId group) const { return masses_[group]; }

  // 0 for labels that are linked as any two are, and 1 for those that are linked as one group is.
  [[nodiscard]] double closeness(CommunityId one, CommunityId other) const;

  // Whether a label is linked inside much less than the dense ones are, as when it covers two
  // groups.
  [[nodiscard]] bool thin(CommunityId group) const;

  // The weight that a label lacks inside, for its mass.
  [[nodiscard]] double shortfall(CommunityId group) const;

 private:
  [[nodiscard]] double density(CommunityId one, CommunityId other) const;

  std::size_t groups_;
  std::vector<double> weights_;  // By rows.
  std::vector<double> masses_;
  std::vector<double> sampled_masses_;
  double inside_ = 0;
  double outside_ = 0;
  double empty_below_ = 0;
};

}  // namespace pottsbp
