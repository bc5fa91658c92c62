// The mean field within one block: h(r) = log π(r) - repulsion(r) · propensity · (the mass of r
// without this node). A block sees the masses as they were when it began, plus its own changes.
#pragma once

#include "kernel/gains.hpp"

namespace pottsbp::kernel::POTTSBP_ISA {

template <typename Shape>
class BlockField {
  using Row = typename Shape::Row;

 public:
  BlockField(const Block& block, const Shape& shape, const Update& update)
      : shape_(shape), update_(update) {
    shape_.each([&](unsigned part) { repulsion_[part] = Floats(update.repulsion); });
    if (block.own_couplings != nullptr) {
      repulsion_ = couplings_by_lane(block, shape, nullptr, &GroupCouplings::repulsion);
    }
    strongest_repulsion_ = first_lane(
        shape_.reduce(Larger{}, [&](unsigned part) { return xsimd::abs(repulsion_[part]); }));
    shape_.each([&](unsigned part) {
      seen_[part] = latest_[part] = Shape::load(update.dense.mass, part);
      mass_[part] = size_[part] = Floats(0.F);
    });
  }

  [[nodiscard]] Floats log2_field(std::uint32_t /*node*/, const float* /*row*/, unsigned part,
                                  float propensity, Floats belief) const {
    const Floats others = xsimd::fnma(Floats(propensity), belief, seen_[part]);
    return xsimd::fnma(repulsion_[part] * Floats(log2_e * propensity), others,
                       Shape::load(update_.log2_prior, part));
  }

  void record(std::uint32_t /*node*/, const float* /*row*/, float propensity, bool has_edges,
              const Row& before, const Row& after) {
    shape_.each([&](unsigned part) {
      latest_[part] = xsimd::fma(Floats(propensity), after[part] - before[part], latest_[part]);
      mass_[part] = xsimd::fma(Floats(propensity), after[part], mass_[part]);
      if (has_edges) size_[part] += after[part];
    });
    // Showing every change at once would make each node wait for the last one's arithmetic, so
    // it happens only when the unseen changes could matter.
    unseen_ += propensity * propensity * strongest_repulsion_;
    if (unseen_ > 0.25F) {
      shape_.each([&](unsigned part) { seen_[part] = latest_[part]; });
      unseen_ = 0;
    }
  }

  void finish() const {
    shape_.each([&](unsigned part) {
      Shape::store(update_.dense.block_mass, part, mass_[part]);
      Shape::store(update_.dense.block_size, part, size_[part]);
    });
  }

 private:
  Shape shape_;
  const Update update_;
  float strongest_repulsion_;
  float unseen_ = 0;
  Row repulsion_;
  Row seen_;
  Row latest_;
  Row mass_;
  Row size_;
};

template <>
class BlockField<SparseShape> {
  using Row = SparseShape::Row;

 public:
  BlockField(const Block& block, const SparseShape& /*shape*/, const Update& update)
      : field_(update.sparse),
        places_(block.places),
        log2_prior_(update.log2_prior),
        own_couplings_(block.own_couplings),
        repulsion_(update.repulsion) {}

  [[nodiscard]] Floats log2_field(std::uint32_t node, const float* row, unsigned /*part*/,
                                  float propensity, Floats belief) const {
    alignas(16) float prior[candidates];      // NOLINT(*-avoid-c-arrays)
    alignas(16) float mass[candidates];       // NOLINT(*-avoid-c-arrays)
    alignas(16) float repulsion[candidates];  // NOLINT(*-avoid-c-arrays)
    for (unsigned k = 0; k < candidates; ++k) {
      const std::uint32_t group = candidate_in(row, k);
      const bool used = group != no_group;
      prior[k] = used ? log2_prior_[group] : log2_impossible;
      repulsion[k] =
          used && own_couplings_ != nullptr ? own_couplings_[group].repulsion : repulsion_;
      mass[k] = used ? static_cast<float>(mass_of(node, k)) : 0;
    }
    const Floats others =
        SparseShape::load(mass) * Floats(1 / field_.units_per_mass) - Floats(propensity) * belief;
    return xsimd::fnma(SparseShape::load(repulsion) * Floats(log2_e * propensity), others,
                       SparseShape::load(prior));
  }

  void record(std::uint32_t node, const float* row, float propensity, bool /*has_edges*/,
              const Row& before, const Row& after) {
    const float units = propensity * field_.units_per_mass;
    for (unsigned k = 0; k < candidates; ++k) {
      if (candidate_in(row, k) == no_group) continue;
      mass_of(node, k) += static_cast<std::int64_t>(after[0].data[k] * units) -
                          static_cast<std::int64_t>(before[0].data[k] * units);
    }
  }

  void finish() const {}

 private:
  [[nodiscard]] std::int64_t& mass_of(std::uint32_t node, unsigned lane) const {
    return field_.mass[places_[std::size_t{node} * candidates + lane]];
  }

  SparseField field_;
  const std::uint32_t* places_;
  const float* log2_prior_;
  const GroupCouplings* own_couplings_;
  float repulsion_;
};

}  // namespace pottsbp::kernel::POTTSBP_ISA
