#include "search/challenge.hpp"

#include <optional>
#include <utility>

#include "hierarchy/partition.hpp"
#include "model/degrees.hpp"

namespace pottsbp {
namespace {

std::optional<Network> without_degree_correction(const Instance& instance, const Solution& found) {
  const Network& corrected = instance.network;
  if (!degrees_follow_groups(corrected, found.summary)) return std::nullopt;
  Network plain(instance.context, corrected.adjacency,
                {Model::uniform, Freedom::one_j, Weighting::capped});
  plain.handicap = evidence_in_degrees(plain);
  return plain;
}

// The two networks have different weights, so the found labels are the bridge between their
// scores. They are worth the same on both, less what balancing explains within their groups.
std::optional<Network> without_balancing(const Instance& instance, const Solution& found) {
  const Network& balanced = instance.network;
  if (!balanced.dense()) return std::nullopt;
  Network plain(instance.context, balanced.adjacency, {.weighting = Weighting::saturated});
  const Labels labels = most_probable_labels(instance, found.rows);
  const MeanWeightEvidence means = evidence_in_mean_weights(plain, labels, found.rows.groups());
  if (means.between_groups <
      tuning::real_gain(found.evidence) + tuning::least_explained * means.within_groups) {
    return std::nullopt;
  }
  const std::stop_token& stop = instance.context.stop;
  const Partition partition = make_partition(Level::of(plain, {}), labels, stop);
  plain.handicap = evidence_of(partition.groups) - found.evidence + means.within_groups;
  return plain;
}

// Balancing leaves each node few heavy edges, so these form small trees that pass for groups.
// If the groups are such trees, and are nothing without balancing, this is the network of the
// edges alone.
std::optional<Network> without_made_up_groups(const Instance& instance, const Solution& found) {
  const Network& balanced = instance.network;
  if (!balanced.weighted() ||
      total_of(found.summary).edges >
          std::min(tuning::tree_like_groups * balanced.linked_nodes, balanced.edges / 2)) {
    return std::nullopt;
  }
  Network plain(instance.context, balanced.adjacency, {.weighting = Weighting::saturated});
  const Labels labels = most_probable_labels(instance, found.rows);
  const auto evidence_on = [&](const Network& network) {
    return evidence_of(
        make_partition(Level::of(network, {}), labels, instance.context.stop).groups);
  };
  if (evidence_on(plain) > std::min(evidence_on(balanced), 0.0)) return std::nullopt;
  Adjacency bare = balanced.adjacency;
  bare.weights = {};
  Network unweighted(instance.context, bare, {});
  unweighted.adjacency = balanced.adjacency;
  return unweighted;
}

}  // namespace

Finding challenge_with_plain_model(Context& context, const Request& request, Network& network,
                                   Finding best) {
  const Solution& found = best.solution;
  if (request.model != Model::automatic || !request.learns_couplings() ||
      !network.sharing().has_positions() || !best.structure()) {
    return best;
  }
  const Instance corrected{context, request, network};
  if (std::optional<Network> plain = without_made_up_groups(corrected, found)) {
    network = std::move(*plain);
    context.notes.add(note::WeightsLeftOut{});
    return search({context, request, network});
  }
  const bool weighted = network.weighted();
  std::optional<Network> plain =
      weighted ? without_balancing(corrected, found) : without_degree_correction(corrected, found);
  if (!plain || falls_apart(corrected, found)) return best;
  Finding finding = search({context, request, *plain}, {}, found.evidence);
  const double margin = weighted ? tuning::real_gain(found.evidence) : 0;
  if (!finding.structure() || !better_solution(finding.solution, found, margin)) return best;
  context.notes.add(weighted ? Note(note::WeightsNotBalanced{}) : note::DegreesNotCorrected{});
  network = std::move(*plain);
  return finding;
}

}  // namespace pottsbp
