#include <algorithm>
#include <vector>

#include "classify/clues.hpp"
#include "core/side_tuning.hpp"

namespace pottsbp {
namespace {

struct HeldOut {
  Examples examples;
  std::vector<Source> sources{};  // One for each example.
};

void add_examples(const Clues& clues, std::size_t clue_count, std::span<const Source> sources,
                  const std::stop_token& stop, Examples& examples) {
  const auto classes = static_cast<std::uint32_t>(examples.classes);
  const std::size_t first = examples.count();
  examples.scores.resize((first + sources.size()) * clue_count * classes);
  examples.targets.resize((first + sources.size()) * classes);
  for_each_index(sources.size(), 256, stop, [&](std::size_t at) {
    const Tall scores = clues.scores(sources[at].node, sources[at].node + 1);
    for (std::size_t clue = 0; clue < clue_count; ++clue)
      std::copy_n(scores[clue], classes,
                  &examples.scores[((first + at) * clue_count + clue) * classes]);
    for (std::uint32_t label = 0; label < classes; ++label)
      examples.targets[(first + at) * classes + label] = sources[at].share(label, classes);
  });
}

// Leaves out one fold after another. A sample of each will do, but for the unsure nodes: what the
// others say of those must not be an echo of their own label.
HeldOut hold_out(const Setting& setting, std::size_t clue_count) {
  HeldOut held{{setting.known.class_count()}};
  for (std::uint32_t fold = 0; fold < tuning::folds; ++fold) {
    const bool enough = held.sources.size() >= tuning::enough_held_out;
    std::vector<Source> left_out;
    for (const Source& source : setting.known.sources) {
      const bool wanted = !enough && left_out.size() < 2 * tuning::enough_held_out;
      if (source.fold == fold && (wanted || source.probability < 1)) left_out.push_back(source);
    }
    if (left_out.empty()) continue;
    add_examples(Clues(setting, setting.without(fold)), clue_count, left_out,
                 setting.walk.context().stop, held.examples);
    held.sources.insert(held.sources.end(), left_out.begin(), left_out.end());
  }
  return held;
}

Tall blend_all(const Setting& setting, const Clues& clues, std::span<const double> weights) {
  const GraphWalk& walk = setting.walk;
  const std::size_t width = clues.width();
  Tall beliefs(walk.node_count(), width);
  walk.over_strips(0, [&](NodeId first, NodeId last, float* /*sums*/) {
    const std::size_t count = last - first;
    const Tall scores = clues.scores(first, last);
    Tall odds = Tall::zeros(strip_rows, width);
    for (std::size_t clue = 0; clue < weights.size(); ++clue)
      add_scaled(odds[0], static_cast<float>(weights[clue]), scores[clue * count], count * width);
    softmax_rows(walk, odds[0], count, width, setting.known.class_count());
    std::copy(odds[0], odds[count], beliefs[first]);
  });
  return beliefs;
}

// Over a sample of all nodes.
Trust trust_in(const Setting& setting, const Clues& clues, std::span<const double> weights) {
  if (setting.views.empty()) return {};
  const NodeId nodes = setting.walk.node_count();
  std::vector<Source> sample;
  for (std::size_t node = 0; node < nodes; node += nodes / tuning::enough_held_out + 1)
    sample.push_back({static_cast<NodeId>(node), 0, 1, 0});
  Examples examples{setting.known.class_count()};
  add_examples(clues, weights.size(), sample, setting.walk.context().stop, examples);
  return setting.trust(shares_of_clues(examples, weights));
}

}  // namespace

ClassBeliefs weigh_classes(const Setting& setting) {
  const std::uint32_t classes = setting.known.class_count();
  const std::vector<WeightPrior> priors = Clues::priors(setting);
  const HeldOut held = hold_out(setting, priors.size());
  const std::size_t count = std::min(held.sources.size(), 2 * tuning::enough_held_out);
  const std::vector<double> weights = fit_blend(held.examples, count, priors);
  const Clues clues(setting, setting.known.sources);
  ClassBeliefs beliefs{blend_all(setting, clues, weights), trust_in(setting, clues, weights),
                       static_cast<NodeId>(count)};
  std::vector<double> chances(classes);
  for (std::size_t example = 0; example < held.sources.size(); ++example) {
    const Source& source = held.sources[example];
    held.examples.blend(example, weights, chances);
    to_probabilities(chances);
    std::ranges::copy(chances, beliefs.rows[source.node]);
    const bool right = std::ranges::max_element(chances) - chances.begin() == source.label;
    beliefs.right += example < count && right ? 1 : 0;
  }
  for (const Source& source : setting.known.sources)
    apply_own_label(source, classes, beliefs.rows[source.node]);
  return beliefs;
}

}  // namespace pottsbp
