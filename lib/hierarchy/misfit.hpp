#pragma once

#include <cstdint>
#include <stop_token>
#include <vector>

#include "hierarchy/partition.hpp"

namespace pottsbp {

// How far the graph is from a block model with these groups, from 0 up to 1. BP takes a node's
// edges for independent witnesses. They are not where neighbours know each other more often than
// the groups explain, or where nodes differ more than by chance in their shares of edges inside.
// This is the larger of the two shares that the model leaves unexplained, from samples.
double misfit(const Partition& partition, std::uint64_t seed);

// A keener test of the triangles alone. The tiles of a small cloud of points in many dimensions
// explain most of those inside them, but not those across their borders.
bool has_extra_triangles(const Partition& partition, std::uint64_t seed);

struct TriangleTest {
  double samples;  // For each family.
  // Its triangles must exceed the model's by this factor, and by so many standard errors.
  double factor;
  double errors;
  double first_share = 1;  // Of the samples. They are enough for a family whose verdict is clear.
};

// Whether each family of groups has more triangles than its groups explain. Groups of the family
// no_group are left out.
std::vector<std::uint8_t> misfit_families(const Partition& partition, const Labels& families,
                                          TriangleTest test, const std::stop_token& stop);

}  // namespace pottsbp
