// From any edges on any ranks to shares, in two steps, between which the input can be freed.
#pragma once

#include <cstdint>
#include <span>
#include <stop_token>
#include <string>
#include <vector>

#include "machine/buffer.hpp"
#include "mpi/share.hpp"

namespace pottsbp::mpi {

// The edges that touch this rank's nodes, in the order of the ranks that gave them.
struct Hand {
  Owners owners{};
  std::vector<GlobalId> ids{};  // Ascending. The edges' ends are indices into these.
  Buffer<Edge> edges{};
  Buffer<double> weights{};
  // Of the whole graph.
  std::uint64_t records = 0;
  std::uint64_t self_loops = 0;
};

// Cuts the ids into ranges of about equally many edges, and sends each edge to the owners of its
// ends, a bounded number at a time. Throws InputError for bad weights.
Hand deal_edges(Communicator& comm, std::span<const GlobalEdge> edges,
                std::span<const double> weights, const std::stop_token& stop);

// How messages name the input and its nodes.
struct Origin {
  std::string prefix{};
  bool signed_ids = false;

  [[nodiscard]] std::string name_of(GlobalId id) const {
    return signed_ids ? std::to_string(static_cast<std::int64_t>(id)) : std::to_string(id);
  }
};

// Drops self-loops and merges repeats, as Graph::from_edges does.
GraphShare build_share(Communicator& comm, Hand hand, const BuildOptions& options,
                       const Origin& origin);

}  // namespace pottsbp::mpi
