// Estimates from a sample of the edges.
#pragma once

#include <cstdint>
#include <vector>

#include "core/labels.hpp"
#include "model/network.hpp"

namespace pottsbp {

struct SampledEdge {
  CommunityId group;  // Of one end.
  std::uint64_t lower_degree;
  std::uint64_t higher_degree;
  double triangles;  // The neighbours that its ends share.
};

// One in so many neighbours of the end with this degree, the lower one, is looked up.
std::uint64_t lookup_step(std::uint64_t degree);
// The same where a single edge is to tell something.
inline std::uint64_t close_lookup_step(std::uint64_t degree) { return lookup_step(degree / 4); }

// The neighbours that two own nodes share, from every step-th one of the node that has fewer.
double common_neighbors(const Network& network, NodeId one, NodeId other, std::uint64_t step);

enum class Side : bool { inside_groups, between_groups };

// Up to tuning::triangle_samples edges, with repeats; fewer where such edges are rare.
std::vector<SampledEdge> sample_triangles(const Network& network, const Labels& labels, Side side,
                                          std::uint64_t seed);

}  // namespace pottsbp
