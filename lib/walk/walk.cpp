#include "walk/walk.hpp"

#include <algorithm>

#include "graph/rows.hpp"

namespace pottsbp {

GraphWalk::GraphWalk(Context& context, const Graph& graph, Simd simd)
    : context_(context),
      graph_(graph),
      simd_(kernel::choose_simd(simd)),
      narrow_simd_(kernel::choose_narrow_simd(simd)),
      strengths_(graph.node_count()) {
  if (const std::span<const double> given = graph.weights(); !given.empty()) {
    const auto entries = static_cast<double>(given.size());
    const std::array<double, 3> sums =
        sum_of(given.size(), [&](std::size_t edge) {
          const double weight = given[edge];
          return Sums<3>{
              {std::max(weight, 0.0) / entries, weight > 0 ? 1.0 : 0, weight < 0 ? 1.0 : 0}};
        }).values;
    const auto [mean, positive, negative] = sums;
    repulsive_edges_ = static_cast<std::uint64_t>(negative / 2);
    const double unit = std::max(mean, 1e-300);
    const double share = positive / entries;
    weights_.resize(given.size() + weight_padding);
    // The lightest edge must still connect.
    for_each_index(given.size(), context.stop, [&](std::size_t edge) {
      if (given[edge] > 0)
        weights_[edge] = static_cast<float>(std::max(given[edge] / unit * share, 1e-9));
    });
  }
  const auto offsets = graph.offsets();
  total_strength_ = sum_over_rows<double>(offsets, context.stop, [&](NodeId node) {
    auto sum = static_cast<double>(weights_.empty() ? offsets[node + 1] - offsets[node] : 0);
    for (std::uint64_t edge = offsets[node]; !weights_.empty() && edge < offsets[node + 1]; ++edge)
      sum += weights_[edge];
    strengths_[node] = static_cast<float>(sum);
    return sum;
  });
}

void GraphWalk::sum_neighbors(const Tall& rows, NodeId first, NodeId last, float* sums) const {
  const std::size_t width = rows.width();
  const auto offsets = graph_.offsets();
  if (width > kernel::max_width) {
    std::fill_n(sums, (last - first) * width, 0.F);
    for (NodeId node = first; node < last; ++node, sums += width) {
      for (std::uint64_t edge = offsets[node]; edge < offsets[node + 1]; ++edge)
        add_scaled(sums, weight(edge), rows[graph_.neighbors()[edge]], width);
    }
    return;
  }
  kernels(width).sum_neighbors({.layout = {.width = static_cast<std::uint32_t>(width)},
                                .first = first,
                                .last = last,
                                .offsets = offsets.data(),
                                .neighbors = graph_.neighbors().data(),
                                .neighbor_count = graph_.neighbors().size(),
                                .weights = weights_.empty() ? nullptr : weights_.data(),
                                .beliefs = const_cast<float*>(rows[0])},
                               sums);
}

}  // namespace pottsbp
