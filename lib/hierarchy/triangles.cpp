#include "hierarchy/triangles.hpp"

#include <algorithm>
#include <span>
#include <utility>

#include "core/tuning.hpp"
#include "machine/random.hpp"

namespace pottsbp {
namespace {

// Of sorted values, which are not none. Unlike std::lower_bound, it has no branch to mispredict.
template <typename T>
std::size_t count_below(std::span<const T> values, T limit) {
  std::size_t below = 0;
  for (std::size_t size = values.size(); size > 1; size -= size / 2) {
    below += size / 2 * static_cast<std::size_t>(values[below + size / 2 - 1] < limit);
  }
  return below + (values[below] < limit ? 1 : 0);
}

// Looks up evenly spaced neighbours of the end that has fewer.
double shared_neighbors(const Network& network, NodeId one, NodeId other) {
  if (network.degree(one) > network.degree(other)) std::swap(one, other);
  const auto few = network.neighbors.subspan(network.offsets[one], network.degree(one));
  const auto many = network.neighbors.subspan(network.offsets[other], network.degree(other));
  const std::size_t step = lookup_step(few.size());
  std::size_t found = 0;
  std::size_t tried = 0;
  for (std::size_t index = other % step; index < few.size(); index += step, ++tried) {
    found += many[std::min(count_below(many, few[index]), many.size() - 1)] == few[index] ? 1 : 0;
  }
  return static_cast<double>(found * few.size()) / static_cast<double>(tried);
}

// The node in whose row a directed edge is, which is not far after `node`.
NodeId source_after(const Network& network, NodeId node, std::uint64_t edge) {
  std::size_t reach = 2;
  while (node + reach < network.offsets.size() && network.offsets[node + reach] <= edge) reach *= 2;
  const auto near = network.offsets.subspan(node, std::min(reach, network.offsets.size() - node));
  return node + static_cast<NodeId>(count_below(near, edge + 1)) - 1;
}

}  // namespace

std::uint64_t lookup_step(std::uint64_t degree) { return degree / tuning::triangle_lookups + 1; }

std::vector<SampledEdge> sample_triangles(const Network& network, const Labels& labels, Side side,
                                          std::uint64_t seed) {
  std::vector<SampledEdge> sample;
  const std::size_t entries = network.neighbors.size();
  const std::size_t wanted = std::min(tuning::triangle_samples, entries / 2);
  Random random(seed);
  // Each wave draws one edge from each of `wanted` stretches, so its reads run forward.
  const std::size_t waves =
      std::min(tuning::triangle_draws, entries) / std::max<std::size_t>(wanted, 1);
  std::vector<SampledEdge> drawn;
  for (std::size_t wave = 0; wave < waves && drawn.size() < wanted; ++wave) {
    NodeId one = 0;
    for (std::size_t stretch = 0; stretch < wanted; ++stretch) {
      const std::uint64_t edge = (stretch * entries + random.below(entries)) / wanted;
      one = source_after(network, one, edge);
      const NodeId other = network.neighbors[edge];
      if ((labels[one] == labels[other]) == (side == Side::inside_groups))
        drawn.push_back({one, other, 0});
    }
  }
  sample.resize(std::min(wanted, drawn.size()));
  for (std::size_t index = 0; index < sample.size(); ++index) {
    sample[index] = drawn[index * drawn.size() / sample.size()];
    sample[index].triangles = shared_neighbors(network, sample[index].one, sample[index].other);
  }
  return sample;
}

}  // namespace pottsbp
