#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "features/feature_rows.hpp"

namespace pottsbp {
namespace {

void require_of_features(bool holds, const std::string& cause) {
  if (!holds) throw InputError("the features " + cause);
}

NodeId checked_shape(std::uint64_t rows, std::uint32_t columns, std::size_t names) {
  require_of_features(rows <= std::numeric_limits<std::int32_t>::max(), "have too many rows");
  require_of_features(
      names == 0 || names == columns,
      "have " + std::to_string(columns) + " columns, but " + std::to_string(names) + " names");
  return static_cast<NodeId>(rows);
}

Features with_finite_values(Features features) {
  const FeatureRows rows(features);
  for_each_index(rows.node_count(), 1024, {}, [&](std::size_t node) {
    rows.for_each_value(static_cast<NodeId>(node), [&](std::uint32_t column, float value) {
      if (!std::isinf(value)) return;
      throw InputError("the features have an infinite value, or one beyond 3e38, in row " +
                       std::to_string(node) + ", " + rows.describe(column));
    });
  });
  return features;
}

void check_feature_indices(std::uint32_t columns, std::span<const std::uint64_t> offsets,
                           std::span<const std::uint32_t> indices) {
  run_blocks(offsets.size() - 1, 1024, {}, [&](std::size_t begin, std::size_t end) {
    std::vector<std::uint32_t> row;
    for (std::size_t node = begin; node < end; ++node) {
      row.assign(indices.data() + offsets[node], indices.data() + offsets[node + 1]);
      std::ranges::sort(row);
      const auto twice = std::ranges::adjacent_find(row);
      if (twice == row.end() && (row.empty() || row.back() < columns)) continue;
      throw InputError("row " + std::to_string(node) + " of the features has column " +
                       (twice != row.end() ? std::to_string(*twice) + " twice"
                                           : std::to_string(row.back()) + ", but there are only " +
                                                 std::to_string(columns)));
    }
  });
}

}  // namespace

Features::Features() = default;

Features::Features(std::shared_ptr<const Storage> storage) : storage_(std::move(storage)) {}

Features Features::from_dense(std::uint32_t columns, std::span<const float> values,
                              std::vector<std::string> names) {
  require_of_features(columns > 0, "have no columns");
  require_of_features(values.size() % columns == 0, "have " + std::to_string(values.size()) +
                                                        " values, which are no rows of " +
                                                        std::to_string(columns));
  const NodeId nodes = checked_shape(values.size() / columns, columns, names.size());
  return with_finite_values(Features(std::make_shared<const Storage>(
      Storage{nodes, columns, Array<float>(values), {}, {}, std::move(names)})));
}

Features Features::from_csr(std::uint32_t columns, std::span<const std::uint64_t> offsets,
                            std::span<const std::uint32_t> indices, std::span<const float> values,
                            std::vector<std::string> names) {
  require_of_features(columns > 0, "have no columns");
  require_of_features(indices.size() == values.size(), "need as many indices as values");
  require_of_features(!offsets.empty() && offsets.front() == 0 && offsets.back() == values.size() &&
                          std::ranges::is_sorted(offsets),
                      "need offsets that rise from 0 to the number of values");
  const NodeId nodes = checked_shape(offsets.size() - 1, columns, names.size());
  check_feature_indices(columns, offsets, indices);
  return with_finite_values(Features(std::make_shared<const Storage>(
      Storage{nodes, columns, Array<float>(values), Array<std::uint64_t>(offsets),
              Array<std::uint32_t>(indices), std::move(names)})));
}

NodeId Features::node_count() const noexcept { return storage_ ? storage_->nodes : 0; }

std::uint32_t Features::column_count() const noexcept { return storage_ ? storage_->columns : 0; }

}  // namespace pottsbp
