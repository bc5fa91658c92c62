#pragma once

#include <cstdint>
#include <vector>

#include "core/labels.hpp"
#include "mpi/ranks.hpp"

namespace pottsbp::mpi {

// How many connected pieces each group has. `labels` are below `groups`, and include the ghosts'.
std::vector<std::uint64_t> count_pieces(Ranks& ranks, const Labels& labels, std::uint32_t groups,
                                        const std::stop_token& stop);

}  // namespace pottsbp::mpi
