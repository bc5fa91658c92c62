#include "model/weights.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <limits>
#include <numeric>

#include "core/constants.hpp"
#include "core/tuning.hpp"
#include "machine/parallel.hpp"
#include "model/balance.hpp"

namespace pottsbp {
namespace {

// The count, the sum and the sum of squares of the values in each bin, side by side.
using Bins = std::vector<double>;
constexpr std::size_t per_bin = 3;

std::size_t weight_block_size(std::size_t count) {
  return std::max(default_block_size, count / 256);
}

// Calls visit(index, add) for each index, where add(bin, value) records a value.
template <typename Visit>
Bins fill_bins(std::size_t count, std::size_t bins, const Context& context, const Visit& visit) {
  const std::size_t block_size = weight_block_size(count);
  std::vector<Bins> parts(block_count(count, block_size));
  run_blocks(count, block_size, context.stop, [&](std::size_t begin, std::size_t end) {
    Bins& part = parts[begin / block_size];
    part.resize(per_bin * bins);
    for (std::size_t index = begin; index < end; ++index) {
      visit(index, [&](std::size_t bin, double value) {
        part[per_bin * bin] += 1;
        part[per_bin * bin + 1] += value;
        part[per_bin * bin + 2] += value * value;
      });
    }
  });
  Bins total(per_bin * bins);
  for (const Bins& part : parts) {
    for (std::size_t index = 0; index < total.size(); ++index) total[index] += part[index];
  }
  context.peers.sum(total);
  return total;
}

// The largest weight, and the negative of the smallest.
template <typename Weight>
std::array<double, 2> weight_extremes(const Context& context, std::span<const Weight> weights) {
  const double none = std::numeric_limits<double>::lowest();
  const std::size_t block_size = weight_block_size(weights.size());
  std::vector<std::array<double, 2>> parts(block_count(weights.size(), block_size));
  run_blocks(weights.size(), block_size, context.stop, [&](std::size_t begin, std::size_t end) {
    Weight low = weights[begin];
    Weight high = low;
    for (const Weight weight : weights.subspan(begin, end - begin)) {
      low = std::min(low, weight);
      high = std::max(high, weight);
    }
    parts[begin / block_size] = {high, -low};
  });
  std::array<double, 2> extremes{none, none};
  for (const auto& part : parts) {
    extremes = {std::max(extremes[0], part[0]), std::max(extremes[1], part[1])};
  }
  context.peers.maximize(extremes);
  return extremes;
}

// The mean of magnitudes in (0, 1], once each is cut down to `cap` times that mean.
double capped_mean(const Bins& octaves, double cap) {
  std::size_t first = 0;
  while (first < octaves.size() && octaves[first] == 0) first += per_bin;
  const auto mean_below = [&](double ceiling) {
    double count = 0;
    double sum = 0;
    for (std::size_t bin = first; bin < octaves.size(); bin += per_bin) {
      count += octaves[bin];
      sum += std::min(octaves[bin + 1], octaves[bin] * ceiling);
    }
    return sum / count;
  };
  double low = std::numeric_limits<double>::min_exponent;
  double high = 0;
  for (int step = 0; step < 64; ++step) {
    const double middle = (low + high) / 2;
    (mean_below(std::min(1.0, cap * std::exp2(middle))) > std::exp2(middle) ? low : high) = middle;
  }
  return std::exp2(high);
}

// Weights in units of their mean, in which none counts for more than `cap` means.
Buffer<float> in_mean_units(const Context& context, std::span<const double> weights, double top,
                            double cap) {
  const auto bin_by_octave = [&](std::size_t entry, const auto& add) {
    const double magnitude = std::abs(weights[entry]) / top;
    if (magnitude > 0) add(std::bit_cast<std::uint64_t>(magnitude) >> 52, magnitude);
  };
  const double mean =
      top > 0 ? capped_mean(fill_bins(weights.size(), 1024, context, bin_by_octave), cap) : 1;
  constexpr double far_within_float = 1e18;
  Buffer<float> values(weights.size() + weight_padding);
  std::fill(values.end() - weight_padding, values.end(), 0.F);
  for_each_index(weights.size(), context.stop, [&](std::size_t entry) {
    const double weight = weights[entry] == 0 ? 0 : weights[entry] / top / mean;
    values[entry] = static_cast<float>(std::clamp(weight, -far_within_float, far_within_float));
  });
  return values;
}

// Classes are by distance from the mean weight, 8 to an octave from 2^-12 up, so that they resolve
// small differences on a large baseline too.
constexpr std::int64_t classes_per_side = std::int64_t{8} * 48;

std::size_t class_of(float deviation) {
  const std::int64_t step = std::bit_cast<std::uint32_t>(std::abs(deviation)) >> 20;
  const std::int64_t size =
      std::clamp<std::int64_t>(step - (127 - 12) * 8, 0, classes_per_side - 1);
  return static_cast<std::size_t>(classes_per_side + (deviation < 0 ? -1 - size : size));
}

// The sum of term(value) over all processes' values.
template <typename Term>
double sum_over_edges(const Context& context, std::span<const float> values, const Term& term) {
  const std::size_t block_size = weight_block_size(values.size());
  std::vector<double> parts(block_count(values.size(), block_size));
  run_blocks(values.size(), block_size, context.stop, [&](std::size_t begin, std::size_t end) {
    const float* const data = values.data();
    parts[begin / block_size] = static_cast<double>(
        std::transform_reduce(data + begin, data + end, decltype(term(0.F)){}, std::plus(), term));
  });
  double sum = std::accumulate(parts.begin(), parts.end(), 0.0);
  context.peers.sum({&sum, 1});
  return sum;
}

double count_beyond(const Context& context, std::span<const float> values, double size) {
  const auto limit = static_cast<float>(std::min<double>(size, std::numeric_limits<float>::max()));
  return sum_over_edges(context, values,
                        [=](float value) -> std::int64_t { return std::abs(value) > limit; }) /
         2;
}

void clamp_weights(const Context& context, std::span<float> values, double low, double high) {
  for_each_index(values.size(), context.stop, [&](std::size_t entry) {
    const float value = values[entry];
    const float clamped =
        std::min(std::max(value, static_cast<float>(low)), static_cast<float>(high));
    values[entry] = value != 0 ? clamped : 0;
  });
}

// Caps the values at each end where at most `edges` lie beyond.
void trim(const Context& context, std::span<float> values, const std::vector<WeightClass>& classes,
          double edges) {
  const auto limit = [&](auto next, auto end) {
    for (double beyond = next->edges; beyond <= edges && std::next(next) != end;)
      beyond += (++next)->edges;
    return next->weight;
  };
  if (classes.empty()) return;
  clamp_weights(context, values, limit(classes.begin(), classes.end()),
                limit(classes.rbegin(), classes.rend()));
}

// Each bin gives two classes, one standard deviation to either side of its mean, so sums over the
// classes are right to the third order.
void classify(const Context& context, std::span<const float> values, ScaledWeights& scaled) {
  const double entries = 2 * count_beyond(context, values, 0);
  const double mean = sum_over_edges(context, values, [](float value) -> double { return value; }) /
                      std::max(entries, 1.0);
  const Bins bins = fill_bins(values.size(), 2 * classes_per_side, context,
                              [&](std::size_t entry, const auto& add) {
                                const double deviation = values[entry] - mean;
                                if (values[entry] != 0)
                                  add(class_of(static_cast<float>(deviation)), deviation);
                              });
  scaled.classes.clear();
  scaled.variance = 0;
  for (std::size_t at = 0; at < bins.size(); at += per_bin) {
    const double count = bins[at];
    if (count == 0) continue;
    const double middle = bins[at + 1] / count;
    const double spread = std::sqrt(std::max(bins[at + 2] / count - middle * middle, 0.0));
    for (const double side : {-spread, spread}) {
      scaled.classes.push_back({mean + middle + side, count / 4});
    }
    scaled.variance += bins[at + 2] / entries;
  }
}

// The largest 2·log E[e^(t·(w - mean))] / t² over the tilts t.
double dispersion_of(const ScaledWeights& scaled) {
  const double least = tuning::least_weight_spread * tuning::least_weight_spread;
  double edges = 0;
  double mean = 0;
  for (const WeightClass& group : scaled.classes) edges += group.edges;
  for (const WeightClass& group : scaled.classes) mean += group.weight * group.edges / edges;
  double dispersion = std::max(scaled.variance, least);
  if (scaled.variance <= least) return dispersion;
  for (const double farthest : {scaled.lowest - mean, scaled.highest - mean}) {
    // The best tilt multiplies the farthest weight's chance by at most edges².
    for (double power = 0.5; power < 3 * std::log(edges + 1) && farthest != 0; power *= 1.4) {
      const double tilt = power / farthest;
      double sum = 0;
      for (const WeightClass& group : scaled.classes) {
        sum += group.edges * std::exp(std::min(tilt * (group.weight - mean), 2 * power));
      }
      dispersion = std::max(dispersion, 2 * std::log(sum / edges) / (tilt * tilt));
    }
  }
  return dispersion;
}

}  // namespace

ScaledWeights scale_weights(const Context& context, const Adjacency& graph, Weighting weighting) {
  ScaledWeights scaled;
  const std::size_t entries = graph.neighbors.size();
  const auto [highest, negated_lowest] = weight_extremes(context, graph.weights);
  if (highest < -negated_lowest || (highest == -negated_lowest && highest > 0)) {
    double edges = static_cast<double>(entries) / 2;
    context.peers.sum({&edges, 1});
    if (edges > 0) scaled.classes = {{1, edges}};
    return scaled;
  }

  const double cap =
      weighting == Weighting::as_given ? std::numeric_limits<double>::max() : tuning::weight_cap;
  scaled.largest_given = std::max(highest, negated_lowest);
  scaled.values = in_mean_units(context, graph.weights, scaled.largest_given, cap);
  const std::span<float> values(scaled.values.data(), entries);
  scaled.outliers = count_beyond(context, values, cap);
  if (weighting == Weighting::capped) clamp_weights(context, values, -cap, cap);
  if (weighting == Weighting::saturated) saturate_weights(context, graph, values);
  if (weighting == Weighting::balanced) balance_weights(context, graph, values);
  classify(context, values, scaled);
  if (weighting >= Weighting::saturated) {
    std::array<double, 2> counts{static_cast<double>(graph.node_count()),
                                 static_cast<double>(entries) / 2};
    context.peers.sum(counts);
    trim(context, values, scaled.classes, std::min(counts[0], tuning::most_trimmed * counts[1]));
    classify(context, values, scaled);
  }
  const auto extremes = weight_extremes<float>(context, values);
  scaled.highest = extremes[0];
  scaled.lowest = -extremes[1];
  scaled.dispersion = dispersion_of(scaled);
  return scaled;
}

}  // namespace pottsbp
