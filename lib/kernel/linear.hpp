// Products of the graph and of tall matrices, for counting groups from the Bethe Hessian.
#pragma once

#include "kernel/edges.hpp"

namespace pottsbp::kernel::POTTSBP_ISA {

template <typename Shape>
void sum_neighbor_rows(const Block& block, const Shape& shape, float* sums) {
  SpareIds spare;
  Neighbors<Shape, false> neighbors(block, shape, nullptr, spare);
  for (std::uint32_t node = block.first; node < block.last; ++node, sums += shape.stride()) {
    const std::uint64_t end = block.offsets[node + 1];
    typename Shape::Row sum;
    shape.each([&](unsigned part) { sum[part] = Floats(0.F); });
    for (std::uint64_t edge = block.offsets[node]; edge < end;) {
      const std::uint64_t pause = end - edge < longest_stretch ? end : edge + longest_stretch;
      neighbors.start_stretch(edge, pause);
      for (; edge < pause; edge += Shape::edges) {
        typename Shape::Row row;
        Floats unused;
        neighbors.load_next(row, unused);
        const Floats weight = Shape::keep_edges(
            block.weights != nullptr ? join_values<Shape::slot>(block.weights + edge) : Floats(1.F),
            end - edge);
        shape.each([&](unsigned part) { sum[part] = xsimd::fma(weight, row[part], sum[part]); });
      }
    }
    shape.each(
        [&](unsigned part) { Shape::store(sums, part, Shape::fold_slots(sum[part], Add{})); });
  }
}

// The products below work on tiles of 8 registers, which hides the latency of each sum.
inline constexpr unsigned tile = 8;

template <typename Shape>
void add_gram_product(const Shape& shape, const float* left, const float* right, std::size_t rows,
                      float* product) {
  const std::size_t width = shape.stride();
  constexpr unsigned height = Shape::max_registers * Shape::slot < tile ? 4 : tile;
  for (std::size_t top = 0; top < width; top += height) {
    shape.each([&](unsigned part) {
      Floats sums[height];  // NOLINT(*-avoid-c-arrays)
      for (unsigned k = 0; k < height; ++k)
        sums[k] = Shape::load(product + (top + k) * width, part);
      for (std::size_t row = 0; row < rows; ++row) {
        const Floats values = Shape::load(right + row * width, part);
#pragma GCC unroll 8
        for (unsigned k = 0; k < height; ++k) {
          sums[k] = xsimd::fma(Floats(left[row * width + top + k]), values, sums[k]);
        }
      }
      for (unsigned k = 0; k < height; ++k)
        Shape::store(product + (top + k) * width, part, sums[k]);
    });
  }
}

template <typename Shape>
void multiply_rows(const Shape& shape, float* data, std::size_t rows, const float* matrix) {
  const std::size_t width = shape.stride();
  float old[tile * max_width] = {};  // NOLINT(*-avoid-c-arrays)
  for (std::size_t top = 0; top < rows; top += tile) {
    const std::size_t count = rows - top < tile ? rows - top : tile;
    __builtin_memcpy(old, data + top * width, count * width * sizeof(float));
    shape.each([&](unsigned part) {
      Floats sums[tile];  // NOLINT(*-avoid-c-arrays)
      for (auto& sum : sums) sum = Floats(0.F);
      for (std::size_t column = 0; column < width; ++column) {
        const Floats values = Shape::load(matrix + column * width, part);
#pragma GCC unroll 8
        for (unsigned k = 0; k < tile; ++k) {
          sums[k] = xsimd::fma(Floats(old[k * width + column]), values, sums[k]);
        }
      }
      for (unsigned k = 0; k < count; ++k) Shape::store(data + (top + k) * width, part, sums[k]);
    });
  }
}

}  // namespace pottsbp::kernel::POTTSBP_ISA
