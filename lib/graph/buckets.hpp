#pragma once

#include <cstdint>
#include <vector>

#include "graph/graph_access.hpp"
#include "machine/buffer.hpp"
#include "pottsbp/graph.hpp"

namespace pottsbp {

// Keeps the ends, for a caller that knows the nodes by other numbers.
struct BadRepeat : InputError {
  BadRepeat(std::uint64_t one_end, std::uint64_t other_end, const char* its_fault)
      : InputError("the edge between nodes " + std::to_string(one_end) + " and " +
                   std::to_string(other_end) + its_fault),
        one(one_end),
        other(other_end),
        fault(its_fault) {}

  std::uint64_t one;
  std::uint64_t other;
  const char* fault;
};

// Both directions (arcs) of all edges, grouped by ranges of 2^shift source nodes. Within a bucket
// they are in the order of the input.
struct Buckets {
  // Marks both arcs of a matrix entry below the diagonal, so that merging can tell an entry's
  // mirror image from a repeat.
  static constexpr unsigned max_shift = 15;
  static constexpr std::uint16_t below_diagonal = 1U << max_shift;

  NodeId node_count = 0;
  unsigned shift = 0;
  std::vector<std::uint64_t> first_arc{};  // One per bucket, and then the number of arcs.
  Buffer<std::uint16_t> sources{};         // Counted from the bucket's first node, with the mark.
  Buffer<NodeId> targets{};
  Buffer<double> weights{};
  std::uint64_t self_loops = 0;
};

// Sorts the buckets into rows and merges repeats, reusing the arrays of targets and weights.
CsrArrays finish_rows(Buckets buckets, const BuildOptions& options);

}  // namespace pottsbp
