#include "features/columns.hpp"

#include <algorithm>
#include <atomic>
#include <cmath>

#include "core/side_tuning.hpp"
#include "graph/rows.hpp"

namespace pottsbp {
namespace {

float compressed(float value, float per_unit) {
  return std::copysign(std::log(1 + std::min(std::abs(value) * per_unit, 1e30F)), value);
}

struct ColumnFacts {
  ColumnFacts() = default;
  // Of `rows` values, which are 0 but for those given.
  ColumnFacts(std::span<const float> values, std::size_t rows)
      : present(static_cast<double>(rows)) {
    double magnitude = 0;
    for (const float value : values) {
      if (std::isnan(value)) {
        present -= 1;
        continue;
      }
      varies |= filled > 0 && value != one_value;
      one_value = value;
      negative |= value < 0;
      magnitude += std::abs(value);
      filled += 1;
    }
    if (filled == 0) return;
    varies |= filled < present;
    // Signed values are seldom skewed, so only outliers are drawn in.
    per_unit = static_cast<float>(std::min(filled / magnitude / (negative ? 4 : 1), 1e30));
    for (const float value : values) mean += std::isnan(value) ? 0 : compressed(value, per_unit);
    mean /= present;
    variance = (present - filled) * mean * mean;
    for (const float value : values)
      variance += std::isnan(value) ? 0 : std::pow(compressed(value, per_unit) - mean, 2);
    variance /= present;
  }

  [[nodiscard]] bool useful() const { return varies && variance > 0; }
  [[nodiscard]] bool like_counts() const {
    return useful() && !negative && filled <= (1 - tuning::zeros_of_counts) * present;
  }

  double present = 0;
  double filled = 0;
  double mean = 0;  // Both of the compressed values.
  double variance = 0;
  float per_unit = 0;
  float one_value = 0;
  bool negative = false;
  bool varies = false;
};

Array<ColumnFacts> facts_of_columns(const FeatureRows& rows, std::span<const NodeId> sample,
                                    const std::stop_token& stop) {
  const std::size_t size = std::max<std::size_t>(sample.size() / 64, 256);
  const auto columns = list_by_key<float>(
      block_count(sample.size(), size), rows.entry_count() / rows.node_count() * sample.size(),
      rows.column_count(), stop, [&](std::size_t block, const auto& add) {
        for (std::size_t at = block * size; at < std::min((block + 1) * size, sample.size()); ++at)
          rows.for_each_value(sample[at], add);
      });
  Array<ColumnFacts> facts(rows.column_count());
  for_each_row(columns.first, stop, [&](NodeId column) {
    facts[column] = {columns.of(column), sample.size()};
  });
  return facts;
}

}  // namespace

PreparedColumns::PreparedColumns(const FeatureRows& rows, std::span<const NodeId> sample,
                                 const std::stop_token& stop)
    : rows_(rows), place_of_(rows.column_count(), no_group), sampled_value_(rows.column_count()) {
  const Array<ColumnFacts> facts = facts_of_columns(rows, sample, stop);
  // Among words, one that nearly all nodes have is a word too.
  const bool mostly_counts = 10 * std::ranges::count_if(facts, &ColumnFacts::like_counts) >
                             9 * std::ranges::count_if(facts, &ColumnFacts::useful);
  double count_columns = 0;
  double mean_square = 0;
  for (std::uint32_t index = 0; index < facts.size(); ++index) {
    const ColumnFacts& column = facts[index];
    sampled_value_[index] = column.one_value;
    if (!column.useful()) continue;
    const bool counts = column.like_counts() || (mostly_counts && !column.negative);
    // Zeros must stay zeros, so a column that has any is centred later, with all the others.
    const double shift = !counts && column.filled == column.present ? column.mean : 0;
    const double factor =
        counts ? std::log1p(column.present / column.filled) : 1 / std::sqrt(column.variance);
    place_of_[index] = count();
    scales_.push_back({column.per_unit, static_cast<float>(shift), static_cast<float>(factor),
                       static_cast<float>((column.mean - shift) * factor), counts});
    if (!counts) continue;
    count_columns += 1;
    mean_square += factor * factor * (column.variance + column.mean * column.mean);
  }
  // A category weighs about as much as two measurements, and a thousand words as 32.
  counts_length_ = static_cast<float>(std::pow(count_columns, 0.25));
  counts_softness_ = softness(mean_square, std::max(count_columns, 1.0));
}

void PreparedColumns::prepare(NodeId node, std::vector<SparseValue>& values) const {
  values.clear();
  float squares = 0;
  rows_.for_each_value(node, [&](std::uint32_t column, float given) {
    const std::uint32_t place = place_of_[column];
    if (place == no_group) return;
    const Scale& scale = scales_[place];
    const float value = std::isnan(given)
                            ? scale.if_missing
                            : (compressed(given, scale.per_unit) - scale.shift) * scale.factor;
    squares += scale.counts ? value * value : 0;
    values.push_back({place, value});
  });
  if (squares == 0) return;
  const float factor = counts_length_ / std::sqrt(squares + counts_softness_);
  for (auto& [place, value] : values) value *= scales_[place].counts ? factor : 1;
}

void PreparedColumns::add_warnings(std::vector<std::string>& warnings,
                                   const std::stop_token& stop) const {
  // A column may vary outside the sample.
  Array<std::uint8_t> varies(place_of_.size());
  std::atomic<std::uint64_t> missing = 0;
  run_blocks(rows_.node_count(), 1024, stop, [&](std::size_t begin, std::size_t end) {
    std::uint64_t gaps = 0;
    for (auto node = static_cast<NodeId>(begin); node < end; ++node) {
      rows_.for_each_value(node, [&](std::uint32_t column, float value) {
        gaps += std::isnan(value) ? 1 : 0;
        if (place_of_[column] == no_group && !std::isnan(value) && value != sampled_value_[column])
          raise_atomically<std::uint8_t>(varies[column], 1);
      });
    }
    missing += gaps;
  });
  const auto constant = indices_where<std::uint32_t>(varies.size(), stop, [&](std::size_t column) {
    return place_of_[column] == no_group && varies[column] == 0;
  });
  if (!constant.empty()) {
    warnings.push_back("Constant features are ignored: " + std::to_string(constant.size()) +
                       " of " + std::to_string(varies.size()) + ", such as " +
                       rows_.describe(constant[0]) + ".");
  }
  if (missing > 0) {
    warnings.push_back("The features have missing values, " + std::to_string(missing) +
                       " in all. Each counts as the mean of its column.");
  }
}

}  // namespace pottsbp
