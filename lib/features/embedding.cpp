#include "features/embedding.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/side_tuning.hpp"
#include "features/columns.hpp"
#include "graph/rows.hpp"
#include "machine/random.hpp"
#include "search/ritz.hpp"

namespace pottsbp {
namespace {

Array<NodeId> sample_of_rows(const FeatureRows& rows, std::uint64_t seed,
                             const std::stop_token& stop) {
  const double share =
      std::max(tuning::sampled_feature_rows / rows.node_count(),
               tuning::sampled_feature_entries / static_cast<double>(rows.entry_count() + 1));
  return indices_where<NodeId>(rows.node_count(), stop, [&](std::size_t node) {
    return Random(seed, node).uniform() < share;
  });
}

void subtract_mean(Tall& points, const std::stop_token& stop) {
  const std::vector<NodeId> tasks = even_tasks(points.rows());
  const auto sums =
      sum_over_strips(tasks, point_width, stop, [&](NodeId first, NodeId last, float* part) {
        for (NodeId row = first; row < last; ++row) add_scaled(part, 1, points[row], point_width);
      });
  const std::vector<float> totals(sums.begin(), sums.end());
  const float factor = -1 / static_cast<float>(points.rows());
  for_each_index(points.rows(), 4096, stop, [&](std::size_t row) {
    add_scaled(points[row], factor, totals.data(), point_width);
  });
}

void combine_rows(std::span<const SparseValue> values, const Tall& rows, float* sum) {
  std::array<float, point_width> local{};
  for (const auto [index, value] : values)
    add_scaled(local.data(), value, rows[index], point_width);
  std::ranges::copy(local, sum);
}

// The nodes' prepared features, times `directions`, less their mean.
template <typename NodeOf>
Tall project_features(const PreparedColumns& columns, std::size_t count, const NodeOf& node_of,
                      const Tall& directions, const std::stop_token& stop) {
  Tall points(count, point_width);
  run_blocks(count, strip_rows, stop, [&](std::size_t begin, std::size_t end) {
    std::vector<SparseValue> values;
    for (std::size_t row = begin; row < end; ++row) {
      columns.prepare(node_of(row), values);
      combine_rows(values, directions, points[row]);
    }
  });
  subtract_mean(points, stop);
  return points;
}

void make_orthonormal(const GraphWalk& walk, Tall& directions) {
  std::vector<double> gram = mean_products(walk, directions);
  for (double& product : gram) product *= static_cast<double>(directions.rows());
  const std::vector<double> basis = solve_ritz(point_width, gram.data(), gram.data()).basis;
  Buffer<float> matrix(basis.size());
  for (std::size_t at = 0; at < basis.size(); ++at)
    matrix[at] = static_cast<float>(basis[at % point_width * point_width + at / point_width]);
  run_blocks(directions.rows(), 4096, walk.context().stop, [&](std::size_t begin, std::size_t end) {
    walk.kernels(point_width)
        .transform_rows(directions[begin], end - begin, point_width, matrix.data());
  });
}

// Subspace iteration on the covariance of the sample. Few columns are their own directions.
Tall main_directions(const GraphWalk& walk, const PreparedColumns& columns,
                     const Array<NodeId>& sample, std::uint64_t seed) {
  const std::stop_token& stop = walk.context().stop;
  Tall directions = Tall::zeros(columns.count(), point_width);
  if (columns.count() <= point_width) {
    for (std::size_t column = 0; column < columns.count(); ++column) directions[column][column] = 1;
    return directions;
  }
  for_each_index(columns.count(), 1024, stop, [&](std::size_t column) {
    Random random(seed + 1, column);
    std::generate_n(directions[column], point_width, [&] { return random.uniform() - 0.5; });
  });
  const std::size_t size = std::max<std::size_t>(sample.size() / 64, strip_rows);
  const auto by_column =
      list_by_key<SparseValue>(block_count(sample.size(), size), sample.size() * point_width,
                               columns.count(), stop, [&](std::size_t block, const auto& add) {
                                 std::vector<SparseValue> values;
                                 for (std::size_t at = block * size;
                                      at < std::min((block + 1) * size, sample.size()); ++at) {
                                   columns.prepare(sample[at], values);
                                   for (const auto [column, value] : values)
                                     add(column, {static_cast<std::uint32_t>(at), value});
                                 }
                               });
  const auto sampled_node = [&](std::size_t at) { return sample[at]; };
  for (int round = 0; round < tuning::direction_rounds; ++round) {
    walk.context().report_step();
    const Tall points = project_features(columns, sample.size(), sampled_node, directions, stop);
    for_each_row(by_column.first, stop, [&](NodeId column) {
      combine_rows(by_column.of(column), points, directions[column]);
    });
    make_orthonormal(walk, directions);
  }
  return directions;
}

}  // namespace

std::vector<double> mean_products(const GraphWalk& walk, const Tall& points) {
  std::vector<double> products = sum_over_strips(
      even_tasks(points.rows()), point_width * point_width, walk.context().stop,
      [&](NodeId first, NodeId last, float* sums) {
        walk.kernels(point_width)
            .add_gram(points[first], points[first], last - first, point_width, sums);
      });
  for (double& product : products) product /= static_cast<double>(points.rows());
  return products;
}

double trace_of(const std::vector<double>& square) {
  double trace = 0;
  for (std::size_t at = 0; at < square.size(); at += point_width + 1) trace += square[at];
  return trace;
}

double directions_of(const std::vector<double>& covariance) {
  const double trace = trace_of(covariance);
  const double squares =
      std::inner_product(covariance.begin(), covariance.end(), covariance.begin(), 0.0);
  return squares > 0 ? trace * trace / squares : 1;
}

void normalize_points(const GraphWalk& walk, Tall& points) {
  const std::stop_token& stop = walk.context().stop;
  subtract_mean(points, stop);
  const std::vector<double> covariance = mean_products(walk, points);
  // In two or three directions, the points would be left on a ring.
  const float soft = softness(trace_of(covariance), std::pow(directions_of(covariance), 3) / 16);
  for_each_index(points.rows(), 4096, stop, [&](std::size_t row) {
    const float factor = 1 / std::sqrt(dot_product(points[row], points[row], point_width) + soft);
    for (float& value : std::span(points[row], point_width)) value *= factor;
  });
  subtract_mean(points, stop);
}

std::optional<Tall> embed(const GraphWalk& walk, const Features& features, std::uint64_t seed,
                          std::vector<std::string>& warnings) {
  if (features.node_count() == 0) return std::nullopt;
  Context& context = walk.context();
  context.report(Phase::features);
  const FeatureRows rows(features);
  const double sampled = std::min(
      static_cast<double>(rows.entry_count()),
      tuning::sampled_feature_entries + static_cast<double>(rows.entry_count()) *
                                            tuning::sampled_feature_rows / rows.node_count());
  context.require_memory(
      4.0 * point_width *
              (3.0 * rows.node_count() + std::min<double>(rows.column_count(), sampled)) +
          72.0 * rows.column_count() + 20 * sampled,
      "give fewer features, or raise the memory limit");
  const Array<NodeId> sample = sample_of_rows(rows, seed, context.stop);
  const PreparedColumns columns(rows, sample, context.stop);
  columns.add_warnings(warnings, context.stop);
  if (columns.count() == 0) return std::nullopt;
  const auto same_node = [](std::size_t node) { return static_cast<NodeId>(node); };
  Tall points = project_features(columns, rows.node_count(), same_node,
                                 main_directions(walk, columns, sample, seed), context.stop);
  normalize_points(walk, points);
  return points;
}

}  // namespace pottsbp
