#pragma once

#include <cstdint>

#include "pottsbp/result.hpp"
#include "search/verdict.hpp"

namespace pottsbp {

// Each community's number, from 0 for the largest. Among those of one size, that which comes first
// in `order` is first.
Labels numbers_by_size(const std::vector<double>& sizes, const Labels& order);

// Replaces the groups in result.labels, which are below `groups`, with the numbers that the caller
// sees, and counts them. Returns each group's number.
Labels number_communities(const Instance& instance, const Finding& finding, std::uint32_t groups,
                          Result& result);

}  // namespace pottsbp
