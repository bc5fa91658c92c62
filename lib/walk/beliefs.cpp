#include "walk/beliefs.hpp"

#include <algorithm>
#include <utility>

namespace pottsbp {

void softmax_rows(const GraphWalk& walk, float* rows, std::size_t count, std::size_t width,
                  std::uint32_t classes) {
  for (float* row = rows; row < rows + count * width; row += width) {
    const float highest = *std::max_element(row, row + classes);
    for (std::size_t at = 0; at < width; ++at) row[at] = std::min(row[at] - highest, 0.F);
  }
  walk.point_kernels().exponentials(rows, count * width);
  for (float* row = rows; row < rows + count * width; row += width) {
    std::fill(row + classes, row + width, 0.F);
    float sum = 0;
    for (const float value : std::span(row, classes)) sum += value;
    for (std::size_t at = 0; at < width; ++at) row[at] *= 1 / sum;
  }
}

Marginals list_beliefs(const Tall& beliefs, std::uint32_t classes,
                       const std::function<bool(std::size_t)>& left_out,
                       const std::stop_token& stop) {
  const auto listed = [classes](float belief) { return belief >= 1e-6F || classes == 1; };
  const std::size_t nodes = beliefs.rows();
  Marginals marginals;
  resize_in_parallel(marginals.offsets, nodes + 1);
  for_each_index(nodes, 4096, stop, [&](std::size_t node) {
    if (!left_out || !left_out(node))
      marginals.offsets[node] = std::count_if(beliefs[node], beliefs[node] + classes, listed);
  });
  const std::uint64_t entries = exclusive_prefix_sum(marginals.offsets, stop);
  resize_in_parallel(marginals.communities, entries);
  resize_in_parallel(marginals.probabilities, entries);
  run_blocks(nodes, 1024, stop, [&](std::size_t begin, std::size_t end) {
    std::vector<std::pair<float, std::uint32_t>> row;
    for (std::size_t node = begin; node < end; ++node) {
      if (marginals.offsets[node] == marginals.offsets[node + 1]) continue;
      row.clear();
      for (std::uint32_t label = 0; label < classes; ++label) {
        if (listed(beliefs[node][label])) row.emplace_back(-beliefs[node][label], label);
      }
      std::ranges::sort(row);
      for (std::size_t at = 0; at < row.size(); ++at) {
        marginals.probabilities[marginals.offsets[node] + at] = std::min(-row[at].first, 1.F);
        marginals.communities[marginals.offsets[node] + at] = row[at].second;
      }
    }
  });
  return marginals;
}

}  // namespace pottsbp
