#include "hierarchy/triangles.hpp"

#include <algorithm>
#include <iterator>
#include <utility>

#include "core/tuning.hpp"
#include "graph/rows.hpp"
#include "machine/random.hpp"

namespace pottsbp {
namespace {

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
  // On a large graph nearly every read misses the cache.
  const std::size_t per_task = network.large() ? tuning::triangle_samples / 8 : wanted + 1;
  std::vector<SampledEdge> drawn;
  std::vector<std::uint64_t> edges(wanted);
  std::vector<SampledEdge> ends(wanted);
  for (std::size_t wave = 0; wave < waves && drawn.size() < wanted; ++wave) {
    for (std::size_t stretch = 0; stretch < wanted; ++stretch)
      edges[stretch] = (stretch * entries + random.below(entries)) / wanted;
    run_blocks(wanted, per_task, {}, [&](std::size_t begin, std::size_t end) {
      NodeId one = 0;
      for (std::size_t stretch = begin; stretch < end; ++stretch) {
        one = network.source_of(edges[stretch], one);
        ends[stretch] = {one, network.neighbors[edges[stretch]], 0};
      }
    });
    std::ranges::copy_if(ends, std::back_inserter(drawn), [&](const SampledEdge& edge) {
      return (labels[edge.one] == labels[edge.other]) == (side == Side::inside_groups);
    });
  }
  sample.resize(std::min(wanted, drawn.size()));
  run_blocks(sample.size(), per_task, {}, [&](std::size_t begin, std::size_t end) {
    for (std::size_t index = begin; index < end; ++index) {
      sample[index] = drawn[index * drawn.size() / sample.size()];
      sample[index].triangles = shared_neighbors(network, sample[index].one, sample[index].other);
    }
  });
  return sample;
}

}  // namespace pottsbp
