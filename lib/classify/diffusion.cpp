#include "classify/diffusion.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "core/side_tuning.hpp"
#include "graph/rows.hpp"

namespace pottsbp {
namespace {

// In each component the sources of a class add up to 0, or it would fill up with that class.
Tall balanced_sources(const GraphWalk& walk, const Labels& components,
                      std::span<const Source> sources, std::uint32_t classes) {
  const auto lists = list_indices(0, sources.size(), label_bound(components), walk.context().stop,
                                  [&](std::size_t at) { return components[sources[at].node]; });
  Tall rows = Tall::zeros(walk.node_count(), classes);
  for_each_row(lists.first, walk.context().stop, [&](CommunityId component) {
    const auto members = lists.of(component);
    if (members.empty()) return;
    std::vector<double> mean(classes);
    for (const std::uint32_t at : members) {
      for (std::uint32_t label = 0; label < classes; ++label)
        mean[label] += sources[at].share(label, classes);
    }
    for (double& share : mean) share /= static_cast<double>(members.size());
    for (const std::uint32_t at : members) {
      const Source& source = sources[at];
      for (std::uint32_t label = 0; label < classes; ++label) {
        rows[source.node][label] = static_cast<float>(source.share(label, classes) - mean[label]) *
                                   walk.per_strength(source.node);
      }
    }
  });
  return rows;
}

// Conjugate gradients for (1 + leak) · x - the mean of x over the neighbours = residual, in all
// columns at once. The operator is symmetric where each node counts by its strength.
Tall solve_potentials(const GraphWalk& walk, Tall residual, float leak) {
  const std::size_t width = residual.width();
  Tall potentials = Tall::zeros(walk.node_count(), width);
  Tall direction(walk.node_count(), width);
  Tall image(walk.node_count(), width);
  std::vector<double> errors = walk.over_strips(width, [&](NodeId first, NodeId last, float* sums) {
    std::copy(residual[first], residual[last], direction[first]);
    for (NodeId node = first; node < last; ++node) {
      for (std::size_t at = 0; at < width; ++at)
        sums[at] += walk.strength(node) * residual[node][at] * residual[node][at];
    }
  });
  const auto error = [&] { return std::accumulate(errors.begin(), errors.end(), 0.0); };
  const double enough = tuning::diffusion_tolerance * tuning::diffusion_tolerance * error();
  std::vector<float> lengths(width);
  std::vector<float> turns(width);
  for (int step = 0; step < tuning::most_diffusion_steps && error() > enough; ++step) {
    const std::vector<double> products = walk.step(
        direction, 2 * width, [&](NodeId node, const float* around, float* __restrict sums) {
          const float strength = walk.strength(node);
          const float factor = walk.per_strength(node);
          const float* const own = direction[node];
          float* const __restrict mapped = image[node];
          for (std::size_t at = 0; at < width; ++at) {
            mapped[at] = (1 + leak) * own[at] - factor * around[at];
            sums[at] += strength * own[at] * mapped[at];
            sums[width + at] += strength * mapped[at] * mapped[at];
          }
        });
    // The next error follows from these, which saves a pass.
    for (std::size_t at = 0; at < width; ++at) {
      const bool open = products[at] > 0 && errors[at] > 1e-9 * enough;
      const double length = open ? errors[at] / products[at] : 0;
      lengths[at] = static_cast<float>(length);
      turns[at] = static_cast<float>(
          open ? std::max(length * length * products[width + at] / errors[at] - 1, 0.0) : 0);
    }
    errors = walk.over_strips(width, [&](NodeId first, NodeId last, float* __restrict sums) {
      for (NodeId node = first; node < last; ++node) {
        const float strength = walk.strength(node);
        float* const __restrict potential = potentials[node];
        float* const __restrict left = residual[node];
        float* const __restrict ahead = direction[node];
        const float* const mapped = image[node];
        for (std::size_t at = 0; at < width; ++at) {
          potential[at] += lengths[at] * ahead[at];
          left[at] -= lengths[at] * mapped[at];
          ahead[at] = left[at] + turns[at] * ahead[at];
          sums[at] += strength * left[at] * left[at];
        }
      }
    });
  }
  return potentials;
}

// A node that the diffusion has not reached copies the nearest that it has. Those are in a
// component with one class, or very many steps from any known node.
void fill_from_nearest(const GraphWalk& walk, Array<std::uint8_t>& reached, Tall& rows) {
  const auto offsets = walk.graph().offsets();
  const auto neighbors = walk.graph().neighbors();
  const auto reached_neighbor = [&](std::size_t node) {
    for (std::uint64_t edge = offsets[node]; edge < offsets[node + 1]; ++edge) {
      if (reached[neighbors[edge]] != 0 && walk.weight(edge) > 0) return neighbors[edge];
    }
    return no_group;
  };
  Array<NodeId> queue = indices_where<NodeId>(
      reached.size(), walk.context().stop,
      [&](std::size_t node) { return reached[node] == 0 && reached_neighbor(node) != no_group; });
  for (const NodeId node : queue)
    std::copy_n(rows[reached_neighbor(node)], rows.width(), rows[node]);
  for (const NodeId node : queue) reached[node] = 1;
  for (std::size_t at = 0; at < queue.size(); ++at) {
    const NodeId node = queue[at];
    for (std::uint64_t edge = offsets[node]; edge < offsets[node + 1]; ++edge) {
      const NodeId other = neighbors[edge];
      if (walk.weight(edge) == 0 || std::exchange(reached[other], 1) != 0) continue;
      std::copy_n(rows[node], rows.width(), rows[other]);
      queue.push_back(other);
    }
  }
}

}  // namespace

Tall diffuse(const GraphWalk& walk, const Labels& components, std::span<const Source> sources,
             std::uint32_t classes) {
  const double known_share = static_cast<double>(sources.size()) / walk.node_count();
  const double leak =
      std::clamp(tuning::leak_per_known_share * known_share, tuning::least_leak, tuning::most_leak);
  Tall rows = solve_potentials(walk, balanced_sources(walk, components, sources, classes),
                               static_cast<float>(leak));
  auto reached = Array<std::uint8_t>::unwritten(walk.node_count());
  for_each_index(reached.size(), 4096, walk.context().stop, [&](std::size_t node) {
    reached[node] = scale_to_unit(rows[node], rows.width()) ? 1 : 0;
  });
  for (const Source& source : sources) {
    if (std::exchange(reached[source.node], 1) != 0) continue;
    for (std::uint32_t label = 0; label < classes; ++label)
      rows[source.node][label] = source.share(label, classes) - 1.F / static_cast<float>(classes);
    scale_to_unit(rows[source.node], rows.width());
  }
  fill_from_nearest(walk, reached, rows);
  return rows;
}

}  // namespace pottsbp
