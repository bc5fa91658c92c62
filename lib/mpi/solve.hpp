#pragma once

#include <span>
#include <string>

#include "machine/workers.hpp"
#include "mpi/share.hpp"

namespace pottsbp::mpi {

// Checks early that a run could save to the folder, unless its name is empty.
void prepare_checkpoint(Team& team, const std::string& folder);

// Solves inside workers.execute(), with options from agree_on_options(). `pins` are on this rank's
// own nodes, each at most once. Fills in all of the result but its nodes.
ResultPart solve(Team& team, Workers& workers, const GraphShare& share, const Options& options,
                 std::span<const Assignment> pins, const std::string& checkpoint_folder);

}  // namespace pottsbp::mpi
