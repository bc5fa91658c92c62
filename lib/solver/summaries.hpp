#pragma once

#include <algorithm>

#include "machine/parallel.hpp"
#include "solver/belief_rows.hpp"

namespace pottsbp {

// `start`, after add(index, sums) for each index below `count`, in an order that no thread count
// changes.
template <typename Add>
BlockSummary sum_by_group(BlockSummary start, std::size_t count, const std::stop_token& stop,
                          const Add& add) {
  // Each block has sums of its own, so with many groups there are few blocks.
  const std::size_t groups = start.size();
  const std::size_t block_size = std::max(default_block_size, 16 * groups);
  std::vector<BlockSummary> parts(std::max<std::size_t>(block_count(count, block_size), 1));
  parts[0] = std::move(start);
  run_blocks(count, block_size, stop, [&](std::size_t begin, std::size_t end) {
    BlockSummary& part = parts[begin / block_size];
    part.resize(groups);
    for (std::size_t index = begin; index < end; ++index) add(index, part);
  });
  for (const BlockSummary& part : std::span(parts).subspan(1)) {
    for (std::size_t group = 0; group < groups; ++group) parts[0][group] += part[group];
  }
  return std::move(parts[0]);
}

// Adds what one node gives to its groups, but for its edges.
inline void add_beliefs(const Network& network, const BeliefRows& rows, NodeId node,
                        BlockSummary& sums) {
  const double propensity = network.propensity[node];
  const double linked = network.degree(node) > 0 ? 1 : 0;
  rows.for_each_belief(node, [&](CommunityId group, double belief) {
    const double mass = propensity * belief;
    sums[group].mass += mass;
    sums[group].self_mass += mass * mass;
    sums[group].size += linked * belief;
  });
  sums[rows.most_probable(node)].members += linked;
}

// Over all processes, and without the edges inside groups.
BlockSummary summarize_nodes(const Instance& instance, const BeliefRows& rows);

// Of labels for a whole graph, with the edges.
BlockSummary summarize_labels(const Instance& instance, const Labels& labels, std::uint32_t groups);

}  // namespace pottsbp
