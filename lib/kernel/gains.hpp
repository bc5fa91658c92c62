// An edge passes on the factor 1 + gain(r)·p(r), where gain(r) = e^(its coupling in group r) - 1.
#pragma once

#include "kernel/edges.hpp"

namespace pottsbp::kernel::POTTSBP_ISA {

// For a power in [-0.5, 0.5]; xsimd's exp2 spends as long again on the cases outside that.
inline Floats near_power_of_two(Floats power) {
  const Floats x = power * Floats(1 / log2_e);
  const Floats square = x * x;
  const Floats high =
      xsimd::fma(square, Floats(1.F / 720), xsimd::fma(x, Floats(1.F / 120), Floats(1.F / 24)));
  const Floats middle = xsimd::fma(square, high, xsimd::fma(x, Floats(1.F / 6), Floats(0.5F)));
  return xsimd::fma(square, middle, x + Floats(1.F));
}

inline Floats gain_of(Floats coupling) {
  const Floats power =
      xsimd::clip(coupling, Floats(min_coupling), Floats(max_coupling)) * Floats(log2_e);
  const Words whole = round_to_words(power);
  const Floats fraction = near_power_of_two(power - xsimd::to_float(whole));
  return as_floats(as_words(fraction) + (whole << 23)) - Floats(1.F);
}

// 1 for an edge, and 0 where the weight says that there is none.
inline Floats presence_of(Floats weight) {
  return xsimd::select(weight != Floats(0.F), Floats(1.F), Floats(0.F));
}

inline std::uint32_t candidate_in(const float* sparse_row, unsigned lane) {
  std::uint32_t group = 0;
  __builtin_memcpy(&group, sparse_row + candidates + lane, sizeof group);
  return group;
}

// One field of each group's couplings, in the lanes of a row. Dense rows ignore `row`.
template <typename Shape>
typename Shape::Row couplings_by_lane(const Block& block, const Shape& shape, const float* row,
                                      float GroupCouplings::*field) {
  alignas(64) float values[Shape::max_registers * Shape::slot];  // NOLINT(*-avoid-c-arrays)
  for (unsigned lane = 0; lane < shape.registers() * Shape::slot; ++lane) {
    const std::uint32_t group = Shape::sparse ? candidate_in(row, lane) : lane;
    values[lane] = group < block.groups ? block.own_couplings[group].*field : 0;
  }
  typename Shape::Row result;
  shape.each([&](unsigned part) { result[part] = Shape::load(values, part); });
  return result;
}

// A stretch of a node's edges fills at most this many rows of registers.
inline constexpr std::uint64_t stretch_registers = longest_stretch / 4;

// Kept apart from Gains, whose members can then live in registers.
template <typename Shape>
struct GainRows {
  typename Shape::Row rows[stretch_registers];  // NOLINT(*-avoid-c-arrays)
};

// The gains along the stretch at hand, times `scale`. Without `General`, all are the same.
template <typename Shape, bool General>
class Gains {
  using Row = typename Shape::Row;

 public:
  Gains(const Block& block, const Shape& shape, float scale, GainRows<Shape>& room)
      : block_(block),
        shape_(shape),
        scale_(scale),
        common_(gain_of(Floats(block.coupling)) * scale_),
        rows_(room.rows),
        row_step_(block.weights != nullptr ? 1 : 0) {
    if constexpr (General) {
      shape_.each([&](unsigned part) {
        rows_[0][part] = common_;
        slopes_[part] = Floats(block.own_couplings == nullptr ? block.coupling : 0);
      });
      if (!Shape::sparse && block.own_couplings != nullptr) load_couplings(nullptr);
    }
  }

  void start_node(const float* own_row) {
    if (Shape::sparse && block_.own_couplings != nullptr) load_couplings(own_row);
  }

  // The weights are padded, so the last register may pass `end`.
  void start_stretch(std::uint64_t begin, std::uint64_t end) {
    if (!General || block_.weights == nullptr) return;
    for (Row* row = rows_; begin < end; begin += Shape::edges, ++row) {
      const Floats weights = weight(begin);
      if (block_.own_couplings == nullptr) {
        const Floats gain = gain_of(weights * Floats(block_.coupling)) * scale_;
        shape_.each([&](unsigned part) { (*row)[part] = gain; });
        continue;
      }
      const Floats scale = presence_of(weights) * scale_;
      shape_.each([&](unsigned part) {
        (*row)[part] = gain_of(xsimd::fma(slopes_[part], weights, intercepts_[part])) * scale;
      });
    }
  }

  // For the edges of the stretch's register `index`.
  [[nodiscard]] Floats gain(std::uint64_t index, unsigned part) const {
    return General ? rows_[index * row_step_][part] : common_;
  }

  // The sum of the couplings over `edges` edges that have this `weight` together.
  [[nodiscard]] Floats couplings(Floats edges, Floats weight, unsigned part) const {
    return xsimd::fma(slopes_[part], weight, intercepts_[part] * edges);
  }

  // Of the edges that share a register, from `edge` on.
  [[nodiscard]] Floats weight(std::uint64_t edge) const {
    if (!General || block_.weights == nullptr) return Floats(1.F);
    return join_values<Shape::slot>(block_.weights + edge);
  }

 private:
  void load_couplings(const float* row) {
    intercepts_ = couplings_by_lane(block_, shape_, row, &GroupCouplings::intercept);
    if (block_.weights != nullptr) {
      slopes_ = couplings_by_lane(block_, shape_, row, &GroupCouplings::slope);
    } else {
      shape_.each([&](unsigned part) { rows_[0][part] = gain_of(intercepts_[part]) * scale_; });
    }
  }

  const Block& block_;
  Shape shape_;
  Floats scale_;
  Floats common_;
  Row* rows_;
  std::uint64_t row_step_;  // 0 when all edges have the same gains.
  Row intercepts_{};
  Row slopes_{};
};

}  // namespace pottsbp::kernel::POTTSBP_ISA
