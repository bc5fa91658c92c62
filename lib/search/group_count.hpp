#pragma once

#include <cstdint>
#include <optional>

#include "solver/belief_rows.hpp"

namespace pottsbp {

struct GroupCount {
  std::uint32_t groups = 1;
  // For beliefs_from_patterns(), where that applies.
  std::optional<BeliefRows> patterns{};
};

// How many groups BP can tell apart from a random start, up to `most`: one more than the number of
// patterns that grow in linearised BP. These are the negative eigenvalues of the Bethe Hessian
// (Saade, Krzakala and Zdeborová 2014), once the mean field has taken out the trivial one.
GroupCount count_groups(const Instance& instance, std::uint32_t most, std::uint64_t seed);

}  // namespace pottsbp
