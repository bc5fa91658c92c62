#include "neighbors/point_index.hpp"

// hnswlib 0.6 relies on these.
#include <algorithm>
#include <cstring>
#include <mutex>
// Apart, so that it stays after them.
#include <hnswlib/hnswlib.h>

#include <numeric>

#include "machine/random.hpp"

namespace pottsbp {

constexpr std::size_t links_per_point = 20;
constexpr std::size_t breadth_of_building = 100;

class PaddedSpace final : public hnswlib::SpaceInterface<float> {
 public:
  PaddedSpace(std::size_t width, const kernel::PointTable& kernels)
      : width_(width), kernels_(kernels) {}

  std::size_t get_data_size() override { return width_ * sizeof(float); }
  hnswlib::DISTFUNC<float> get_dist_func() override { return distance; }
  void* get_dist_func_param() override { return this; }

 private:
  static float distance(const void* one, const void* other, const void* self) {
    const auto& space = *static_cast<const PaddedSpace*>(self);
    return space.kernels_.squared_distance(static_cast<const float*>(one),
                                           static_cast<const float*>(other), space.width_);
  }

  std::size_t width_;
  const kernel::PointTable& kernels_;
};

struct PointIndex::State {
  State(const Tall& all, const kernel::PointTable& kernels, std::uint64_t seed)
      : points(all),
        space(all.width(), kernels),
        layers(&space, all.rows(), links_per_point, breadth_of_building, seed) {}

  const Tall& points;
  PaddedSpace space;
  hnswlib::HierarchicalNSW<float> layers;
};

PointIndex::PointIndex(const Tall& points, const kernel::PointTable& kernels,
                       const NeighborOptions& options)
    : state_(std::make_unique<State>(points, kernels, options.seed)) {
  // Points that come cluster by cluster would leave the clusters badly linked.
  std::vector<NodeId> order(points.rows());
  std::iota(order.begin(), order.end(), 0);
  Random(options.seed).shuffle(std::span(order));
  const auto insert = [&](std::size_t at) {
    if (options.stop.stop_requested()) throw Cancelled();
    state_->layers.addPoint(points[order[at]], order[at]);
  };
  const std::size_t alone = options.deterministic ? order.size() : 1;
  for (std::size_t at = 0; at < alone; ++at) insert(at);
  for_each_index(order.size() - alone, 64, options.stop,
                 [&](std::size_t at) { insert(alone + at); });
}

PointIndex::~PointIndex() = default;

void PointIndex::set_breadth(std::size_t breadth) { state_->layers.setEf(breadth); }

std::vector<NearPoint> PointIndex::near(NodeId point, std::size_t k) const {
  std::vector<NearPoint> found;
  for (auto heap = state_->layers.searchKnn(state_->points[point], k + 1); !heap.empty();
       heap.pop()) {
    if (heap.top().second != point) found.emplace_back(heap.top());
  }
  std::ranges::reverse(found);
  found.resize(std::min(found.size(), k));
  return found;
}

}  // namespace pottsbp
