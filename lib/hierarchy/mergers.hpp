#pragma once

#include <cstdint>
#include <stop_token>

#include "hierarchy/partition.hpp"

namespace pottsbp {

// Whether labels with this evidence are clear enough to judge splits and mergers by, before BP.
bool reliable(const Network& network, double evidence);

// Whether a round of mergers was cheap, or joined enough groups to go on.
bool worth_another_round(const Level& before, std::uint32_t groups_after);

// Merges linked groups while that adds to the evidence of the labels, and returns that evidence.
double merge_by_evidence(Partition& partition, const std::stop_token& stop);

// Merges the groups that it costs least to merge, linked or not, until at most `count` remain.
void merge_down_to(std::uint32_t count, Partition& partition, const std::stop_token& stop);

}  // namespace pottsbp
