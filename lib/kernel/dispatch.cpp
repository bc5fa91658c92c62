#include "kernel/dispatch.hpp"

#include <algorithm>
#include <bit>
#include <string>

#include "pottsbp/error.hpp"

namespace pottsbp::kernel {

// xsimd's own detection does not ask whether the operating system enabled the wide registers.
std::vector<Simd> supported_simd() {
#if defined(__x86_64__)
  std::vector<Simd> supported{Simd::sse2};
  if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")) {
    supported.push_back(Simd::avx2);
  }
  if (__builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512cd") &&
      __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512bw") &&
      __builtin_cpu_supports("avx512vl")) {
    supported.push_back(Simd::avx512);
  }
  return supported;
#else
  return {Simd::neon};
#endif
}

Simd choose_simd(Simd wanted) {
  const std::vector<Simd> supported = supported_simd();
  if (wanted == Simd::automatic) return supported.back();
  if (std::find(supported.begin(), supported.end(), wanted) != supported.end()) return wanted;
  std::string message =
      "this processor cannot run simd " + std::string(to_string(wanted)) + "; it runs";
  for (const Simd simd : supported) message.append(" ").append(to_string(simd));
  throw OptionError(message);
}

Simd choose_narrow_simd(Simd wanted) {
  const Simd chosen = choose_simd(wanted);
  return wanted == Simd::automatic && chosen == Simd::avx512 ? Simd::avx2 : chosen;
}

const Table& table_for(Simd simd) { return POTTSBP_COMPILED_FOR(simd, table); }

const PointTable& point_table_for(Simd simd) { return POTTSBP_COMPILED_FOR(simd, points); }

std::uint32_t padded_width(const Table& table, std::uint32_t groups) {
  if (groups <= 16) return std::max(4U, std::bit_ceil(groups));
  return (groups + table.lanes - 1) / table.lanes * table.lanes;
}

}  // namespace pottsbp::kernel
