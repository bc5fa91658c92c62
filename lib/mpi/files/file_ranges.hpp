#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "io/input/parts.hpp"
#include "io/input/source.hpp"

namespace pottsbp::mpi {

using io::InputFile;

std::uint64_t total_bytes(const std::vector<InputFile>& files);

struct FileRange {
  std::size_t file = 0;
  io::ByteRange bytes;
};

// One rank's part of the files' bytes, laid end to end. Files much smaller than that stay whole.
std::vector<FileRange> ranges_of_rank(const std::vector<InputFile>& files, std::size_t rank,
                                      std::size_t ranks);

// amount · numerator / denominator, without overflow.
inline std::uint64_t scale(std::uint64_t amount, std::uint64_t numerator,
                           std::uint64_t denominator) {
  return static_cast<std::uint64_t>(static_cast<__uint128_t>(amount) * numerator / denominator);
}

}  // namespace pottsbp::mpi
