#include "features/cell_graph.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "core/side_tuning.hpp"
#include "machine/random.hpp"

namespace pottsbp {
namespace {

class CellDivision {
 public:
  // `edges` has room for the neighbours of each point. What is not needed becomes a self-loop.
  CellDivision(const GraphWalk& walk, const Tall& points, Edge* edges)
      : walk_(walk), points_(points), edges_(edges), members_(points.rows()) {}

  void run(std::uint64_t seed) {
    for_each_index(members_.size(), walk_.context().stop, [&](std::size_t node) {
      members_[node] = {0, static_cast<NodeId>(node)};
    });
    divide({members_.data(), members_.size()}, Random(seed));
  }

 private:
  struct Member {
    float place;
    NodeId node;
    auto operator<=>(const Member&) const = default;
  };
  using Point = std::array<float, point_width>;
  static constexpr std::size_t members_per_task = 4096;

  void divide(std::span<Member> members, Random random) {
    if (members.size() <= tuning::cell_size) return link(members);
    const Point direction = rough_direction(members, random);
    const std::stop_token& stop = walk_.context().stop;
    for_each_index(members.size(), members_per_task, stop, [&](std::size_t at) {
      prefetch_after(members, at);
      members[at].place = dot_product(points_[members[at].node], direction.data(), point_width);
    });
    // Each division must cut elsewhere, or no edge would cross the cut.
    const auto cut = static_cast<std::size_t>(static_cast<double>(members.size()) *
                                              (0.35 + 0.3 * random.uniform()));
    std::ranges::nth_element(members, members.begin() + static_cast<std::ptrdiff_t>(cut),
                             std::less());
    const std::uint64_t seed = random.next();
    for_each_index(2, members.size() > members_per_task ? 1 : 2, stop, [&](std::size_t side) {
      divide(side == 0 ? members.first(cut) : members.subspan(cut), Random(seed, side));
    });
  }

  void prefetch_after(std::span<const Member> members, std::size_t at) const {
    const float* const point = points_[members[std::min(at + 12, members.size() - 1)].node];
    __builtin_prefetch(point);
    __builtin_prefetch(point + point_width / 2);
  }

  // Two steps of the power method on a sample.
  [[nodiscard]] Point rough_direction(std::span<const Member> members, Random& random) const {
    std::array<Point, 48> sample;
    Point mean{};
    for (Point& point : sample) {
      std::copy_n(points_[members[random.below(members.size())].node], point_width, point.data());
      add_scaled(mean.data(), 1.F / sample.size(), point.data(), point_width);
    }
    for (Point& point : sample) add_scaled(point.data(), -1, mean.data(), point_width);
    Point direction = sample[0];
    for (int step = 0; step < 2; ++step) {
      const float scale =
          1 / (dot_product(direction.data(), direction.data(), point_width) + 1e-20F);
      Point next{};
      for (const Point& point : sample) {
        add_scaled(next.data(), scale * dot_product(point.data(), direction.data(), point_width),
                   point.data(), point_width);
      }
      direction = next;
    }
    return direction;
  }

  void link(std::span<const Member> cell) const {
    // Seen from one of them, close points keep their digits.
    Tall near = Tall::zeros(cell.size() + kernel::point_padding, point_width);
    for (std::size_t at = 0; at < cell.size(); ++at) {
      std::copy_n(points_[cell[at].node], point_width, near[at]);
      add_scaled(near[at], -1, points_[cell[0].node], point_width);
    }
    const std::size_t room = tuning::cell_neighbors;
    const std::size_t k = std::min({room, cell.size() / 6 + 2, cell.size() - 1});
    std::array<std::uint8_t, kernel::most_cell_points * kernel::most_nearest> nearest;
    walk_.point_kernels().nearest_in_cell(near[0], cell.size(), k + 1, nearest.data());
    for (std::size_t at = 0; at < cell.size(); ++at) {
      const NodeId node = cell[at].node;
      Edge* const edges = edges_ + (static_cast<std::size_t>(&cell[at] - members_.data())) * room;
      std::size_t count = 0;
      for (const std::uint8_t other : std::span(nearest).subspan(at * (k + 1), k + 1)) {
        if (other != at && count < k) edges[count++] = {node, cell[other].node};
      }
      std::fill(edges + count, edges + room, Edge{node, node});
    }
  }

  const GraphWalk& walk_;
  const Tall& points_;
  Edge* edges_;
  Buffer<Member> members_;
};

}  // namespace

Graph cell_graph(const GraphWalk& walk, const Tall& points, std::uint64_t seed) {
  Context& context = walk.context();
  const std::size_t per_division = points.rows() * tuning::cell_neighbors;
  const std::size_t count = per_division * tuning::cell_divisions;
  Buffer<Edge> edges(count);
  for (std::size_t division = 0; division < tuning::cell_divisions; ++division) {
    context.report_step();
    CellDivision(walk, points, edges.data() + division * per_division)
        .run(mix_bits(seed) + division);
  }
  context.report_step();
  return Graph::from_edges(static_cast<NodeId>(points.rows()), edges, {}, {.stop = context.stop});
}

}  // namespace pottsbp
