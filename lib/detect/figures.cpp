#include "detect/figures.hpp"

#include <algorithm>
#include <cmath>

#include "search/starts.hpp"
#include "solver/paper_schedule.hpp"

namespace pottsbp {
namespace {

// The region whose run stands for all: the lead, unless those that did not converge have more than
// a negligible share of the nodes.
const Region& least_settled(const Answer& answer, double nodes) {
  const Region* largest = nullptr;
  double unsettled = 0;
  for (const Region& region : answer.regions) {
    if (region.figures.converged) continue;
    unsettled += region.figures.nodes;
    if (largest == nullptr || region.figures.nodes > largest->figures.nodes) largest = &region;
  }
  return largest != nullptr && unsettled > tuning::unsettled_share * nodes ? *largest
                                                                           : answer.lead();
}

void note_warnings(const Instance& instance, const Options& options, const Choice& choice,
                   const Region& run, const Result& result) {
  const Request& request = instance.request;
  Notes& notes = instance.context.notes;
  if (run.figures.oscillating) {
    notes.add(note::Oscillating{run.figures.damping, request.damping.has_value()});
  } else if (!run.figures.converged) {
    notes.add(
        note::Unsettled{run.residuals.back(), request.tolerance, request.iterations.has_value()});
  }
  if (options.q > request.groups)
    notes.add(note::MoreGroupsThanNodes{*options.q, instance.network.nodes});
  if (choice.cut_from_structure && result.status == Status::no_structure)
    notes.add(note::StructureLostInCut{});
  if (!choice.shown.lead().figures.faded) {
    if (options.q && result.community_count < *request.groups)
      notes.add(note::GroupsUnused{result.community_count, *request.groups});
  } else if (request.pins.groups == 0 && !choice.cut) {
    notes.add(note::SymmetryUnbroken{request.j.has_value()});
  }
}

Status status_of(const Instance& instance, const Figures& run, bool structure) {
  const Request& request = instance.request;
  // Beliefs that have not settled under the caller's own settings say nothing about chance.
  const bool cut_short =
      !run.converged && !run.forced &&
      (request.j || request.damping || request.iterations || too_few_sweeps(instance));
  if (!structure && !cut_short) return Status::no_structure;
  return run.converged ? Status::converged : Status::not_converged;
}

double bernoulli_log_likelihood(double successes, double trials, double probability) {
  const double failures = trials - successes;
  return (successes > 0 ? successes * std::log(probability) : 0) +
         (failures > 0 ? failures * std::log1p(-probability) : 0);
}

}  // namespace

void note_adjustments(const Instance& instance, const RunRecord& record) {
  const Request& request = instance.request;
  Notes& notes = instance.context.notes;
  const double first_damping = request.damping.value_or(
      request.schedule == Schedule::paper ? paper_damping : tuning::default_damping);
  if (record.damping > first_damping) notes.add(note::DampingRaised{first_damping, record.damping});
  if (record.calmed_nodes > 0) notes.add(note::NodesCalmed{record.calmed_nodes});
  const ScaledWeights& weights = instance.network.weights;
  if (weights.outliers > 0) notes.add(note::WeightsCapped{weights.outliers});
  for (const double weight : {weights.lowest, weights.highest}) {
    const double coupling = request.j.value_or(0) * weight;
    if (coupling <= min_coupling || coupling >= max_coupling) notes.add(note::CouplingsClamped{});
  }
}

void write_figures(const Instance& instance, const Options& options, const Choice& choice,
                   Result& result) {
  const Answer& answer = choice.shown;
  const Figures& lead = answer.lead().figures;
  const Region& run = least_settled(answer, instance.network.nodes);
  // One community is the model without groups, whatever the marginals behind it.
  result.evidence = result.community_count > 1 ? answer.evidence() : 0;
  result.status = status_of(instance, run.figures, result.evidence > 0 || choice.capped_structure);
  result.plan = lead.plan;
  result.start = lead.start;
  result.model = lead.model;
  result.j = lead.j;
  result.j_prime = lead.j_prime;
  const Spending& spent = instance.context.spent;
  result.statistics = {.sweeps = spent.sweeps,
                       .message_updates = spent.message_updates,
                       .residuals = run.residuals,
                       .damping = run.figures.damping,
                       .threads = instance.context.workers.thread_count(),
                       .simd = lead.simd,
                       .regions = spent.searches};
  for (const Region& region : answer.regions) result.free_energy += region.figures.free_energy;
  note_warnings(instance, options, choice, run, result);
}

void note_causes_of_no_structure(const GraphFacts& graph, Notes& notes) {
  if (graph.components > 1 && graph.edges > 0) notes.add(note::Disconnected{graph.components});
  // A list that has each edge once in each direction loses nothing.
  const bool many = static_cast<double>(graph.merged_repeats) >
                    tuning::many_repeats * static_cast<double>(graph.edges);
  if (!graph.weighted && many && graph.merged_repeats != graph.edges) {
    notes.add(note::RepeatsCollapsed{graph.merged_repeats});
  }
}

void write_likelihood(const Options& options, const PairCounts& counts, Result& result) {
  const double pairs_outside = counts.pairs - counts.pairs_inside;
  const double edges_outside = counts.edges - counts.edges_inside;
  result.p_in = options.p_in.value_or(counts.edges_inside / std::max(counts.pairs_inside, 1.0));
  result.p_out = options.p_out.value_or(edges_outside / std::max(pairs_outside, 1.0));
  if (options.j && options.j_prime && options.model == Model::uniform) {
    // Hastings's equation 3, solved for the probabilities. Not all couplings have any.
    const double p_out = std::expm1(-*options.j_prime) / std::expm1(*options.j);
    const double p_in = p_out * std::exp(*options.j + *options.j_prime);
    if (p_out > 0 && p_out < 1 && p_in > 0 && p_in < 1) {
      result.p_in = p_in;
      result.p_out = p_out;
    }
  }
  result.log_likelihood =
      bernoulli_log_likelihood(counts.edges_inside, counts.pairs_inside, result.p_in) +
      bernoulli_log_likelihood(edges_outside, pairs_outside, result.p_out);
}

}  // namespace pottsbp
