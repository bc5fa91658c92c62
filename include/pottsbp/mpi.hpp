#pragma once

// detect() for a graph that is spread over MPI ranks. Link with pottsbp::mpi; see docs/mpi.md.

#include <mpi.h>

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "pottsbp/error.hpp"
#include "pottsbp/export.hpp"
#include "pottsbp/graph.hpp"
#include "pottsbp/options.hpp"
#include "pottsbp/result.hpp"

namespace pottsbp::mpi {

/// A node's name on all ranks. Any value will do, and gaps make no nodes.
using GlobalId = std::uint64_t;

struct GlobalEdge {
  GlobalId source;
  GlobalId target;
};

struct GlobalAssignment {
  GlobalId node;
  CommunityId community;
};

/// What one rank brings: any of the edges, pins and first labels, or none. Set fields by name.
struct GraphPart {
  std::span<const GlobalEdge> edges{};
  /// One for each edge, or empty on all ranks.
  std::span<const double> weights{};
  /// In place of Options::pins.
  std::span<const GlobalAssignment> pins{};
  /// The same on all ranks. The edges of a lower rank count as given first.
  Duplicates duplicates = Duplicates::automatic;
  /// In place of Options::init. Nodes that no edge has are skipped, with a warning.
  std::span<const GlobalAssignment> init{};
};

/// What one rank takes away.
struct ResultPart {
  /// The nodes that this rank owns. They ascend, also from rank to rank.
  std::vector<GlobalId> nodes;
  /// The labels, confidences, marginals and finest groups are those of `nodes`, and the threads and
  /// seconds are this rank's. All else is of the whole graph, as are the figures below.
  Result result;
  std::uint64_t node_count = 0;
  std::uint64_t edge_count = 0;
  /// The beliefs that all ranks together send in one sweep of the search's winning run.
  std::uint64_t bytes_per_sweep = 0;
  /// The sweeps behind the checkpoint from which this call resumed, or 0.
  std::uint64_t resumed_sweeps = 0;
  /// What all ranks together sent for each contraction of the first multilevel start, in order.
  std::vector<std::uint64_t> bytes_per_contraction{};
  /// The same for the whole solve, without the dealing of the edges.
  std::uint64_t bytes_sent = 0;
};

/// Finds the communities of the graph that the ranks' parts make up. All ranks of `communicator`
/// call it, with the same options but for `threads`, `numa`, `memory_limit`, `progress` and `stop`.
/// Only the calling thread uses MPI, so MPI_THREAD_FUNNELED is enough for the main thread.
///
/// `checkpoint`, unless empty, is a folder that all ranks see. The run saves its state there, and
/// resumes from what an earlier run saved, with any number of ranks.
///
/// What goes wrong on one rank is thrown on all, with its message, and the communicator stays
/// usable: the errors of pottsbp::detect(), InputError, IoError, and an OptionError that names an
/// option that is not supported across ranks. docs/mpi.md says what memory a rank needs.
POTTSBP_API ResultPart detect(MPI_Comm communicator, const GraphPart& graph,
                              const Options& options = {}, const std::string& checkpoint = {});

}  // namespace pottsbp::mpi
