#pragma once

#include <cstdint>

#include "pottsbp/result.hpp"
#include "solver/instance.hpp"

namespace pottsbp {

// Each community's number, from 0 for the largest. Among those of one size, that which comes first
// in `order` is first.
Labels numbers_by_size(const std::vector<double>& sizes, const Labels& order);

// Replaces the groups in the labels and the marginals, which are below `groups`, with the numbers
// that the caller sees, and counts the communities.
void number_communities(const Instance& instance, bool chose_count, std::uint32_t groups,
                        Result& result);

}  // namespace pottsbp
