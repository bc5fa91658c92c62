// Tall matrices whose rows are the nodes' probabilities.
#pragma once

#include <cstdint>
#include <functional>

#include "pottsbp/result.hpp"
#include "walk/walk.hpp"

namespace pottsbp {

// Replaces the first `classes` values of each row with their softmax, and the others with 0.
void softmax_rows(const GraphWalk& walk, float* rows, std::size_t count, std::size_t width,
                  std::uint32_t classes);

// A node's highest probability is listed however low it is. One that is `left_out` has none.
Marginals list_beliefs(const Tall& beliefs, std::uint32_t classes,
                       const std::function<bool(std::size_t)>& left_out,
                       const std::stop_token& stop);

}  // namespace pottsbp
