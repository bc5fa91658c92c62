#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "pottsbp/error.hpp"
#include "pottsbp/export.hpp"
#include "pottsbp/graph.hpp"
#include "pottsbp/result.hpp"

namespace pottsbp {

/// The figures of one community. An unweighted edge weighs 1.
struct Community {
  CommunityId number = 0;
  NodeId size = 0;
  double inner_weight = 0;  ///< Of the edges between its members.
  double cut_weight = 0;    ///< Of the edges that leave it.
  double density = 0;       ///< The share of its pairs of members that have an edge.
  /// The cut weight, over the weight at its members or at all other nodes, whichever is less.
  /// Weights count by their absolute value here. It is 0 when no edge leaves.
  double conductance = 0;
  /// Of its members. At every level, this is the confidence in their Result::labels.
  double mean_confidence = 0;
  /// The community that holds it at the next coarser level. Empty at level 1.
  std::optional<CommunityId> parent{};
  /// Up to five members with the most weight to the other members, the highest first.
  std::vector<NodeId> central_members{};
};

/// The communities of Result::labels, or of another level, in the order of their numbers.
/// Throws OptionError for a level that is not there, or a result for another number of nodes.
/// Takes O(nodes + edges) time, in the caller's TBB arena.
POTTSBP_API std::vector<Community> describe_communities(const Graph& graph, const Result& result,
                                                        std::optional<std::uint32_t> level = {});

}  // namespace pottsbp
