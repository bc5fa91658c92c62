// Compiled once per instruction set, with POTTSBP_ISA as its namespace and POTTSBP_TABLE as the
// name of its table. Every entry is flattened, so no xsimd function is left for the linker to
// share between instruction sets.
#include "kernel/kernel.hpp"

#include "kernel/linear.hpp"
#include "kernel/measure.hpp"
#include "kernel/update.hpp"

#define POTTSBP_ENTRY __attribute__((flatten, noinline))

namespace pottsbp::kernel {
namespace {

using namespace POTTSBP_ISA;

template <Storage Kind, bool General, typename Shape>
POTTSBP_ENTRY UpdateSums update_as(const Block& block, Shape shape, const Update& update) {
  SpareIds spare;
  GainRows<Shape> gain_rows;
  return BlockUpdate<Shape, Kind, General>(block, shape, update, spare, gain_rows).run();
}

template <Storage Kind, typename Shape>
POTTSBP_ENTRY BetheSums measure_as(const Block& block, Shape shape, const Measure& measure) {
  SpareIds spare;
  GainRows<Shape> gain_rows;
  return BlockMeasure<Shape>(block, shape, measure, spare, gain_rows).template run<Kind>();
}

UpdateSums update_block(const Block& block, const Update& update) {
  const FlushSubnormals flush;
  return with_shape(block.layout, [&](auto shape) {
    if (block.layout.storage == Storage::none) {
      return update_as<Storage::none, true>(block, shape, update);
    }
    if constexpr (!decltype(shape)::sparse) {
      if (block.layout.storage == Storage::compact) {
        const bool plain = block.weights == nullptr && block.own_couplings == nullptr &&
                           update.staged == nullptr && update.steps == nullptr &&
                           block.coupling >= 0;
        return plain ? update_as<Storage::compact, false>(block, shape, update)
                     : update_as<Storage::compact, true>(block, shape, update);
      }
    }
    return update_as<Storage::exact, true>(block, shape, update);
  });
}

BetheSums measure_block(const Block& block, const Measure& measure) {
  const FlushSubnormals flush;
  return with_shape(block.layout, [&](auto shape) {
    if (block.layout.storage == Storage::none) {
      return measure_as<Storage::none>(block, shape, measure);
    }
    if constexpr (!decltype(shape)::sparse) {
      if (block.layout.storage == Storage::compact) {
        return measure_as<Storage::compact>(block, shape, measure);
      }
    }
    return measure_as<Storage::exact>(block, shape, measure);
  });
}

template <typename Body>
void with_linear_shape(std::uint32_t width, Body body) {
  if (width == 4) return body(Shape<4>(4));
  if (width == 8) return body(Shape<8>(8));
  if (width == 16) return body(Shape<16>(16));
  if (width == 32) return body(Shape<32>(32));
  return body(Shape<0>(width));
}

POTTSBP_ENTRY void sum_neighbors(const Block& block, float* sums) {
  with_linear_shape(block.layout.width, [&](auto shape) { sum_neighbor_rows(block, shape, sums); });
}

POTTSBP_ENTRY void add_gram(const float* left, const float* right, std::size_t rows,
                            std::uint32_t width, float* product) {
  with_linear_shape(width,
                    [&](auto shape) { add_gram_product(shape, left, right, rows, product); });
}

POTTSBP_ENTRY void transform_rows(float* data, std::size_t rows, std::uint32_t width,
                                  const float* matrix) {
  with_linear_shape(width, [&](auto shape) { multiply_rows(shape, data, rows, matrix); });
}

}  // namespace

const Table POTTSBP_TABLE = {POTTSBP_ISA::lanes, update_block, measure_block,
                             sum_neighbors,      add_gram,     transform_rows};

}  // namespace pottsbp::kernel
