#include "mpi/files/file_ranges.hpp"

#include <algorithm>

namespace pottsbp::mpi {

std::uint64_t total_bytes(const std::vector<InputFile>& files) {
  std::uint64_t bytes = 0;
  for (const InputFile& file : files) bytes += file.size;
  return bytes;
}

std::vector<FileRange> ranges_of_rank(const std::vector<InputFile>& files, std::size_t rank,
                                      std::size_t ranks) {
  const std::uint64_t total = total_bytes(files);
  const std::uint64_t first = scale(total, rank, ranks);
  const std::uint64_t last = scale(total, rank + 1, ranks);
  std::vector<FileRange> ranges;
  std::uint64_t start = 0;
  for (std::size_t file = 0; file < files.size(); start += files[file++].size) {
    const std::uint64_t size = files[file].size;
    const auto within = [&](std::uint64_t position) {
      const std::uint64_t offset = std::clamp(position, start, start + size) - start;
      if (2 * size * ranks > total) return offset;
      return 2 * offset < size ? 0 : size;
    };
    if (within(first) < within(last)) ranges.push_back({file, {within(first), within(last)}});
  }
  return ranges;
}

}  // namespace pottsbp::mpi
