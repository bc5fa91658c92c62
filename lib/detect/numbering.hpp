#pragma once

#include <cstdint>

#include "pottsbp/result.hpp"
#include "search/verdict.hpp"

namespace pottsbp {

// Replaces the groups in result.labels, which are below `groups`, with the numbers that the caller
// sees, and counts them. Returns each group's number.
Labels number_communities(const Instance& instance, const Finding& finding, std::uint32_t groups,
                          Result& result);

}  // namespace pottsbp
