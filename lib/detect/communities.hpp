#pragma once

#include <cstdint>

#include "search/verdict.hpp"

namespace pottsbp {

// Beliefs, and the labels that go with them. A label is the node's most probable group, or for a
// cut-off piece a number of its own, from the number of groups up.
struct Grouping {
  Finding finding;
  Labels labels;
  std::uint32_t bound = 0;         // Above all labels.
  std::uint32_t disconnected = 0;  // The labels that fall into pieces.
};

// The most probable groups. Where the search chose their number, they are made connected.
Grouping settle_labels(const Instance& instance, Finding finding);

// The labels below `bound` that fall into pieces.
std::uint32_t count_disconnected(const Adjacency& graph, const Labels& labels, std::uint32_t bound,
                                 const std::stop_token& stop);

// What is known of the connected pieces of groups.
enum class Pieces : bool { unknown, one_each };

// Joins the cut-off pieces of each group to its neighbours. A node that no group reaches gets its
// `fallback` label.
Pieces connect_groups(const Instance& instance, const Labels& fallback, Labels& labels);

// These labels, with the beliefs changed as little as makes each the node's first choice.
Grouping impose_labels(const Instance& instance, Finding finding, Labels labels,
                       Pieces pieces = Pieces::unknown);

}  // namespace pottsbp
