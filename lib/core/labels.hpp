#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <span>
#include <stop_token>
#include <utility>
#include <vector>

#include "core/adjacency.hpp"
#include "core/constants.hpp"
#include "machine/by_key.hpp"

namespace pottsbp {

// A group per node, or no_group for a node that has none. Where processes share the nodes, each has
// the labels of its own, and all have the same tables by label. `peers` are then those processes.
using Labels = Array<CommunityId>;

// Each node in a group of its own.
Labels separate_labels(std::size_t count, CommunityId first = 0);

// One more than the highest label, which for labels without gaps is their count.
std::uint32_t label_bound(std::span<const CommunityId> labels, Peers& peers = Peers::none());
std::uint32_t count_distinct(const Labels& labels, Peers& peers = Peers::none());

// Replaces each label l with new_label[l].
void relabel(std::span<CommunityId> labels, const Labels& new_label, const std::stop_token& stop);
Labels relabeled(const Labels& labels, const Labels& new_label, const std::stop_token& stop);

// For each of `count` labels, its first own node, or no_group.
Labels first_nodes(std::span<const CommunityId> labels, std::uint32_t count,
                   const std::stop_token& stop);

// Renumbers labels below `bound` from 0 without gaps, in their order, and returns their count.
std::uint32_t close_gaps(Labels& labels, std::size_t bound, const std::stop_token& stop,
                         Peers& peers = Peers::none());

// The same for labels of any size, by a sort. It leaves no_group as it is, and returns the old
// label of each new one.
std::vector<CommunityId> rank_labels(std::span<CommunityId> labels, Peers& peers = Peers::none());

// A copy of labels of any size, renumbered in their order. It sorts only where they are large.
Labels without_gaps(std::span<const CommunityId> numbers, const std::stop_token& stop);

// For each of `count` parts, the label of most of a sample of its nodes, or else of one of them.
// no_group is a label like any other.
Labels majority_labels(const Labels& parts, std::uint32_t count, const Labels& labels,
                       const std::stop_token& stop, Peers& peers);

// For each of `count` parts, the highest value of its nodes.
Labels value_per_part(const Labels& parts, std::uint32_t count, const Labels& values, Peers& peers);

// The number of nodes that have each pair of labels. Those with no_group as the second are left
// out.
using LabelPair = std::pair<CommunityId, CommunityId>;
std::map<LabelPair, double> count_label_pairs(const Labels& first, const Labels& second,
                                              Peers& peers);

// Replaces each name with that which the first process gives for its key.
void agree_on_names(std::map<std::uint64_t, NodeId>& names, Peers& peers);

// Indices, with equal values in their order.
std::vector<std::size_t> by_falling_value(const std::vector<double>& values);

}  // namespace pottsbp
