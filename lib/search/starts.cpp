#include "search/starts.hpp"

#include <algorithm>
#include <utility>

#include "hierarchy/ladder.hpp"
#include "hierarchy/mergers.hpp"
#include "search/priors.hpp"
#include "solver/propagation.hpp"

namespace pottsbp {
namespace {

// Dense rows give every group its probability, and are worth it while they are cheap.
BeliefRows rows_for(const Instance& instance, std::uint32_t groups, Rows wanted) {
  const bool cheap = wanted == Rows::dense_if_cheap && groups <= tuning::most_dense_from_labels;
  if (cheap && instance.context.fits_in_memory(dense_bytes(instance, groups))) {
    return BeliefRows::dense(instance, groups);
  }
  // With the best solution beside the run, and what refreshing the candidates takes.
  const double bytes =
      run_bytes(instance, {kernel::candidates, sparse_storage(instance, {}), true}) +
      80.0 * instance.network.nodes;
  instance.context.require_memory(bytes, "raise the memory limit");
  if (cheap) instance.context.notes.add(note::SparseRowsForMemory{});
  return BeliefRows::sparse(instance, groups);
}

}  // namespace

bool labels_apply(const Instance& instance) {
  return instance.network.sharing().has_positions() && instance.request.j.value_or(1) > 0;
}

bool searches_locally(const Request& request, const Sharing& sharing) {
  return !request.groups && request.leaves_groups_open() && sharing.has_positions();
}

bool too_few_sweeps(const Instance& instance) {
  return instance.request.max_sweeps < 2 * tuning::growth_patience(instance.network.nodes);
}

std::uint32_t most_dense_groups(const Instance& instance) {
  // Where no other start exists, the caller may ask for as many groups as a dense row holds.
  const bool asked = instance.request.most_groups() != no_group;
  return asked && !labels_apply(instance) ? kernel::max_width : tuning::dense_limit;
}

bool can_spare(const Instance& instance, double work) {
  return instance.context.work + work <
         tuning::work_budget(instance.network.edges, instance.clustered());
}

double dense_bytes(const Instance& instance, std::uint32_t groups) {
  const Network& network = instance.network;
  const std::uint32_t width = kernel::padded_width(instance.kernels(groups), groups);
  BlockModel model = with_given_values(instance, neutral_model(network, groups));
  if (network.freedom == Freedom::own_densities && !network.dense()) model.own.emplace();
  const double rows = (4.0 * width + 4) * static_cast<double>(network.row_count());
  return run_bytes(instance, {width, dense_storage(instance, width, model)}) + rows;
}

void require_dense_memory(const Instance& instance, std::uint32_t groups) {
  instance.context.require_memory(dense_bytes(instance, groups),
                                  "lower q, use the mean-field method, or raise the memory limit");
}

Level base_level(const Instance& instance) {
  instance.context.require_memory(multilevel_bytes(instance.network), "raise the memory limit");
  return Level::of(instance.network, instance.request.pins.labels);
}

RunState random_state(const Instance& instance, std::uint32_t groups, std::uint64_t seed) {
  return {random_rows(instance, groups, tuning::start_noise, seed),
          with_given_values(instance, neutral_model(instance.network, groups)), true};
}

Rows rows_like(const Solution& solution) {
  return solution.rows.is_sparse() ? Rows::sparse : Rows::dense_if_cheap;
}

Rows rows_for_labels(const Instance& instance, std::uint32_t groups) {
  return instance.clustered() && groups > kernel::candidates ? Rows::sparse : Rows::dense_if_cheap;
}

RunState state_of(const Instance& instance, Partition partition, Rows wanted) {
  instance.context.report(Phase::refining);
  merge_down_to(instance.request.most_groups(), partition, instance.context.stop);
  const std::uint32_t groups = instance.request.groups.value_or(partition.count());
  Labels new_group = partition.groups.anchors;
  new_group.resize(partition.count(), no_group);
  if (instance.request.pins.groups == 0 && instance.request.shares.empty()) {
    new_group = separate_labels(partition.count());
  } else {
    match_by_size(instance, sizes_of(partition.groups.summary), new_group);
  }
  BlockSummary summary(groups);
  for_each_index(partition.count(), instance.context.stop, [&](std::size_t group) {
    summary[new_group[group]] = partition.groups.summary[group];
  });
  partition.groups.network = nullptr;  // It may move before the solution is done with.
  BeliefRows rows = rows_for(instance, groups, wanted);
  Labels labels = relabeled(partition.labels, new_group, instance.context.stop);
  fill_from_labels(instance, labels, rows);
  Fit fit = fit_labels(instance.network, summary);
  // On labels that are no better than chance, own densities would follow the noise.
  if (fit.evidence <= 0) fit.model.own.reset();
  return {.rows = std::move(rows),
          .model = with_given_values(instance, std::move(fit.model)),
          .hard = {std::move(labels), std::move(summary)},
          .evidence = fit.evidence,
          .origin = instance.context.peers.alone()
                        ? std::make_shared<const Partition>(std::move(partition))
                        : nullptr};
}

Partition warm_partition(const Instance& instance, std::uint64_t seed) {
  const Request& request = instance.request;
  Level level = base_level(instance);
  // The old nodes stand still meanwhile.
  level.anchors = request.warm;
  for (NodeId node = 0; node < level.node_count(); ++node) {
    if (request.pins.holds(node)) level.anchors[node] = request.pins.labels[node];
  }
  Labels labels = multilevel_partition(instance.context, level, {}, seed).labels;
  level.anchors = request.pins.labels;
  return make_partition(level, std::move(labels), instance.context.stop);
}

Solution refine(const Instance& instance, RunState state, const RunPlan& plan) {
  Solution solution = run(instance, std::move(state), plan);
  const Network& network = instance.network;
  if (solution.faded() || network.freedom != Freedom::own_densities) return solution;
  BlockModel model = with_given_values(instance, fit_model(network, solution.summary));
  const double promised = solution.evidence + score(network, model, solution.summary) -
                          score(network, solution.model, solution.summary);
  if (model.own.has_value() == solution.model.own.has_value() ||
      promised < plan.rival.value_or(0) ||
      promised < solution.evidence + tuning::real_gain(solution.evidence)) {
    return solution;
  }
  RunPlan second = plan_run(instance.request, Phase::refining);
  second.rival = solution.evidence;
  Solution other = run(
      instance,
      {.rows = solution.rows.copy(instance), .model = std::move(model), .origin = solution.origin},
      second);
  other.record.start = solution.record.start;
  return std::move(better_solution(other, solution) ? other : solution);
}

}  // namespace pottsbp
