#pragma once

#include <vector>

#include "hierarchy/level.hpp"

namespace pottsbp {

// A group stands out when it has evidence all by itself, against the rest of the graph as one
// group. Where the rest is noise, or too faint for hard labels, no rung of a ladder shows such a
// group without cutting up the rest too. This picks the best of them from all rungs.
class Standouts {
 public:
  // `labels` has the new rung's group for each group of the one before, if there is one.
  void add_rung(const Level& level, const Labels& labels);

  // The sum of their evidence, and the share of the mass that they leave.
  [[nodiscard]] double evidence() const;
  [[nodiscard]] double rest_share() const;

  // For the groups of the first rung, and below their count plus one. The rest is one group.
  [[nodiscard]] Labels labels() const;

 private:
  struct Choice {
    float evidence = 0;  // Of the best choice within a group.
    float mass_share = 0;
    bool whole = false;
  };
  struct Rung {
    Labels labels;
    Array<Choice> choices;
  };

  std::vector<Rung> rungs_;
};

}  // namespace pottsbp
