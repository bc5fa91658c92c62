#pragma once

#include <cstddef>

#include "detect/answer.hpp"
#include "hierarchy/tree.hpp"

namespace pottsbp {

// The communities that the caller gets, and the tree of which they are a cut.
struct Choice {
  // The communities without gaps, with the level that they make.
  [[nodiscard]] Partition partition(const std::stop_token& stop) const;

  Answer shown;
  Tree tree;
  std::size_t made = 0;  // The joins that give them.
  // Whether they are another level than the natural one, and whether that has structure.
  bool cut = false;
  bool cut_from_structure = false;
  // Whether a limit on sizes has split communities that had structure.
  bool capped_structure = false;
};

// The tree through the leaves, the groups and the communities of an answer.
Choice natural_choice(const Instance& instance, Answer answer);

// Moves to the level that the request asks for. `choice.shown` needs no more than its regions.
Choice choose_level(const Instance& instance, Choice choice);

// Puts other labels, which have no gaps, in the place of the chosen ones.
Choice hold_labels(const Instance& instance, Choice choice, Labels labels);

}  // namespace pottsbp
