#pragma once

#include "pottsbp/result.hpp"
#include "solver/belief_rows.hpp"

namespace pottsbp {

// Fills in the marginals and the confidences. A node's most probable group becomes its label in
// `result`, and each other group g becomes numbers[g].
void write_marginals(const Instance& instance, const BeliefRows& rows, const Labels& numbers,
                     Result& result);

}  // namespace pottsbp
