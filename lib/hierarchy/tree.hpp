// The one tree of mergers, of which all levels and cuts are made.
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <stop_token>
#include <vector>

#include "hierarchy/linkage.hpp"
#include "hierarchy/partition.hpp"

namespace pottsbp {

struct Tree {
  // The groups of leaves, and of nodes, after so many joins.
  [[nodiscard]] Labels leaves_after(std::size_t made) const {
    return apply_joins(leaves.count(), std::span(joins).first(made));
  }
  [[nodiscard]] Labels nodes_after(std::size_t made, const std::stop_token& stop) const;

  Partition leaves;
  // Of the leaves. A join of height 0 puts groups together that nothing links.
  std::vector<Join> joins{};
  // The joins that make each of the partitions that the tree was grown through. Heights fall
  // between two of those.
  std::vector<std::size_t> stages{};
};

// Joins the leaves by average linkage: first within the groups of stages[0], then within those of
// stages[1], and so on, and at last up to the components. A stage has a label for each leaf, and
// is no finer than the one before. `above` may give the joins of the last stage's groups.
Tree grow_tree(Partition leaves, const std::vector<Labels>& stages, const std::stop_token& stop,
               const std::optional<std::vector<Join>>& above = {});

// What remains when all joins are made.
struct Root {
  double size = 0;
  NodeId node = no_group;  // Its largest, to which other things may be joined.

  auto operator<=>(const Root&) const = default;
};
// Smallest first.
std::vector<Root> roots_of(const Level& level, std::span<const Join> joins);

// The joins that make the groups of `labels` out of a level's nodes.
std::vector<Join> joins_within(const Level& level, const Labels& labels,
                               const std::stop_token& stop);

}  // namespace pottsbp
