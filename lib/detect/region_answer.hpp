#pragma once

#include <vector>

#include "detect/locality.hpp"

namespace pottsbp {

struct RegionAnswer {
  Answer answer;
  std::vector<Candidate> candidates{};  // The parts to search, which are one community each so far.
  double clustered_edges = 0;           // Of the other parts.
};

// From the groups that BP has found to their subgroups, the region's parts and its natural level.
// `depth` is that of its Search.
RegionAnswer answer_for_region(const Instance& instance, Grouping found, int depth);

}  // namespace pottsbp
