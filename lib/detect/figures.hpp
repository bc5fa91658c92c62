#pragma once

#include "detect/choice.hpp"
#include "pottsbp/result.hpp"

namespace pottsbp {

// What the solver changed by itself, on the way to this run.
void note_adjustments(const Instance& instance, const RunRecord& record);

// Fills in the status, the evidence, the couplings and the statistics of a result that has its
// communities, and adds the notes on them to the context.
void write_figures(const Instance& instance, const Options& options, const Choice& choice,
                   Result& result);

struct GraphFacts {
  std::uint64_t edges = 0;
  std::uint64_t components = 0;
  std::uint64_t merged_repeats = 0;
  bool weighted = false;
};

// What a caller may have expected to count as structure.
void note_causes_of_no_structure(const GraphFacts& graph, Notes& notes);

// Pairs of nodes and the edges among them, whatever their weight.
struct PairCounts {
  double pairs_inside = 0;
  double edges_inside = 0;
  double pairs = 0;
  double edges = 0;
};

// Fills in the log-likelihood and its two probabilities.
void write_likelihood(const Options& options, const PairCounts& counts, Result& result);

}  // namespace pottsbp
