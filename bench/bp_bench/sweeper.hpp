#pragma once

#include <cstdint>
#include <memory>

#include "core/tuning.hpp"
#include "detect/workbench.hpp"
#include "solver/propagation.hpp"

namespace pottsbp::bench {

// One run of the solver's sweeps at fixed couplings, with dense rows when the options have a q and
// sparse rows otherwise. The start hints at `labels`, if any, so that the run has one right answer
// instead of one that depends on luck. Sparse rows need labels.
class Sweeper {
 public:
  // Makes the first sweep, which is undamped and touches the pages. Throws MemoryError.
  Sweeper(const Instance& instance, const Labels& labels);

  // Over all nodes, asleep or not. Returns the updates that it made.
  std::uint64_t sweep();

  [[nodiscard]] const BeliefRows& rows() const { return rows_; }
  [[nodiscard]] const Propagation& propagation() const { return *propagation_; }
  // Of the rows and the messages.
  [[nodiscard]] double bytes() const { return run_bytes(instance_, layout_); }

 private:
  void start_dense(const Labels& labels);
  void start_sparse(const Labels& labels);

  const Instance instance_;
  kernel::Layout layout_;
  BlockModel model_;
  BeliefRows rows_;
  std::unique_ptr<Propagation> propagation_;
};

}  // namespace pottsbp::bench
