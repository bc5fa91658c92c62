#pragma once

#include <string>
#include <vector>

#include "machine/workers.hpp"
#include "mpi/share.hpp"

namespace pottsbp::mpi {

// Checks early that a run could save to the folder, unless its name is empty.
void prepare_checkpoint(Communicator& comm, const std::string& folder);

// On this rank's own nodes, each at most once.
struct Priors {
  std::vector<Assignment> pins{};
  std::vector<Assignment> init{};
};

// Solves inside workers.execute(), with options from agree_on_options(). Fills in all of the result
// but its nodes.
ResultPart solve(Communicator& comm, Workers& workers, const GraphShare& share,
                 const Options& options, const Priors& priors,
                 const std::string& checkpoint_folder);

}  // namespace pottsbp::mpi
