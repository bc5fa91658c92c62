// The ways to a Stored: from the result of a search, and from a tracker's own parts.
#pragma once

#include <span>

#include "machine/workers.hpp"
#include "track/beliefs.hpp"
#include "track/workspace.hpp"

namespace pottsbp::track {

// Call it inside workers.execute(). Throws OptionError.
Stored stored_from_result(Workers& workers, const Graph& graph, const Result& result,
                          const Options& options);

// Node i of `graph` is ids[i] in the workspace, or with no ids node i.
Stored stored_from_workspace(const Workspace& work, const Beliefs& beliefs,
                             std::span<const CommunityId> next_numbers, Graph graph,
                             std::span<const NodeId> ids = {});

// Each node's community at a level.
std::vector<CommunityId> labels_of(const Stored& stored, std::uint32_t level);

// Sets the unit of the weights and the misfit. Call it inside workers.execute().
void fit_to_graph(Workers& workers, Stored& stored);

// Throws InputError for the first part that does not fit the others.
void check_stored(const Stored& stored);

}  // namespace pottsbp::track
