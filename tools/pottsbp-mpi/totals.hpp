#pragma once

#include <cstdint>
#include <string>

#include "frontend/verdict.hpp"
#include "mpi/communicator.hpp"
#include "pottsbp/mpi.hpp"

namespace pottsbp::cli {

// The sum of all ranks' tallies, on the root.
Tally gather_tally(mpi::Communicator& comm, const Result& result);

// What the summary says beyond one rank's result.
struct RunTotals {
  Tally tally;
  bool weighted = false;
  double read_seconds = 0;
  std::size_t ranks = 0;
};

// The summary of pottsbp detect, with the figures of the whole graph and those of the ranks.
std::string shared_summary(const Options& options, const mpi::ResultPart& part,
                           const RunTotals& totals);

}  // namespace pottsbp::cli
