#pragma once

#include <cstdint>

#include "detect/figures.hpp"
#include "mpi/share.hpp"

namespace pottsbp::mpi {

struct PartitionCounts {
  PairCounts pairs;
  double modularity = 0;
};

// Over all ranks. `labels` are below `groups`, and include the ghosts'.
PartitionCounts count_partition(const Context& context, const GraphShare& share,
                                const Labels& labels, std::uint32_t groups);

}  // namespace pottsbp::mpi
