#include "search/regrouping.hpp"

#include <algorithm>
#include <utility>

#include "core/pieces.hpp"
#include "hierarchy/mergers.hpp"
#include "hierarchy/splits.hpp"
#include "search/starts.hpp"

namespace pottsbp {
namespace {

// The evidence of labels of which `parts` is a refinement.
double evidence_of_labels(const Labels& labels, const Partition& parts,
                          const std::stop_token& stop) {
  Labels groups = parts.per_group(labels);
  if (count_distinct(groups) == parts.count()) return evidence_of(parts.groups);
  return evidence_of(make_partition(parts.groups, std::move(groups), stop).groups);
}

}  // namespace

std::optional<Partition> regroup_labels(const Instance& instance, Solution& solution, Cut cut,
                                        std::uint64_t seed) {
  Context& context = instance.context;
  const Level base = base_level(instance);
  const Labels labels = most_probable_labels(instance, solution.rows);
  Labels parts = cut == Cut::into_modules
                     ? split_groups(base, labels, seed, context.stop)
                     : connected_pieces(instance.network.adjacency, &labels, context.stop);
  context.work +=
      instance.network.edges * (cut == Cut::into_modules ? tuning::multilevel_work_per_edge
                                                         : tuning::regrouping_work_per_edge);
  if (cut == Cut::into_connected_pieces) solution.pieces = parts;
  join_bound_pieces(base, parts);
  Partition partition = make_partition(base, std::move(parts), solution.origin.get(), context.stop);
  const double before = evidence_of_labels(labels, partition, context.stop);
  merge_by_evidence(partition, context.stop);
  merge_down_to(instance.request.most_groups(), partition, context.stop);
  const double after = evidence_of(partition.groups);
  // Hard labels overpay for faint structure, so their gains mean nothing there.
  if (after <= 0 || after < before + tuning::real_gain(before)) return std::nullopt;
  return partition;
}

}  // namespace pottsbp
