#pragma once

#include <cstdint>

#include "mpi/communicator.hpp"
#include "pottsbp/options.hpp"

namespace pottsbp::mpi {

// Checks the options, refuses those that need the whole graph, and makes sure that all ranks gave
// the same. Returns them with an instruction set that all ranks have, since it sets the width of a
// row, and with a thread count that leaves the ranks on these CPUs their share.
Options agree_on_options(Communicator& comm, Options options);

// Of the options that define what is sought, as opposed to how long and where. Checkpoints
// store it, so it must never change for the same options.
std::uint64_t hash_of_model(const Options& options);

// For a graph whose nodes are too many for labels of 32 bits, and so for the multilevel start.
void refuse_what_needs_positions(const Options& options);

}  // namespace pottsbp::mpi
