#include "track/weighing.hpp"

#include <utility>

#include "detect/resolve.hpp"
#include "hierarchy/misfit.hpp"

namespace pottsbp::track {

Weighing::Weighing(Workers& workers, const Graph& graph, const Options& options)
    : context_(workers, alone_, Adjacency::of(graph), options),
      network_(context_, Adjacency::of(graph),
               ModelChoice::of(resolve(options, graph.node_count(), graph.node_count()))),
      seed_(options.seed) {}

Partition Weighing::partition_of(std::span<const CommunityId> labels) const {
  return make_partition(Level::of(network_, {}), without_gaps(labels, context_.stop),
                        context_.stop);
}

Figures Weighing::figures_of(std::span<const CommunityId> labels) const {
  const Figures none{.model = network_.model};
  if (network_.edges == 0) return none;
  const Partition partition = partition_of(labels);
  return partition.count() > 1 ? with_fit_of(network_, partition.groups.summary, none) : none;
}

double Weighing::misfit_of(std::span<const CommunityId> labels) const {
  return network_.edges > 0 ? misfit(partition_of(labels), seed_) : 0;
}

}  // namespace pottsbp::track
