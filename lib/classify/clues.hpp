#pragma once

#include <span>
#include <vector>

#include "classify/blend.hpp"
#include "classify/setting.hpp"
#include "walk/beliefs.hpp"

namespace pottsbp {

// What some known nodes say of the class of any node. The clues are, in this order:
//   - how far its neighbours' beliefs exceed those of all nodes, after mean-field steps;
//   - the diffusion;
//   - the known nodes one step away, and those two steps away;
//   - each class's share of the known nodes;
//   - for each view of the features, a linear fit to the known nodes.
class Clues {
 public:
  Clues(const Setting& setting, std::span<const Source> sources);

  static std::vector<WeightPrior> priors(const Setting& setting);

  [[nodiscard]] std::size_t width() const { return field_.width(); }
  // For the nodes of a strip: a row of scores for each, clue after clue.
  [[nodiscard]] Tall scores(NodeId first, NodeId last) const;

 private:
  void vote(std::span<const Source> sources);

  const Setting& setting_;
  const GraphWalk& walk_;
  std::uint32_t classes_;
  float known_share_;
  std::vector<float> shares_;
  Tall field_;
  Tall beliefs_;
  std::vector<float> mean_beliefs_;
  Tall known_neighbors_;
  std::vector<Tall> fits_;  // For each view, a row for each of its columns, and one to add.
};

// Lets a known node's own label weigh in.
void apply_own_label(const Source& source, std::uint32_t classes, float* beliefs);

}  // namespace pottsbp
