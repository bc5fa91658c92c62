#include "pottsbp/neighbors.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <optional>
#include <string>

#include "kernel/dispatch.hpp"
#include "machine/random.hpp"
#include "machine/workers.hpp"
#include "neighbors/point_index.hpp"

namespace pottsbp {
namespace {

constexpr double least_recall = 0.97;
constexpr std::size_t checked_points = 256;
// A search measures about so many distances for each candidate that it keeps, and each of those
// takes several times as long as one of a scan.
constexpr std::size_t scans_per_candidate = 64;

// Scaled so that no square overflows or vanishes.
Tall padded_points(std::span<const float> values, std::size_t dimensions,
                   const NeighborOptions& options) {
  Tall points =
      Tall::zeros(values.size() / dimensions, std::max(dimensions, kernel::point_padding));
  float largest = std::numeric_limits<float>::min();
  for (const float value : values)
    largest = std::isinf(value) ? largest : std::max(largest, std::abs(value));
  for_each_index(points.rows(), 1024, options.stop, [&](std::size_t point) {
    const auto given = values.subspan(point * dimensions, dimensions);
    double squares = 0;
    for (const double value : given) squares += value * value;
    const bool cosine = options.metric == Metric::cosine;
    if (!std::isfinite(squares) || (cosine && squares == 0)) {
      throw InputError("point " + std::to_string(point) + ", counted from 0, " +
                       (squares == 0 ? "is all zeros, and so has no cosine distance"
                                     : "has a value that is missing or infinite"));
    }
    const double unit = cosine ? std::sqrt(squares) : std::ldexp(1.0, std::ilogb(largest) - 20);
    for (std::size_t at = 0; at < dimensions; ++at)
      points[point][at] = static_cast<float>(given[at] / unit);
  });
  return points;
}

class NeighborSearch {
 public:
  NeighborSearch(const Tall& points, const NeighborOptions& options)
      : points_(points),
        options_(options),
        kernels_(kernel::point_table_for(kernel::choose_simd(Simd::automatic))),
        k_(std::min<std::size_t>(options.k, points.rows() - 1)) {}

  Graph run() && {
    build_index();
    Buffer<Edge> edges(points_.rows() * k_);
    for_each_index(points_.rows(), 64, options_.stop, [&](std::size_t at) {
      const auto point = static_cast<NodeId>(at);
      std::vector<NearPoint> found = index_ ? index_->near(point, k_) : std::vector<NearPoint>();
      if (found.size() < k_) found = scan(point);
      for (std::size_t rank = 0; rank < k_; ++rank)
        edges[at * k_ + rank] = {point, found[rank].second};
    });
    return Graph::from_edges(static_cast<NodeId>(points_.rows()), edges, {},
                             {.stop = options_.stop});
  }

 private:
  // The true nearest ones, the farthest first. Among equals, those that follow the point win, so
  // that a few copies of a point do not become the hubs of all.
  [[nodiscard]] std::vector<NearPoint> scan(NodeId point) const {
    std::vector<NearPoint> heap(k_, {std::numeric_limits<float>::infinity(), 0});
    for (std::size_t step = 1, other = point; step < points_.rows(); ++step) {
      if (++other == points_.rows()) other = 0;
      const float distance =
          kernels_.squared_distance(points_[point], points_[other], points_.width());
      if (distance >= heap.front().first) continue;
      std::ranges::pop_heap(heap);
      heap.back() = {distance, static_cast<NodeId>(other)};
      std::ranges::push_heap(heap);
    }
    return heap;
  }

  // Widens the search until a sample gets its neighbours, or a scan would be as fast.
  void build_index() {
    std::size_t breadth = 2 * k_ + 16;
    const auto pays = [&] { return breadth * scans_per_candidate < points_.rows(); };
    if (!pays()) return;
    index_.emplace(points_, kernels_, options_);
    const auto sampled = [&](std::size_t at) {
      return static_cast<NodeId>(Random(options_.seed + 1, at).below(points_.rows()));
    };
    std::vector<float> radii(checked_points);
    for_each_index(checked_points, 1, options_.stop,
                   [&](std::size_t at) { radii[at] = scan(sampled(at)).front().first; });
    for (; pays(); breadth += breadth / 2) {
      index_->set_breadth(breadth);
      const double hits = sum_of(checked_points, 8, [&](std::size_t at) {
        return static_cast<double>(std::ranges::count_if(
            index_->near(sampled(at), k_), [&](NearPoint one) { return one.first <= radii[at]; }));
      });
      if (hits >= least_recall * static_cast<double>(checked_points * k_)) return;
    }
    index_.reset();
  }

  const Tall& points_;
  const NeighborOptions& options_;
  const kernel::PointTable& kernels_;
  std::size_t k_;
  std::optional<PointIndex> index_;
};

}  // namespace

Graph nearest_neighbors(std::span<const float> points, std::uint32_t dimensions,
                        const NeighborOptions& options) {
  if (options.k == 0) throw OptionError("k must be at least 1, but is 0");
  if (dimensions == 0) throw InputError("the points have no dimensions");
  if (points.size() % dimensions != 0) {
    throw InputError(std::to_string(points.size()) + " values are no points of " +
                     std::to_string(dimensions) + " dimensions");
  }
  if (points.size() / dimensions > std::numeric_limits<std::int32_t>::max())
    throw InputError("there are more than 2147483647 points");
  Graph graph;
  if (points.empty()) return graph;
  Workers(options.threads, Numa::off).execute([&] {
    const Tall padded = padded_points(points, dimensions, options);
    graph = padded.rows() > 1 ? NeighborSearch(padded, options).run() : Graph::from_edges(1, {});
  });
  return graph;
}

}  // namespace pottsbp
