// Lays a reference model out as the kernel wants it, and drives the kernel block by block.
#pragma once

#include <gtest/gtest.h>

#include <algorithm>
#include <cstdint>
#include <memory>
#include <new>
#include <string>
#include <vector>

#include "kernel/dispatch.hpp"
#include "reference.hpp"

namespace pottsbp::kernel {

// Zeroed, aligned, and no longer than asked, so that a sanitizer sees any overrun.
class AlignedFloats {
 public:
  explicit AlignedFloats(std::size_t count)
      : values_(static_cast<float*>(operator new(count * sizeof(float), alignment))) {
    std::fill_n(values_.get(), count, 0.F);
  }
  [[nodiscard]] float* data() const { return values_.get(); }
  float& operator[](std::size_t index) const { return values_.get()[index]; }

 private:
  static constexpr std::align_val_t alignment{64};
  struct Free {
    void operator()(float* values) const { operator delete(values, alignment); }
  };
  std::unique_ptr<float, Free> values_;
};

class EachSimd : public testing::TestWithParam<Simd> {
 protected:
  static const Table& table() { return table_for(GetParam()); }
};

inline std::string simd_name(const testing::TestParamInfo<Simd>& info) {
  return std::string(to_string(info.param));
}

class Harness {
 public:
  // Rows are sparse when the model has candidates. Blocks are uneven, and one is empty.
  Harness(const Table& table, const reference::Potts& model, Storage storage);

  UpdateSums sweep();
  // Sweeps until nothing moves, or as long as rounding lets it, and returns the last sums.
  UpdateSums settle();
  // The Bethe terms and what lies inside groups; the other fields stay empty.
  reference::FixedPoint measure(Measure how);

  // Over all q groups.
  [[nodiscard]] reference::Row beliefs(std::uint32_t node) const;
  void set_beliefs(std::uint32_t node, const reference::Row& values);
  // Σ propensity · belief, and the same as the kernel kept or reported it.
  [[nodiscard]] reference::Row true_masses() const;
  [[nodiscard]] reference::Row reported_masses() const;
  // Sparse rows: whether the running masses are, to the last bit, what a new count gives.
  [[nodiscard]] bool masses_are_exact() const { return fixed_masses_ == count_fixed_masses(); }

  float damping = 0.5F;
  bool staged = false;
  bool independent_ends = false;
  float sleep_below = 0;
  std::vector<std::uint8_t> awake;
  reference::Row reported_sizes;  // Dense rows, of the last sweep.

 private:
  [[nodiscard]] float* row(std::uint32_t node) const { return beliefs_.data() + node * stride_; }
  [[nodiscard]] std::uint32_t group_at(std::uint32_t node, std::uint32_t lane) const;
  [[nodiscard]] std::vector<std::int64_t> count_fixed_masses() const;
  [[nodiscard]] Block block(std::size_t index) const;
  UpdateSums update_dense(const Block& block, Update update);
  UpdateSums update_sparse(const Block& block, Update update);
  UpdateSums run_kernel(const Block& block, Update update);

  const Table& table_;
  const reference::Potts& model_;
  Layout layout_;
  std::size_t stride_;
  std::vector<std::uint32_t> first_node_;
  std::vector<float> weights_;  // Empty when all are 1.
  std::vector<GroupCouplings> own_couplings_;
  float strongest_coupling_ = 0;
  std::vector<std::uint8_t> pinned_;
  AlignedFloats beliefs_;
  AlignedFloats log2_prior_;
  std::vector<AlignedFloats> messages_;
  std::vector<std::int64_t> fixed_masses_;
  std::vector<std::uint32_t> places_;  // Each group is its own place.
  reference::Row dense_masses_;
};

}  // namespace pottsbp::kernel
