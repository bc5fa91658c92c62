#include "detect/answer.hpp"

#include <algorithm>
#include <iterator>
#include <numeric>
#include <utility>

#include "detect/marginals.hpp"
#include "machine/parallel.hpp"

namespace pottsbp {
namespace {

// Calls visit(patch, node in it, node) in parallel.
template <typename Visit>
void for_each_patched(const std::vector<Patch>& patches, const std::stop_token& stop,
                      const Visit& visit) {
  std::vector<std::size_t> first{0};
  for (const Patch& patch : patches) first.push_back(first.back() + patch.nodes.size());
  run_blocks(first.back(), block_size_for(first.back()), stop,
             [&](std::size_t begin, std::size_t end) {
               auto patch =
                   static_cast<std::size_t>(std::ranges::upper_bound(first, begin) - first.begin());
               --patch;
               for (std::size_t at = begin; at < end; ++at) {
                 while (at >= first[patch + 1]) ++patch;
                 visit(patch, at - first[patch], patches[patch].nodes[at - first[patch]]);
               }
             });
}

}  // namespace

double Answer::evidence() const {
  double sum = 0;
  for (const Region& region : regions) sum += region.figures.evidence;
  return sum;
}

const Region& Answer::lead() const {
  return *std::ranges::max_element(regions, {}, [](const Region& region) {
    const Figures& figures = region.figures;
    return std::pair(figures.evidence > 0 && figures.nodes > 0, figures.nodes);
  });
}

Answer answer_from(const Instance& instance, Grouping grouping) {
  const Finding& finding = grouping.finding;
  const Solution& solution = finding.solution;
  const RunRecord& record = solution.record;
  const Figures figures{.nodes = instance.network.nodes,
                        .edges = instance.network.edges,
                        .evidence = finding.evidence,
                        .free_energy = solution.free_energy,
                        .j = solution.model.pooled.j,
                        .j_prime = 0 - solution.model.pooled.repulsion,
                        .damping = record.damping,
                        .bytes_per_sweep = record.bytes_per_sweep,
                        .count = grouping.bound,
                        .plan = finding.plan,
                        .start = record.start,
                        .model = instance.network.model,
                        .simd = instance.simd(solution.rows.width()),
                        .converged = record.converged,
                        .oscillating = record.oscillating,
                        .faded = solution.faded(),
                        .forced = finding.forced,
                        .chose_count = finding.chose_count};
  Marginals marginals = marginals_of(instance, solution.rows, grouping.labels);
  return {.labels = grouping.labels,
          .bound = grouping.bound,
          .disconnected = grouping.disconnected,
          .marginals = std::move(marginals),
          .leaves = std::move(grouping.labels),
          .groups = separate_labels(grouping.bound),
          .regions = {{figures, record.residuals}}};
}

Figures with_fit_of(const Network& network, const BlockSummary& summary, Figures figures) {
  const auto [model, evidence] = fit_labels(network, summary);
  figures.evidence = evidence;
  figures.free_energy = free_energy(network, model, summary, {energy(model, summary), 0});
  figures.j = model.pooled.j;
  figures.j_prime = 0 - model.pooled.repulsion;
  return figures;
}

Answer certain_answer(Labels labels, std::uint32_t bound, const std::stop_token& stop) {
  Marginals marginals{{}, to_vector(labels), {}};
  resize_in_parallel(marginals.offsets, labels.size() + 1);
  resize_in_parallel(marginals.probabilities, labels.size());
  for_each_index(labels.size(), stop, [&](std::size_t node) {
    marginals.offsets[node + 1] = node + 1;
    marginals.probabilities[node] = 1;
  });
  Labels leaves = labels;
  return {.labels = std::move(labels),
          .bound = bound,
          .marginals = std::move(marginals),
          .leaves = std::move(leaves),
          .groups = separate_labels(bound)};
}

void apply_patches(std::vector<Patch> patches, Answer& answer, const std::stop_token& stop) {
  const auto has_nodes = [](const Patch& patch) { return patch.answer.bound > 0; };
  const bool any = std::ranges::any_of(patches, has_nodes);
  const CommunityId old_bound = answer.bound;
  Labels first_label;
  Labels first_leaf;
  for (Patch& patch : patches) {
    first_label.push_back(answer.bound);
    first_leaf.push_back(static_cast<CommunityId>(answer.groups.size()));
    for (const CommunityId group : patch.answer.groups)
      answer.groups.push_back(first_leaf.back() + group);
    for (Region& region : patch.answer.regions) {
      region.figures.first += answer.bound;
      answer.regions.push_back(std::move(region));
    }
    answer.bound += patch.answer.bound;
    answer.disconnected += patch.answer.disconnected;
  }
  if (!any) return;
  if (answer.contracted)
    answer.unpatched = Partition{answer.leaves, *std::exchange(answer.contracted, {})};
  answer.joins.reset();

  const std::size_t nodes = answer.labels.size();
  const Marginals old = std::exchange(answer.marginals, {});
  Marginals& marginals = answer.marginals;
  resize_in_parallel(marginals.offsets, nodes + 1);
  for_each_index(nodes, stop,
                 [&](std::size_t node) { marginals.offsets[node] = row_length(old, node); });
  for_each_patched(patches, stop, [&](std::size_t patch, std::size_t row, NodeId node) {
    const Answer& from = patches[patch].answer;
    answer.labels[node] = first_label[patch] + from.labels[row];
    answer.leaves[node] = first_leaf[patch] + from.leaves[row];
    marginals.offsets[node] = row_length(from.marginals, row);
  });
  make_room_for_rows(marginals, stop);
  for_each_index(nodes, stop, [&](std::size_t node) {
    if (answer.labels[node] < old_bound) copy_row(old, node, 0, marginals, node);
  });
  for_each_patched(patches, stop, [&](std::size_t patch, std::size_t row, NodeId node) {
    copy_row(patches[patch].answer.marginals, row, first_label[patch], marginals, node);
  });
}

}  // namespace pottsbp
