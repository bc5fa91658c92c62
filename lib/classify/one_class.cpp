// With one class there are no nodes of another to learn from. So the known ones are told apart
// from a sample of all nodes.

#include <algorithm>
#include <cmath>
#include <utility>

#include "classify/blend.hpp"
#include "classify/setting.hpp"
#include "core/side_tuning.hpp"
#include "features/embedding.hpp"
#include "machine/random.hpp"

namespace pottsbp {
namespace {

// Each fold is left out in the lane of its number. The lane after them has all known nodes.
class NearnessToKnown {
 public:
  explicit NearnessToKnown(const Setting& setting)
      : setting_(setting), walk_(setting.walk), nearness_(mean_log_visits()) {
    for (const FeatureView& view : setting.views) {
      Tall& means = means_.emplace_back(Tall::zeros(tuning::folds + 1, point_width));
      for (const Source& source : setting.known.sources) {
        for (std::size_t lane = 0; lane <= tuning::folds; ++lane) {
          if (lane != source.fold)
            add_scaled(means[lane], source.probability, view.points[source.node], point_width);
        }
      }
      for (std::size_t lane = 0; lane <= tuning::folds; ++lane)
        scale_to_unit(means[lane], point_width);
    }
  }

  [[nodiscard]] std::vector<WeightPrior> priors() const {
    // Chance must not turn the ranking around.
    std::vector<WeightPrior> all{{0, 3}, {1, 0.3, 0.05}};
    all.resize(all.size() + means_.size(), {1, 2});
    return all;
  }

  // Calls visit(score) for a constant, the walk and each view.
  template <typename Visit>
  void for_each_score(NodeId node, std::size_t lane, const Visit& visit) const {
    visit(1.F);
    visit(nearness_[node][lane]);
    for (std::size_t view = 0; view < means_.size(); ++view)
      visit(dot_product(setting_.views[view].points[node], means_[view][lane], point_width));
  }

 private:
  // Personalised PageRank over the node's strength, with a mean of about 1.
  [[nodiscard]] Tall visits() const {
    Tall sources = Tall::zeros(walk_.node_count(), tuning::folds + 1);
    const double scale = (1 - tuning::walk_goes_on) * walk_.total_strength() /
                         static_cast<double>(setting_.known.sources.size());
    for (const Source& source : setting_.known.sources) {
      for (std::size_t lane = 0; lane <= tuning::folds; ++lane) {
        sources[source.node][lane] = static_cast<float>(
            lane != source.fold ? scale * source.probability * walk_.per_strength(source.node) : 0);
      }
    }
    Tall rows = Tall::zeros(walk_.node_count(), sources.width());
    Tall next(walk_.node_count(), sources.width());
    bool spreading = true;
    for (int step = 0;
         step < tuning::least_walk_steps || (spreading && step < tuning::most_walk_steps); ++step) {
      spreading = walk_.step(rows, 1, [&](NodeId node, const float* around, float* sums) {
        const float factor = tuning::walk_goes_on * walk_.per_strength(node);
        for (std::size_t lane = 0; lane < rows.width(); ++lane)
          next[node][lane] = sources[node][lane] + factor * around[lane];
        sums[0] += next[node][tuning::folds] > 0 && rows[node][tuning::folds] == 0 ? 1 : 0;
      })[0] > 0;
      std::swap(rows, next);
    }
    return rows;
  }

  // One close neighbour says less than many, so the neighbours' logarithms are averaged. Far from
  // all known nodes they are compressed once more, or the distance there would outweigh all else.
  [[nodiscard]] Tall mean_log_visits() const {
    constexpr float never = 1e-37F;
    Tall logs = visits();
    for_each_index(logs.rows(), 1024, walk_.context().stop, [&](std::size_t node) {
      for (float& value : std::span(logs[node], logs.width())) value = std::log(value + never);
    });
    Tall means(logs.rows(), logs.width());
    walk_.step(logs, 0, [&](NodeId node, const float* around, float* /*sums*/) {
      for (std::size_t lane = 0; lane < logs.width(); ++lane) {
        const float mean = walk_.strength(node) > 0 ? around[lane] * walk_.per_strength(node) : 0;
        means[node][lane] = mean > 0 ? mean : -std::log(1 - mean);
      }
    });
    return means;
  }

  const Setting& setting_;
  const GraphWalk& walk_;
  Tall nearness_;
  std::vector<Tall> means_;  // Of the known nodes, for each view and lane.
};

// Each known node that can be left out, and as many others.
Examples known_and_others(const Setting& setting, const NearnessToKnown& clues,
                          std::uint64_t seed) {
  Examples examples{2};
  const auto add = [&](NodeId node, std::size_t lane, float target) {
    clues.for_each_score(node, lane, [&](float score) {
      examples.scores.insert(examples.scores.end(), {score, 0});
    });
    examples.targets.insert(examples.targets.end(), {target, 1 - target});
  };
  std::vector<std::uint8_t> is_known(setting.walk.node_count());
  for (const Source& source : setting.known.sources) is_known[source.node] = 1;
  Random random(seed, 1);
  for (const Source& source : setting.known.sources) {
    if (source.fold == Source::never_held_out || examples.count() >= 2 * tuning::enough_held_out)
      break;
    const auto other = static_cast<NodeId>(random.below(is_known.size()));
    if (is_known[other] != 0) continue;
    add(source.node, source.fold, source.probability);
    add(other, source.fold, 0);
  }
  return examples;
}

}  // namespace

ClassBeliefs rank_by_one_class(const Setting& setting, std::uint64_t seed) {
  const NearnessToKnown clues(setting);
  const Examples examples = known_and_others(setting, clues, seed);
  const std::vector<double> weights = fit_blend(examples, examples.count(), clues.priors());
  ClassBeliefs beliefs{Tall::zeros(setting.walk.node_count(), 1),
                       setting.trust(shares_of_clues(examples, weights))};
  for_each_index(beliefs.rows.rows(), 4096, setting.walk.context().stop, [&](std::size_t node) {
    double odds = 0;
    const double* weight = weights.data();
    clues.for_each_score(static_cast<NodeId>(node), tuning::folds,
                         [&](float score) { odds += *weight++ * score; });
    beliefs.rows[node][0] = static_cast<float>(1 / (1 + std::exp(-odds)));
  });
  for (const Source& source : setting.known.sources)
    beliefs.rows[source.node][0] = source.probability;
  return beliefs;
}

}  // namespace pottsbp
