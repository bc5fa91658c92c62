#pragma once

#include "pottsbp/result.hpp"
#include "solver/belief_rows.hpp"

namespace pottsbp {

// A node's most probable group becomes its label, and the other groups keep their numbers.
Marginals marginals_of(const Instance& instance, const BeliefRows& rows, const Labels& labels);

inline std::uint64_t row_length(const Marginals& marginals, std::size_t node) {
  return marginals.offsets[node + 1] - marginals.offsets[node];
}

// Adds `shift` to its communities. `to` has room for it.
inline void copy_row(const Marginals& from, std::size_t row, CommunityId shift, Marginals& to,
                     std::size_t node) {
  for (std::uint64_t entry = from.offsets[row], at = to.offsets[node];
       entry < from.offsets[row + 1]; ++entry, ++at) {
    to.communities[at] = from.communities[entry] + shift;
    to.probabilities[at] = from.probabilities[entry];
  }
}

// Makes the nodes of the flagged labels certain of these.
void make_certain(const Labels& labels, std::span<const std::uint8_t> flags, Marginals& marginals,
                  const std::stop_token& stop);

// Turns the rows' lengths, which stand in the offsets, into offsets, and sizes the other arrays.
void make_room_for_rows(Marginals& marginals, const std::stop_token& stop);

}  // namespace pottsbp
