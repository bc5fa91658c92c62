#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "solver/belief_rows.hpp"

namespace pottsbp {

// The nodes of sparse rows that have several candidates, as a graph of their own. The others are
// settled: they are certain of their group, so their edges are constant fields and need no
// messages.
struct OpenGraph {
  OpenGraph() = default;
  // Settled nodes still have their labels of `first`. Those and `open` include the ghosts.
  OpenGraph(const Instance& instance, const BeliefRows& rows, std::span<const std::uint8_t> open,
            const SummarizedLabels& first);

  [[nodiscard]] std::size_t own_count() const { return offsets.size() - 1; }

  Array<NodeId> nodes;             // The network's ids, in their order, so any ghosts come last.
  std::vector<NodeId> first_node;  // Of each task.
  Boundary boundary;
  Buffer<std::uint64_t> offsets;
  Buffer<NodeId> neighbors;
  Buffer<float> weights;  // Empty when all are 1.
  Buffer<float> propensity;
  Buffer<float> beliefs;                       // A copy of their rows.
  Buffer<kernel::SettledLinks> settled_links;  // In the lanes of those rows.
  BlockSummary settled;                        // Of the settled nodes and the edges among them.
};

}  // namespace pottsbp
