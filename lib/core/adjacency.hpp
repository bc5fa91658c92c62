#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

#include "pottsbp/graph.hpp"

namespace pottsbp {

// The rows that this process owns. Neighbours from node_count() up are ghosts, owned elsewhere.
struct Adjacency {
  std::span<const std::uint64_t> offsets;
  std::span<const NodeId> neighbors;
  std::span<const double> weights;
  NodeId ghosts = 0;

  static Adjacency of(const Graph& graph) {
    return {graph.offsets(), graph.neighbors(), graph.weights()};
  }

  [[nodiscard]] NodeId node_count() const { return static_cast<NodeId>(offsets.size() - 1); }
  [[nodiscard]] std::size_t row_count() const { return std::size_t{node_count()} + ghosts; }
};

}  // namespace pottsbp
