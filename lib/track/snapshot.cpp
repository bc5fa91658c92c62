#include "track/snapshot.hpp"

#include <utility>

#include "detect/figures.hpp"
#include "kernel/dispatch.hpp"
#include "score/levels.hpp"
#include "score/pairs.hpp"
#include "track/weighing.hpp"

namespace pottsbp::track {
namespace {

// For each level, the place of each leaf's community.
std::vector<Labels> places_by_level(const Stored& stored) {
  std::vector<Labels> places(stored.levels.size());
  places.back() = separate_labels(stored.levels.back().communities.size());
  for (std::size_t depth = places.size() - 1; depth > 0; --depth) {
    for (const CommunityId place : places[depth])
      places[depth - 1].push_back(stored.levels[depth].communities[place].parent);
  }
  return places;
}

}  // namespace

Result result_of(Workers& workers, Stored stored) {
  const Adjacency graph = Adjacency::of(stored.graph);
  const std::stop_token& stop = stored.options.stop;
  const std::vector<Labels> places = places_by_level(stored);
  const std::vector<LevelScore> scores = score_levels(graph, stored.leaves, places);
  Result result;
  Hierarchy& hierarchy = result.hierarchy;
  for (std::size_t depth = 0; depth < places.size(); ++depth) {
    const std::vector<StoredCommunity>& communities = stored.levels[depth].communities;
    Hierarchy::Level& level = hierarchy.levels.emplace_back();
    for (const CommunityId place : places[depth])
      level.communities.push_back(communities[place].number);
    level.community_count = static_cast<std::uint32_t>(communities.size());
    level.modularity = scores[depth].modularity;
  }
  const std::size_t shown = stored.level - 1;
  const Labels labels = relabeled(stored.leaves, places[shown], stop);
  hierarchy.level = stored.level;
  hierarchy.finest_groups = std::move(stored.leaves);
  result.labels = hierarchy.labels(stored.level);
  result.marginals = std::move(stored.marginals);
  for (NodeId node = 0; node < labels.size(); ++node)
    result.confidence.push_back(result.marginals.probabilities[result.marginals.offsets[node]]);
  result.community_count = hierarchy.levels[shown].community_count;
  result.disconnected_communities = count_disconnected(graph, labels, result.community_count, stop);
  result.modularity = scores[shown].modularity;

  const Figures figures = Weighing(workers, stored.graph, stored.options).figures_of(labels);
  const bool has_groups = result.community_count > 1 && stored.graph.edge_count() > 0;
  result.evidence = has_groups ? figures.evidence + stored.fitted.soft_evidence : 0;
  const bool structure = result.evidence > 0 || (has_groups && stored.fitted.capped_structure);
  result.status = structure ? Status::converged : Status::no_structure;
  result.start = Start::warm;
  result.model = figures.model;
  result.j = figures.j * stored.fitted.sharpness;
  result.j_prime = figures.j_prime * stored.fitted.sharpness;
  result.free_energy = figures.free_energy;
  PairCounts counts{.edges_inside = scores[shown].edges_inside,
                    .pairs = static_cast<double>(pairs_among(labels.size())),
                    .edges = static_cast<double>(stored.graph.edge_count())};
  for (const NodeId size : count_by_key<NodeId>(labels.size(), result.community_count, stop,
                                                [&](std::size_t node) { return labels[node]; }))
    counts.pairs_inside += static_cast<double>(pairs_among(size));
  write_likelihood(stored.options, counts, result);
  result.statistics.threads = workers.thread_count();
  result.statistics.simd = kernel::choose_simd(Simd::automatic);
  return result;
}

}  // namespace pottsbp::track
