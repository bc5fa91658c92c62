#include "hierarchy/triangles.hpp"

#include <algorithm>
#include <span>
#include <utility>

#include "core/tuning.hpp"
#include "machine/random.hpp"

namespace pottsbp {
namespace {

// Looks up evenly spaced neighbours of the end that has fewer.
double shared_neighbors(const Network& network, NodeId one, NodeId other) {
  if (network.degree(one) > network.degree(other)) std::swap(one, other);
  const auto few = network.neighbors.subspan(network.offsets[one], network.degree(one));
  const auto many = network.neighbors.subspan(network.offsets[other], network.degree(other));
  const std::size_t step = few.size() / tuning::triangle_lookups + 1;
  std::size_t found = 0;
  std::size_t tried = 0;
  auto at = many.begin();
  for (std::size_t index = other % step; index < few.size(); index += step, ++tried) {
    at = std::lower_bound(at, many.end(), few[index]);
    found += at != many.end() && *at == few[index] ? 1 : 0;
  }
  return static_cast<double>(found * few.size()) / static_cast<double>(tried);
}

}  // namespace

std::vector<SampledEdge> sample_triangles(const Network& network, const Labels& labels, Side side,
                                          std::uint64_t seed) {
  std::vector<SampledEdge> sample;
  const std::size_t entries = network.neighbors.size();
  const std::size_t wanted = std::min(tuning::triangle_samples, entries / 2);
  Random random(seed);
  for (std::size_t left = std::min(tuning::triangle_draws, entries);
       left > 0 && sample.size() < wanted; --left) {
    const std::uint64_t edge = random.below(entries);
    const NodeId one = network.source_of(edge);
    const NodeId other = network.neighbors[edge];
    if ((labels[one] == labels[other]) != (side == Side::inside_groups)) continue;
    sample.push_back({one, other, shared_neighbors(network, one, other)});
  }
  return sample;
}

}  // namespace pottsbp
