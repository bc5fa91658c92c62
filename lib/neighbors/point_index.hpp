#pragma once

#include <cstdint>
#include <memory>
#include <utility>
#include <vector>

#include "kernel/points.hpp"
#include "pottsbp/neighbors.hpp"
#include "walk/tall.hpp"

namespace pottsbp {

// A squared distance, and the point that is so far away.
using NearPoint = std::pair<float, NodeId>;

// Finds near points by hnswlib's layered graph. The points must outlive it.
class PointIndex {
 public:
  PointIndex(const Tall& points, const kernel::PointTable& kernels, const NeighborOptions& options);
  PointIndex(const PointIndex&) = delete;
  PointIndex& operator=(const PointIndex&) = delete;
  ~PointIndex();

  // The candidates that a search keeps.
  void set_breadth(std::size_t breadth);
  // Up to `k` other points, the nearest first. Any number of threads may ask at once.
  [[nodiscard]] std::vector<NearPoint> near(NodeId point, std::size_t k) const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace pottsbp
