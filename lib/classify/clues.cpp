#include "classify/clues.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "classify/diffusion.hpp"
#include "core/side_tuning.hpp"
#include "features/embedding.hpp"
#include "walk/small_system.hpp"

namespace pottsbp {
namespace {

// Fitted to real graphs with 5 known nodes a class. With more, the held-out nodes decide.
// Only direct neighbours may count against their class. Where each community has one known node,
// the held-out ones are all nearest to other classes, which says nothing of the unknown ones.
constexpr std::array<WeightPrior, 5> edge_priors{
    {{3, 1, 0.2}, {0.7, 0.7, 0}, {0, 0.3}, {0, 0.3, 0}, {0.3, 0.5}}};
constexpr std::array<WeightPrior, 2> view_priors{{{0.5, 0.7}, {1, 0.7}}};
constexpr double edges_beside_features = 0.4;

// Ridge regression of the known labels on the points, scaled to scores of about length 1.
Tall fit_to_known(const GraphWalk& walk, const Tall& points, std::span<const Source> sources,
                  std::uint32_t classes) {
  Tall known(sources.size(), point_width);
  std::vector<double> mean(point_width);
  std::vector<double> products(point_width * classes);
  for (std::size_t at = 0; at < sources.size(); ++at) {
    std::copy_n(points[sources[at].node], point_width, known[at]);
    for (std::size_t column = 0; column < point_width; ++column)
      mean[column] += known[at][column] / static_cast<double>(sources.size());
  }
  for (std::size_t at = 0; at < sources.size(); ++at) {
    const Source& source = sources[at];
    // What all classes share has no effect.
    const double excess = source.probability - (1 - source.probability) / (classes - 1.0);
    for (std::size_t column = 0; column < point_width; ++column)
      products[column * classes + source.label] +=
          excess * (known[at][column] -= static_cast<float>(mean[column]));
  }
  std::vector<double> gram = mean_products(walk, known);
  for (std::size_t at = 0; at < gram.size(); ++at)
    gram[at] =
        gram[at] * static_cast<double>(sources.size()) + (at % (point_width + 1) == 0 ? 1 : 0);
  const std::vector<double> weights = solve_symmetric(point_width, gram, products);

  const std::vector<double> covariance = mean_products(walk, points);
  double squares = 1e-30;
  for (std::size_t at = 0; at < covariance.size(); ++at) {
    for (std::uint32_t label = 0; label < classes; ++label)
      squares += covariance[at] * weights[at / point_width * classes + label] *
                 weights[at % point_width * classes + label];
  }
  Tall fit = Tall::zeros(point_width + 1, classes);
  for (std::size_t at = 0; at < weights.size(); ++at) {
    const double weight = weights[at] / std::sqrt(squares);
    fit[at / classes][at % classes] = static_cast<float>(weight);
    fit[point_width][at % classes] -= static_cast<float>(weight * mean[at / classes]);
  }
  return fit;
}

}  // namespace

void apply_own_label(const Source& source, std::uint32_t classes, float* beliefs) {
  float sum = 0;
  for (std::uint32_t label = 0; label < classes; ++label)
    sum += beliefs[label] = (beliefs[label] + 1e-20F) * source.share(label, classes);
  for (float& belief : std::span(beliefs, classes)) belief /= sum;
}

std::vector<WeightPrior> Clues::priors(const Setting& setting) {
  std::vector<WeightPrior> all(edge_priors.begin(), edge_priors.end());
  if (!setting.views.empty()) {
    all[0].mean *= edges_beside_features;
    all[1].mean *= edges_beside_features;
  }
  all.insert(all.end(), view_priors.begin(), view_priors.begin() + std::ssize(setting.views));
  return all;
}

Clues::Clues(const Setting& setting, std::span<const Source> sources)
    : setting_(setting),
      walk_(setting.walk),
      classes_(setting.known.class_count()),
      known_share_(static_cast<float>(sources.size()) / static_cast<float>(walk_.node_count())),
      field_(diffuse(walk_, setting.components, sources, classes_)) {
  vote(sources);
  Tall known = Tall::zeros(walk_.node_count(), classes_);
  std::vector<double> counts(width(), 0.5);
  for (const Source& source : sources) {
    for (std::uint32_t label = 0; label < classes_; ++label)
      counts[label] += known[source.node][label] = source.share(label, classes_);
  }
  for (const double count : counts)
    shares_.push_back(
        static_cast<float>(count / (static_cast<double>(sources.size()) + 0.5 * classes_)));
  known_neighbors_ = Tall(walk_.node_count(), classes_);
  walk_.step(known, 0, [&](NodeId node, const float* around, float* /*sums*/) {
    const float factor = walk_.per_strength(node);
    std::transform(around, around + width(), known_neighbors_[node],
                   [factor](float sum) { return factor * sum; });
  });
  for (const FeatureView& view : setting.views)
    fits_.push_back(fit_to_known(walk_, view.points, sources, classes_));
}

// Mean-field steps of a Potts model whose field is the diffusion.
void Clues::vote(std::span<const Source> sources) {
  const std::size_t lanes = width();
  Labels source_of(walk_.node_count(), no_group);
  for (std::uint32_t at = 0; at < sources.size(); ++at) source_of[sources[at].node] = at;
  beliefs_ = Tall(walk_.node_count(), classes_);
  mean_beliefs_.assign(lanes, 0);
  Tall next(walk_.node_count(), classes_);
  for (int step = 0; step <= tuning::vote_steps; ++step) {
    const auto masses = walk_.over_strips(lanes, [&](NodeId first, NodeId last, float* sums) {
      Tall rows = Tall::zeros(strip_rows, lanes);
      if (step > 0) walk_.sum_neighbors(beliefs_, first, last, rows[0]);
      for (NodeId node = first; node < last; ++node) {
        const float factor = walk_.per_strength(node);
        const float* const field = field_[node];
        float* const __restrict row = rows[node - first];
        for (std::size_t at = 0; at < lanes; ++at)
          row[at] = tuning::diffusion_field * field[at] +
                    tuning::vote_coupling * (factor * row[at] - mean_beliefs_[at]);
      }
      softmax_rows(walk_, rows[0], last - first, lanes, classes_);
      for (NodeId node = first; node < last; ++node) {
        if (source_of[node] != no_group)
          apply_own_label(sources[source_of[node]], classes_, rows[node - first]);
        add_scaled(sums, walk_.strength(node), rows[node - first], lanes);
      }
      std::copy(rows[0], rows[last - first], next[first]);
    });
    std::swap(beliefs_, next);
    for (std::size_t at = 0; at < lanes; ++at)
      mean_beliefs_[at] = static_cast<float>(masses[at] / std::max(walk_.total_strength(), 1e-30));
  }
}

Tall Clues::scores(NodeId first, NodeId last) const {
  const std::size_t lanes = width();
  const std::size_t count = last - first;
  // The logarithms run on past their rows, into those that are written later.
  Tall all = Tall::zeros((edge_priors.size() + fits_.size()) * count + 4, lanes);
  walk_.sum_neighbors(beliefs_, first, last, all[0]);
  walk_.sum_neighbors(known_neighbors_, first, last, all[3 * count]);
  // A class that is not near counts as if a fraction of a known node were.
  const float two_step_floor = 0.3F * known_share_;
  const float one_step_floor = two_step_floor + 0.02F;
  for (NodeId node = first; node < last; ++node) {
    const std::size_t row = node - first;
    const float factor = walk_.per_strength(node);
    const bool reached = dot_product(field_[node], field_[node], lanes) > 0;
    std::copy_n(field_[node], lanes, all[count + row]);
    for (std::size_t at = 0; at < lanes; ++at) {
      all[row][at] = reached ? factor * all[row][at] - mean_beliefs_[at] : 0;
      all[2 * count + row][at] = known_neighbors_[node][at] / shares_[at] + one_step_floor;
      all[3 * count + row][at] = factor * all[3 * count + row][at] / shares_[at] + two_step_floor;
      all[4 * count + row][at] = shares_[at];
    }
  }
  walk_.point_kernels().logarithms(all[2 * count], 3 * count * lanes);
  for (std::size_t view = 0; view < fits_.size(); ++view) {
    for (NodeId node = first; node < last; ++node) {
      apply_linear(fits_[view], setting_.views[view].points[node],
                   all[(edge_priors.size() + view) * count + (node - first)]);
    }
  }
  return all;
}

}  // namespace pottsbp
