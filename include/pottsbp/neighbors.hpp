#pragma once

// Link with pottsbp::neighbors.

#include <cstdint>
#include <optional>
#include <span>
#include <stop_token>

#include "pottsbp/error.hpp"
#include "pottsbp/export.hpp"
#include "pottsbp/graph.hpp"

namespace pottsbp {

enum class Metric : std::uint8_t { euclidean, cosine };

struct NeighborOptions {
  std::uint32_t k = 15;
  Metric metric = Metric::euclidean;
  std::uint64_t seed = 1;
  /// When empty: as for Options::threads.
  std::optional<std::uint32_t> threads{};
  /// The same seed gives the same graph at any thread count. One thread then builds the index.
  bool deterministic = false;
  std::stop_token stop{};
};

/// The unweighted graph that joins each point to its `k` nearest others, or to all where there are
/// fewer. `points` has the `dimensions` values of point 0, then those of point 1, and so on.
///
/// The search is approximate. It is widened until it finds 97% of the true neighbours of a sample.
/// Throws InputError for a value that is not finite, and under Metric::cosine for a point of zeros;
/// OptionError and Cancelled.
POTTSBP_API Graph nearest_neighbors(std::span<const float> points, std::uint32_t dimensions,
                                    const NeighborOptions& options = {});

}  // namespace pottsbp
