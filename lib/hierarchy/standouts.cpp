#include "hierarchy/standouts.hpp"

#include <cmath>
#include <utility>

#include "core/tuning.hpp"
#include "machine/parallel.hpp"
#include "model/block_model.hpp"

namespace pottsbp {

void Standouts::add_rung(const Level& level, const Labels& labels) {
  const Network& network = *level.network;
  Array<Choice> choices(level.node_count());
  const auto stands_out = [&](std::size_t below) {
    return rungs_.back().choices[below].evidence > 0;
  };
  for (const NodeId below :
       indices_where<NodeId>(rungs_.empty() ? 0 : labels.size(), {}, stands_out)) {
    choices[labels[below]].evidence += rungs_.back().choices[below].evidence;
    choices[labels[below]].mass_share += rungs_.back().choices[below].mass_share;
  }

  for_each_index(choices.size(), tuning::groups_per_task / 2, {}, [&](std::size_t group) {
    const GroupSums& sums = level.summary[group];
    if (sums.edges <= sums.size || 2 * sums.size > network.linked_nodes) return;
    const double evidence = evidence_against_rest(network, sums);
    if (evidence > choices[group].evidence)
      choices[group] = {static_cast<float>(evidence), static_cast<float>(sums.mass / network.mass),
                        true};
  });
  rungs_.push_back({rungs_.empty() ? Labels() : labels, std::move(choices)});
}

double Standouts::evidence() const {
  double sum = 0;
  for (const Choice& choice : rungs_.back().choices) sum += choice.evidence;
  return sum;
}

double Standouts::rest_share() const {
  double share = 1;
  for (const Choice& choice : rungs_.back().choices) share -= choice.mass_share;
  return share;
}

Labels Standouts::labels() const {
  const CommunityId rest = 0;
  CommunityId next = 1;
  Labels labels(rungs_.back().choices.size(), rest);
  for (auto rung = rungs_.rbegin();; ++rung) {
    for (std::size_t group = 0; group < labels.size(); ++group) {
      if (labels[group] == rest && rung->choices[group].whole) labels[group] = next++;
    }
    if (rung->labels.empty()) return labels;
    Labels below = rung->labels;
    relabel(below, labels, {});
    labels = std::move(below);
  }
}

}  // namespace pottsbp
