// The yardstick's inner loop. Like the kernel it is compiled once per instruction set, so this
// header holds no library code.
#pragma once

#include <cstdint>

namespace pottsbp::bench {

// For each edge in [first, last): sums[edge] += rows[neighbors[edge]], in rows of `width` floats.
struct GatherBlock {
  std::uint32_t width = 0;  // 4, 8, 16 or 64.
  std::uint64_t first = 0;  // A multiple of 16.
  std::uint64_t last = 0;
  const std::uint32_t* neighbors = nullptr;
  std::uint64_t neighbor_count = 0;
  const float* rows = nullptr;
  float* sums = nullptr;
  std::uint32_t prefetch_distance = 0;  // In edges; 0 for none.
};

void sse2_gather(const GatherBlock& block);
void avx2_gather(const GatherBlock& block);
void avx512_gather(const GatherBlock& block);
void neon_gather(const GatherBlock& block);

}  // namespace pottsbp::bench
