#include "detect/guests.hpp"

#include <algorithm>
#include <utility>

namespace pottsbp {
namespace {

std::vector<Region> gather_regions(Peers& peers, const std::vector<Region>& own) {
  std::vector<Figures> figures;
  std::vector<std::size_t> lengths;
  std::vector<double> residuals;
  for (const Region& region : own) {
    figures.push_back(region.figures);
    lengths.push_back(region.residuals.size());
    residuals.insert(residuals.end(), region.residuals.begin(), region.residuals.end());
  }
  figures = peers.gather(std::move(figures)).items;
  lengths = peers.gather(std::move(lengths)).items;
  residuals = peers.gather(std::move(residuals)).items;
  std::vector<Region> all;
  const double* next = residuals.data();
  for (std::size_t region = 0; region < figures.size(); next += lengths[region++])
    all.push_back({figures[region], {next, next + lengths[region]}});
  return all;
}

// Numbers the communities and the leaves after those of the processes before. Returns an answer
// with all that does not go by node.
Answer number_jointly(Peers& peers, Answer& hosted) {
  const std::vector<std::uint64_t> first_labels = peers.first_items(hosted.bound);
  const auto first_label = static_cast<CommunityId>(first_labels[peers.rank()]);
  const auto first_leaf =
      static_cast<CommunityId>(peers.first_items(hosted.groups.size())[peers.rank()]);
  for (CommunityId& label : hosted.labels) label = label > 0 ? label + first_label : no_group;
  for (CommunityId& label : hosted.marginals.communities) label += first_label;
  for (CommunityId& leaf : hosted.leaves) leaf += first_leaf;
  for (CommunityId& group : hosted.groups) group += first_leaf;
  for (Region& region : hosted.regions) region.figures.first += first_label;
  return {.labels = {},
          .bound = static_cast<std::uint32_t>(first_labels.back()),
          .disconnected = peers.total(hosted.disconnected),
          .groups = peers.gather(hosted.groups).items,
          .regions = gather_regions(peers, hosted.regions)};
}

}  // namespace

Guests::Guests(const Adjacency& graph, const Labels& families, const std::stop_token& stop)
    : peers_(*graph.sharing.peers), hosting_(graph, families, stop), lists_(fetch(families)) {
  if (peers_.any(!graph.weights.empty()))
    weights_ = hosting_.fetch_by_edge([&](std::uint64_t edge) { return graph.weights[edge]; });
  const Labels given = lists_;
  const std::uint32_t count = close_gaps(lists_, label_bound(lists_), stop);
  families_ = value_per_part(lists_, count, given, Peers::none());
}

Adjacency Guests::adjacency() const {
  return {hosting_.offsets, hosting_.neighbors, weights_,
          Sharing::whole(static_cast<NodeId>(lists_.size()), hosting_.neighbors.size())};
}

Patch Guests::bring_home(Answer hosted, std::vector<NodeId>& nodes) const {
  Answer answer = number_jointly(peers_, hosted);
  const Marginals& rows = hosted.marginals;
  std::vector<std::uint64_t> lengths(hosted.labels.size());
  for (std::size_t guest = 0; guest < lengths.size(); ++guest)
    lengths[guest] = rows.offsets[guest + 1] - rows.offsets[guest];
  lengths = hosting_.bring_home(lengths);
  const Labels labels = hosting_.bring_home(hosted.labels);
  const Labels leaves = hosting_.bring_home(hosted.leaves);
  const Labels communities = hosting_.bring_home(rows.communities, rows.offsets);
  const std::vector<float> probabilities = hosting_.bring_home(rows.probabilities, rows.offsets);
  Marginals& marginals = answer.marginals;
  marginals.offsets = {0};
  for (std::size_t at = 0, entry = 0; at < labels.size(); entry += lengths[at++]) {
    if (labels[at] == no_group) continue;
    nodes.push_back(hosting_.departed()[at]);
    answer.labels.push_back(labels[at]);
    answer.leaves.push_back(leaves[at]);
    for (std::size_t lane = entry; lane < entry + lengths[at]; ++lane) {
      marginals.communities.push_back(communities[lane]);
      marginals.probabilities.push_back(probabilities[lane]);
    }
    marginals.offsets.push_back(marginals.communities.size());
  }
  return {nodes, std::move(answer)};
}

}  // namespace pottsbp
