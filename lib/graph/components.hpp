#pragma once

#include <functional>
#include <span>
#include <stop_token>
#include <vector>

#include "graph/csr_check.hpp"
#include "machine/array.hpp"
#include "pottsbp/graph.hpp"

namespace pottsbp {

struct PartialPieces {
  Array<NodeId> pieces;
  // A node of each large piece whose edges to nodes without rows may not have been read. Only
  // a caller that gives `may_skip` gets these.
  Array<NodeId> skipped;
};

// Whether a label's large piece may leave its edges unread. When empty, any may.
using MaySkip = std::function<bool(CommunityId)>;

// For each of `node_count` nodes, of which only the first have rows, the smallest id in its
// connected piece. Edges of weight 0 or less do not connect. `labels` is empty or has one label per
// node, and then only edges whose ends share a label connect. Parallel in the caller's arena, and
// nearly O(nodes + edges). Throws Cancelled.
PartialPieces partial_components(const CsrView& rows, std::size_t node_count,
                                 std::span<const CommunityId> labels, const MaySkip& may_skip,
                                 const std::stop_token& stop);

}  // namespace pottsbp
