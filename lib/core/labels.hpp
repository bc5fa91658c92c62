#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <stop_token>
#include <vector>

#include "core/adjacency.hpp"
#include "core/constants.hpp"

namespace pottsbp {

// A group per node, or no_group for a node that has none.
using Labels = std::vector<CommunityId>;

// Each node in a group of its own.
Labels separate_labels(std::size_t count);

// One more than the highest label, which for labels without gaps is their count.
std::uint32_t label_bound(const Labels& labels);
std::uint32_t count_distinct(const Labels& labels);

// Replaces each label l with new_label[l].
void relabel(Labels& labels, const Labels& new_label, const std::stop_token& stop);

// Renumbers labels below `bound` from 0 without gaps, in their order, and returns their count.
std::uint32_t close_gaps(Labels& labels, std::size_t bound, const std::stop_token& stop);

// For each of `count` parts, the label of most of a sample of its nodes, or else of one of them.
Labels majority_labels(const Labels& parts, std::uint32_t count, const Labels& labels,
                       const std::stop_token& stop);

// The connected parts of each group of a whole graph, each named after its lowest node. Without
// labels, those of the graph.
Labels connected_pieces(const Adjacency& graph, std::span<const CommunityId> labels,
                        const std::stop_token& stop);

// Indices, with equal values in their order.
std::vector<std::size_t> by_falling_value(const std::vector<double>& values);

}  // namespace pottsbp
