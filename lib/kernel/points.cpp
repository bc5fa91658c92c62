// Compiled once per instruction set, as kernel.cpp is.
#include "kernel/points.hpp"

#include "kernel/lanes.hpp"

#define POTTSBP_ENTRY __attribute__((flatten, noinline))

// NOLINTBEGIN(*-avoid-c-arrays)
namespace pottsbp::kernel {
namespace {

using namespace POTTSBP_ISA;

POTTSBP_ENTRY void exponentials(float* values, std::size_t count) {
  for (float* at = values; at < values + count; at += lanes)
    xsimd::exp(xsimd::max(Floats::load_unaligned(at), Floats(-60.F))).store_unaligned(at);
}

POTTSBP_ENTRY void logarithms(float* values, std::size_t count) {
  for (float* at = values; at < values + count; at += lanes)
    xsimd::log(Floats::load_unaligned(at)).store_unaligned(at);
}

POTTSBP_ENTRY float squared_distance(const float* one, const float* other, std::size_t count) {
  Floats sum(0.F);
  for (std::size_t at = 0; at < count; at += lanes) {
    const Floats gap = Floats::load_unaligned(one + at) - Floats::load_unaligned(other + at);
    sum = xsimd::fma(gap, gap, sum);
  }
  using Quad = float __attribute__((vector_size(16)));
  Quad quads[lanes / 4];
  __builtin_memcpy(quads, &sum.data, sizeof quads);
  Quad all = quads[0];
#pragma GCC unroll 4
  for (unsigned quad = 1; quad < lanes / 4; ++quad) all += quads[quad];
  return (all[0] + all[2]) + (all[1] + all[3]);
}

// Each lane follows one point. A distance carries the other point's index in its lowest bits, so
// that minima and maxima keep a sorted list without a branch.
POTTSBP_ENTRY void nearest_in_cell(const float* points, std::size_t count, std::size_t k,
                                   std::uint8_t* nearest) {
  constexpr std::size_t batch = 4;
  constexpr float far = 1e30F;
  float half_squares[most_cell_points + point_padding];
  for (std::size_t point = 0; point < count + point_padding; ++point) {
    float sum = point < count ? 0 : far;
    for (std::size_t at = point * point_width; point < count && at < (point + 1) * point_width;
         ++at)
      sum += points[at] * points[at];
    half_squares[point] = sum / 2;
  }
  for (std::size_t first = 0; first < count; first += lanes) {
    alignas(64) float columns[point_width][lanes];
    for (std::size_t lane = 0; lane < lanes; ++lane) {
      for (std::size_t at = 0; at < point_width; ++at)
        columns[at][lane] = -points[(first + lane) * point_width + at];
    }
    Floats best[most_nearest];
    for (std::size_t rank = 0; rank < k; ++rank) best[rank] = Floats(far);
    for (std::size_t other = 0; other < count; other += batch) {
      Floats gaps[batch];
      for (std::size_t at = 0; at < batch; ++at)
        gaps[at] = Floats::load_unaligned(half_squares + first) + Floats(half_squares[other + at]);
      for (std::size_t column = 0; column < point_width; ++column) {
        const Floats own = Floats::load_aligned(columns[column]);
#pragma GCC unroll 4
        for (std::size_t at = 0; at < batch; ++at)
          gaps[at] = xsimd::fma(own, Floats(points[(other + at) * point_width + column]), gaps[at]);
      }
#pragma GCC unroll 4
      for (std::size_t at = 0; at < batch; ++at) {
        const Words bits = as_words(xsimd::max(gaps[at], Floats(1e-30F)));
        gaps[at] = as_floats((bits & Words(~0xff)) | Words(static_cast<int>((other + at) & 0xff)));
      }
      for (std::size_t rank = 0; rank < k; ++rank) {
        Floats kept = best[rank];
#pragma GCC unroll 4
        for (Floats& gap : gaps) {
          const Floats lower = xsimd::min(kept, gap);
          gap = xsimd::max(kept, gap);
          kept = lower;
        }
        best[rank] = kept;
      }
    }
    for (std::size_t rank = 0; rank < k; ++rank) {
      std::int32_t bits[lanes];
      as_words(best[rank]).store_unaligned(bits);
      for (std::size_t lane = 0; lane < lanes && first + lane < count; ++lane)
        nearest[(first + lane) * k + rank] = static_cast<std::uint8_t>(bits[lane]);
    }
  }
}

}  // namespace

const PointTable POTTSBP_TABLE = {exponentials, logarithms, squared_distance, nearest_in_cell};

}  // namespace pottsbp::kernel
// NOLINTEND(*-avoid-c-arrays)
