#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <stop_token>
#include <string>
#include <vector>

#include "machine/buffer.hpp"
#include "pottsbp/graph.hpp"

namespace pottsbp {

// What a Graph holds; see its accessors.
struct CsrArrays {
  Buffer<std::uint64_t> offsets{};
  Buffer<NodeId> neighbors{};
  Buffer<double> weights{};
  std::uint64_t self_loops_dropped = 0;
  std::uint64_t duplicates_merged = 0;
  std::vector<std::uint64_t> ids{};
};

struct GraphAccess {
  // Takes the arrays without copying or checking them.
  static Graph adopt(CsrArrays arrays);

  // Throws InputError, naming the first fault, unless the arrays are fit for adopt(): offsets that
  // rise from 0 to the number of neighbours, ascending rows without loops, finite weights, and each
  // edge stored alike in both rows. Parallel, and O(nodes + edges) when there is no fault.
  static void validate(const CsrArrays& arrays, const std::stop_token& stop = {});
};

}  // namespace pottsbp
