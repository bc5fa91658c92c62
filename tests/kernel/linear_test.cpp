#include <gtest/gtest.h>

#include <random>

#include "harness.hpp"
#include "models.hpp"
#include "pottsbp/error.hpp"

namespace pottsbp::kernel {
namespace {

using KernelLinear = EachSimd;

constexpr std::initializer_list<std::uint32_t> matrix_widths{4, 8, 16, 32, 48, max_width};
constexpr std::initializer_list<std::size_t> matrix_heights{0, 1, 8, 21};

AlignedFloats random_floats(std::size_t count, unsigned seed) {
  std::mt19937 random(seed);
  AlignedFloats values(count);
  for (std::size_t at = 0; at < count; ++at) {
    values[at] = static_cast<float>(random() % 2001) / 1000 - 1;
  }
  return values;
}

TEST_P(KernelLinear, SumsTheNeighboursRows) {
  for (const auto kind : {reference::Weights::none, reference::Weights::mixed}) {
    const reference::Potts model = reference::loopy_model(2, 1, kind);
    std::vector<float> weights = model.weights;
    weights.resize(weights.size() + 32);
    for (const std::uint32_t width : matrix_widths) {
      const AlignedFloats rows = random_floats(std::size_t{model.nodes()} * width, 1);
      const Block block{.layout = {.width = width},
                        .first = 5,
                        .last = model.nodes(),
                        .offsets = model.offsets.data(),
                        .neighbors = model.neighbors.data(),
                        .neighbor_count = model.neighbors.size(),
                        .weights = kind == reference::Weights::none ? nullptr : weights.data(),
                        .beliefs = rows.data()};
      const std::size_t count = std::size_t{block.last - block.first} * width;
      const AlignedFloats sums = random_floats(count, 2);
      table().sum_neighbors(block, sums.data());
      for (std::size_t at = 0; at < count; ++at) {
        const std::size_t node = block.first + at / width;
        double expected = 0;
        for (std::uint64_t edge = model.offsets[node]; edge < model.offsets[node + 1]; ++edge) {
          expected += double{weights[edge]} * rows[model.neighbors[edge] * width + at % width];
        }
        ASSERT_NEAR(sums[at], expected, 1e-5) << "width " << width << ", node " << node;
      }
    }
  }
}

TEST_P(KernelLinear, AddsAGramProduct) {
  for (const std::uint32_t width : matrix_widths) {
    for (const std::size_t height : matrix_heights) {
      const std::size_t square = std::size_t{width} * width;
      const AlignedFloats left = random_floats(height * width, 1);
      const AlignedFloats right = random_floats(height * width, 2);
      const AlignedFloats before = random_floats(square, 3);
      const AlignedFloats product = random_floats(square, 3);
      table().add_gram(left.data(), right.data(), height, width, product.data());
      for (std::size_t at = 0; at < square; ++at) {
        double expected = before[at];
        for (std::size_t row = 0; row < height; ++row) {
          expected += double{left[row * width + at / width]} * right[row * width + at % width];
        }
        ASSERT_NEAR(product[at], expected, 1e-5) << height << " rows of " << width;
      }
    }
  }
}

TEST_P(KernelLinear, TransformsRowsInPlace) {
  for (const std::uint32_t width : matrix_widths) {
    for (const std::size_t height : matrix_heights) {
      const AlignedFloats before = random_floats(height * width, 1);
      const AlignedFloats rows = random_floats(height * width, 1);
      const AlignedFloats matrix = random_floats(std::size_t{width} * width, 2);
      table().transform_rows(rows.data(), height, width, matrix.data());
      for (std::size_t at = 0; at < height * width; ++at) {
        double expected = 0;
        for (std::size_t k = 0; k < width; ++k) {
          expected += double{before[at - at % width + k]} * matrix[k * width + at % width];
        }
        ASSERT_NEAR(rows[at], expected, 1e-4) << height << " rows of " << width;
      }
    }
  }
}

INSTANTIATE_TEST_SUITE_P(Simd, KernelLinear, testing::ValuesIn(supported_simd()), simd_name);

TEST(KernelDispatch, TakesTheWidestSetAndRefusesOnesThatCannotRun) {
  const std::vector<Simd> supported = supported_simd();
  const std::uint32_t widest = table_for(choose_simd(Simd::automatic)).lanes;
  for (const Simd simd : {Simd::sse2, Simd::avx2, Simd::avx512, Simd::neon}) {
    if (std::find(supported.begin(), supported.end(), simd) == supported.end()) {
      EXPECT_THROW(choose_simd(simd), OptionError);
    } else {
      EXPECT_EQ(choose_simd(simd), simd);
      EXPECT_LE(table_for(simd).lanes, widest);
    }
  }
}

TEST(KernelDispatch, GivesNarrowRowsAtMostEightLanesUnlessAskedForMore) {
  const std::uint32_t widest = table_for(choose_simd(Simd::automatic)).lanes;
  EXPECT_EQ(table_for(choose_narrow_simd(Simd::automatic)).lanes, std::min(widest, 8U));
  for (const Simd simd : supported_simd()) EXPECT_EQ(choose_narrow_simd(simd), simd);
}

}  // namespace
}  // namespace pottsbp::kernel
