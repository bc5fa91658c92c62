#include "hierarchy/families.hpp"

#include "machine/parallel.hpp"

namespace pottsbp {

Families::Families(const Level& base, const Labels& families, const std::stop_token& stop)
    : base_(base), families_(families) {
  if (base.sharing.alone()) return;
  const Hosting& hosting = hosting_.emplace(base.network->adjacency, families, stop);
  moved_families_ = hosting.fetch_by_node([&](NodeId node) { return families[node]; });
  moved_.network = base.network;
  moved_.anchors = hosting.fetch_by_node(
      [&](NodeId node) { return base.anchored(node) ? base.anchors[node] : no_group; });
  const auto sums = hosting.fetch_by_node([&](NodeId node) { return base.sums_of(node); });
  moved_.summary = sums;
  moved_.own_offsets = copy_to_buffer<std::uint64_t>(hosting.offsets, stop);
  moved_.own_neighbors = copy_to_buffer<NodeId>(hosting.neighbors, stop);
  moved_.own_weights = copy_to_buffer<float>(
      hosting.fetch_by_edge([&](std::uint64_t edge) { return base.weight(edge); }), stop);
  moved_.use_own_rows();
}

Labels Families::bring_home(Labels labels) const {
  if (!hosting_) return labels;
  Peers& peers = base_.node_peers();
  const std::uint64_t first = peers.first_items(label_bound(labels))[peers.rank()];
  for (CommunityId& label : labels) label += static_cast<CommunityId>(first);
  const Labels returned = hosting_->bring_home(labels);
  Labels at_home(base_.node_count());
  for (std::size_t at = 0; at < returned.size(); ++at)
    at_home[hosting_->departed()[at]] = returned[at];
  return at_home;
}

}  // namespace pottsbp
