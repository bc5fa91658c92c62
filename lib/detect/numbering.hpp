#pragma once

#include <cstdint>

#include "pottsbp/result.hpp"
#include "solver/instance.hpp"

namespace pottsbp {

// The groups by their first nodes among those of all processes. `first` has this process's first
// node of each, or no_group. Groups without any are left out.
Labels in_order_of_nodes(const Sharing& sharing, const Labels& first, const std::stop_token& stop);

// Each community's number, from 0 for the largest. Among those of one size, that which comes first
// in `order` is first. Those that are not in it get no_group.
Labels numbers_by_size(const Array<NodeId>& sizes, const Labels& order);

// Replaces the groups in the labels and the marginals, which are below `groups`, with the numbers
// that the caller sees, and counts the communities.
void number_communities(const Instance& instance, bool chose_count, std::uint32_t groups,
                        Result& result);

}  // namespace pottsbp
