// From the winner of the race to what is reported.
#pragma once

#include <cstdint>
#include <functional>

#include "search/race.hpp"

namespace pottsbp {

struct Finding {
  Solution solution;
  // That of the solution, unless its couplings were given or forced; see judge().
  double evidence = 0;
  // Whether the search chose the number of groups.
  bool chose_count = false;
  // Whether the couplings were raised until a split held.
  bool forced = false;
  // Whether nodes have since changed groups, so that the evidence is to be taken anew.
  bool regrouped = false;
  SearchPlan plan = SearchPlan::none;
  Partition first_rung{};  // See RaceResult.

  [[nodiscard]] bool structure() const { return evidence > 0; }
};

// The solution in which every node that is not pinned believes the prior.
Solution undecided(const Instance& instance, std::uint32_t groups);

// Fixed couplings can force a split of noise, or fit real groups badly, so then the evidence is
// that of a copy of the solution that learns its own.
Finding judge(const Instance& instance, Solution solution);

// The race and its verdict. Without structure and without q, the solution is a single group, or
// the best split into the pinned ones.
Finding search(const Instance& instance, Resumption resumption = {}, double to_beat = 0);

// Solves again with ever stronger couplings until the symmetry breaks.
Finding strengthen_couplings(const Instance& instance, Finding finding,
                             const std::function<Solution(const BlockModel&)>& solve);

}  // namespace pottsbp
