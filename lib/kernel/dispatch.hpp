#pragma once

#include <cstdint>
#include <vector>

#include "kernel/kernel.hpp"
#include "kernel/points.hpp"
#include "pottsbp/options.hpp"

// Picks among sse2_NAME, avx2_NAME and so on. A macro, since only those of this processor family
// exist.
#if defined(__x86_64__)
#define POTTSBP_COMPILED_FOR(simd, name) \
  ((simd) == Simd::avx512 ? avx512_##name : (simd) == Simd::avx2 ? avx2_##name : sse2_##name)
#else
#define POTTSBP_COMPILED_FOR(simd, name) (static_cast<void>(simd), neon_##name)
#endif

namespace pottsbp::kernel {

// The instruction sets that this build has and this processor runs, the widest last.
std::vector<Simd> supported_simd();

// Resolves Simd::automatic. Throws OptionError for an instruction set that cannot run here.
Simd choose_simd(Simd wanted);

// The same for rows of fewer than wide_row floats. AVX-512 would fill a register with the rows of
// up to four edges, and gains less than it spends on joining them and on each node's last register.
Simd choose_narrow_simd(Simd wanted);
inline constexpr std::uint32_t wide_row = 16;

const Table& table_for(Simd simd);
const PointTable& point_table_for(Simd simd);

// The floats in a dense row of `groups` groups.
std::uint32_t padded_width(const Table& table, std::uint32_t groups);

// The floats of message storage for a node with `degree` edges.
inline std::uint64_t message_floats(const Table& table, const Layout& layout,
                                    std::uint64_t degree) {
  // Both are powers of two when a row is narrower than a register.
  const std::uint64_t spare = layout.width < table.lanes ? table.lanes - 1 : 0;
  return ((degree * layout.width + spare) & ~spare) * static_cast<unsigned>(layout.storage);
}

}  // namespace pottsbp::kernel
