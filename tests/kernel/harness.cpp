#include "harness.hpp"

#include <bit>
#include <cmath>
#include <cstring>
#include <utility>

namespace pottsbp::kernel {
namespace {

constexpr float units_per_mass = 0x1p40F;

Layout layout_of(const Table& table, const reference::Potts& model, Storage storage) {
  const bool sparse = !model.candidates.empty();
  return {sparse ? candidates : padded_width(table, model.q), storage, sparse};
}

}  // namespace

Harness::Harness(const Table& table, const reference::Potts& model, Storage storage)
    : awake(model.nodes(), 2),
      table_(table),
      model_(model),
      layout_(layout_of(table, model, storage)),
      stride_(layout_.sparse ? sparse_stride : layout_.width),
      first_node_{0, 1, 1, 1 + model.nodes() / 3, model.nodes()},
      beliefs_(model.nodes() * stride_),
      log2_prior_(std::max(model.q, layout_.width)) {
  for (const float weight : model.weights) {
    if (weight != 1 && weights_.empty()) weights_ = model.weights;
    strongest_coupling_ = std::max(strongest_coupling_, std::abs(model.j * weight));
    for (const auto& own : model.own) {
      strongest_coupling_ =
          std::max(strongest_coupling_, std::abs(own.intercept + own.slope * weight));
    }
  }
  for (const auto& own : model.own)
    own_couplings_.push_back({own.intercept, own.slope, own.repulsion});
  if (!weights_.empty()) weights_.resize(weights_.size() + 32);
  for (const int pin : model.pins) pinned_.push_back(pin >= 0 ? 1 : 0);
  std::fill_n(log2_prior_.data(), layout_.width, log2_impossible);
  for (std::uint32_t r = 0; r < model.q; ++r) {
    log2_prior_[r] = static_cast<float>(std::log2(model.prior[r]));
  }
  const std::vector<reference::Row> start = reference::undecided_beliefs(model);
  for (std::uint32_t node = 0; node < model.nodes(); ++node) set_beliefs(node, start[node]);
  if (layout_.sparse) fixed_masses_ = count_fixed_masses();
  for (std::uint32_t node = 0; layout_.sparse && node < model_.nodes(); ++node) {
    for (std::uint32_t lane = 0; lane < candidates; ++lane) places_.push_back(group_at(node, lane));
  }

  for (std::size_t index = 0; index + 1 < first_node_.size(); ++index) {
    std::uint64_t floats = 0;
    for (std::uint32_t node = first_node_[index]; node < first_node_[index + 1]; ++node) {
      const std::uint64_t degree = model.offsets[node + 1] - model.offsets[node];
      floats += message_floats(table, layout_, degree);
    }
    messages_.emplace_back(floats);
  }
}

std::uint32_t Harness::group_at(std::uint32_t node, std::uint32_t lane) const {
  if (!layout_.sparse) return lane < model_.q ? lane : no_group;
  return lane < model_.candidates[node].size() ? model_.candidates[node][lane] : no_group;
}

reference::Row Harness::beliefs(std::uint32_t node) const {
  reference::Row values(model_.q);
  for (std::uint32_t lane = 0; lane < layout_.width; ++lane) {
    if (group_at(node, lane) != no_group) values[group_at(node, lane)] = row(node)[lane];
  }
  return values;
}

void Harness::set_beliefs(std::uint32_t node, const reference::Row& values) {
  for (std::uint32_t lane = 0; lane < layout_.width; ++lane) {
    const std::uint32_t group = group_at(node, lane);
    const float belief = group != no_group ? static_cast<float>(values[group]) : 0;
    row(node)[lane] = std::max(belief, std::exp2(log2_belief_floor));
    if (layout_.sparse) row(node)[candidates + lane] = std::bit_cast<float>(group);
  }
}

reference::Row Harness::true_masses() const {
  reference::Row masses(model_.q);
  for (std::uint32_t node = 0; node < model_.nodes(); ++node) {
    for (std::uint32_t lane = 0; lane < layout_.width; ++lane) {
      const std::uint32_t group = group_at(node, lane);
      if (group != no_group) masses[group] += double{model_.propensity[node]} * row(node)[lane];
    }
  }
  return masses;
}

reference::Row Harness::reported_masses() const {
  if (!layout_.sparse) return dense_masses_;
  reference::Row masses;
  for (const std::int64_t mass : fixed_masses_) {
    masses.push_back(static_cast<double>(mass) / units_per_mass);
  }
  return masses;
}

std::vector<std::int64_t> Harness::count_fixed_masses() const {
  std::vector<std::int64_t> masses(model_.q);
  for (std::uint32_t node = 0; node < model_.nodes(); ++node) {
    const float units = model_.propensity[node] * units_per_mass;
    for (std::uint32_t lane = 0; lane < candidates; ++lane) {
      const std::uint32_t group = group_at(node, lane);
      if (group != no_group) masses[group] += static_cast<std::int64_t>(row(node)[lane] * units);
    }
  }
  return masses;
}

Block Harness::block(std::size_t index) const {
  const bool any_pin = std::find(pinned_.begin(), pinned_.end(), 1) != pinned_.end();
  return {.layout = layout_,
          .first = first_node_[index],
          .last = first_node_[index + 1],
          .offsets = model_.offsets.data(),
          .neighbors = model_.neighbors.data(),
          .neighbor_count = model_.neighbors.size(),
          .weights = weights_.empty() ? nullptr : weights_.data(),
          .propensity = model_.propensity.data(),
          .pinned = any_pin ? pinned_.data() : nullptr,
          .places = places_.data(),
          .beliefs = beliefs_.data(),
          .messages = messages_[index].data(),
          .groups = model_.q,
          .coupling = model_.j,
          .own_couplings = own_couplings_.empty() ? nullptr : own_couplings_.data(),
          .independent_ends = independent_ends,
          .strongest_coupling = strongest_coupling_};
}

UpdateSums Harness::run_kernel(const Block& block, Update update) {
  if (!staged) return table_.update(block, update);
  const std::size_t floats = (block.last - block.first) * stride_;
  const AlignedFloats stage(floats);
  std::copy_n(row(block.first), floats, stage.data());
  const std::vector<float> before(row(0), row(model_.nodes()));
  update.staged = stage.data();
  const UpdateSums sums = table_.update(block, update);
  EXPECT_EQ(std::memcmp(before.data(), row(0), before.size() * sizeof(float)), 0)
      << "a staged update wrote to the shared rows";
  std::copy_n(stage.data(), floats, row(block.first));
  return sums;
}

UpdateSums Harness::update_dense(const Block& block, Update update) {
  const AlignedFloats mass(layout_.width);
  const AlignedFloats block_mass(layout_.width);
  const AlignedFloats block_size(layout_.width);
  const reference::Row masses = true_masses();
  const double common = model_.own.empty() ? masses[0] : 0;
  for (std::uint32_t r = 0; r < model_.q; ++r) mass[r] = static_cast<float>(masses[r] - common);
  update.dense = {mass.data(), block_mass.data(), block_size.data()};
  const UpdateSums sums = run_kernel(block, update);
  for (std::uint32_t r = 0; r < model_.q; ++r) {
    dense_masses_[r] += block_mass[r];
    reported_sizes[r] += block_size[r];
  }
  return sums;
}

UpdateSums Harness::update_sparse(const Block& block, Update update) {
  update.awake = awake.data();
  update.sleep_below = sleep_below;
  update.skip_sleepers = true;
  update.sparse = {fixed_masses_.data(), units_per_mass};
  return run_kernel(block, update);
}

UpdateSums Harness::sweep() {
  Update update;
  update.damping = damping;
  update.repulsion = model_.repulsion;
  update.log2_prior = log2_prior_.data();
  dense_masses_.assign(model_.q, 0);
  reported_sizes.assign(model_.q, 0);
  UpdateSums total;
  for (std::size_t index = 0; index < messages_.size(); ++index) {
    const UpdateSums sums =
        layout_.sparse ? update_sparse(block(index), update) : update_dense(block(index), update);
    total.movement += sums.movement;
    total.internal += sums.internal;
    total.purity += sums.purity;
    total.self_mass += sums.self_mass;
    total.edges += sums.edges;
  }
  return total;
}

UpdateSums Harness::settle() {
  UpdateSums sums;
  double least = 1e30;
  for (int count = 0, stalled = 0; count < 2000 && stalled < 30; ++count) {
    sums = sweep();
    const bool small = sums.movement < 1e-3 * model_.nodes();
    stalled = small && sums.movement >= 0.9 * least ? stalled + 1 : 0;
    if (stalled == 0) least = sums.movement;
  }
  return sums;
}

reference::FixedPoint Harness::measure(Measure how) {
  std::vector<Inside> inside(model_.q);
  how.inside = inside.data();
  reference::FixedPoint total;
  for (std::size_t index = 0; index < messages_.size(); ++index) {
    const BetheSums sums = table_.measure(block(index), how);
    total.pair_terms += sums.pair_terms;
    total.entropy += sums.entropy;
  }
  const double unit = how.one_sided ? Inside::unit : 2 * Inside::unit;
  for (const Inside& group : inside) {
    total.inside_edges.push_back(static_cast<double>(group.edges) / unit);
    total.inside_weight.push_back(static_cast<double>(group.weight) / unit);
    total.internal += total.inside_weight.back();
  }
  return total;
}

}  // namespace pottsbp::kernel
