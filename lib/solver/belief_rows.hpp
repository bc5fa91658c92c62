#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <span>

#include "machine/buffer.hpp"
#include "model/block_summary.hpp"
#include "solver/instance.hpp"

namespace pottsbp {

inline constexpr float belief_floor = 0x1p-80F;

// Every node's beliefs, in the kernel's layout: a run's start, its state and its result.
// Dense rows have room for the ghosts too.
class BeliefRows {
 public:
  BeliefRows() = default;
  // The rows are not yet written.
  static BeliefRows dense(const Instance& instance, std::uint32_t groups);
  static BeliefRows sparse(const Instance& instance, std::uint32_t groups);
  [[nodiscard]] BeliefRows copy(const Instance& instance) const;

  [[nodiscard]] std::uint32_t groups() const { return groups_; }
  [[nodiscard]] bool is_sparse() const { return sparse_; }
  // The lanes of a row that hold probabilities, padding included.
  [[nodiscard]] std::uint32_t width() const { return sparse_ ? kernel::candidates : stride_; }
  [[nodiscard]] std::size_t stride() const { return stride_; }
  [[nodiscard]] float* row(std::size_t node) { return values_.data() + node * stride_; }
  [[nodiscard]] const float* row(std::size_t node) const { return values_.data() + node * stride_; }

  // For sparse rows.
  [[nodiscard]] CommunityId candidate(NodeId node, std::uint32_t lane) const {
    return std::bit_cast<CommunityId>(row(node)[kernel::candidates + lane]);
  }
  [[nodiscard]] bool has_one_candidate(NodeId node) const {
    std::uint32_t count = 0;
    for (std::uint32_t lane = 0; lane < kernel::candidates; ++lane) {
      count += candidate(node, lane) != no_group ? 1 : 0;
    }
    return count == 1;
  }
  void set_candidate(NodeId node, std::uint32_t lane, CommunityId group, float belief) {
    row(node)[lane] = belief;
    row(node)[kernel::candidates + lane] = std::bit_cast<float>(group);
  }

  // Calls visit(group, probability) for each group in the node's row.
  template <typename Visit>
  void for_each_belief(NodeId node, const Visit& visit) const {
    const float* values = row(node);
    for (std::uint32_t lane = 0; lane < (sparse_ ? kernel::candidates : groups_); ++lane) {
      const CommunityId group = sparse_ ? candidate(node, lane) : lane;
      if (group != no_group) visit(group, values[lane]);
    }
  }

  [[nodiscard]] CommunityId most_probable(NodeId node) const {
    // Positive floats sort as their bits do, and lanes without a candidate hold next to nothing.
    std::uint64_t top = 0;
    const auto rank = [&](std::uint32_t lanes) {
      for (std::uint32_t lane = 0; lane < lanes; ++lane) {
        top = std::max(top,
                       std::uint64_t{std::bit_cast<std::uint32_t>(row(node)[lane])} << 32 | ~lane);
      }
      return ~static_cast<std::uint32_t>(top);
    };
    return sparse_ ? candidate(node, rank(kernel::candidates)) : rank(groups_);
  }

  // Makes the node certain of its group.
  void set_certain(NodeId node, CommunityId group);
  // Makes `group` the most probable, by ruling out those that are at least as probable.
  void rule_out_above(NodeId node, CommunityId group);
  // Makes `group` the most probable, if it is not, by raising it just above all others.
  void favour(NodeId node, CommunityId group);
  // Moves probability from the most probable group to `other`, until `kept` or less is left.
  void cast_doubt(NodeId node, CommunityId other, float kept);
  // Moves probability between two groups.
  void shift(NodeId node, CommunityId from, CommunityId to, float amount);
  // Scales the first groups() values of a dense row to sum to 1, and fills in the padding.
  void normalize(NodeId node);

 private:
  BeliefRows(const Instance& instance, std::uint32_t groups, std::uint32_t stride, bool sparse);

  // In a sparse row that lacks the group, it takes the place of the least probable one.
  float& belief_in(NodeId node, CommunityId group);

  Buffer<float> values_;
  std::uint32_t groups_ = 0;
  std::uint32_t stride_ = 0;
  bool sparse_ = false;
};

struct SummarizedLabels {
  Labels labels;
  BlockSummary summary;
};

// Dense rows that differ from the uniform one by up to `noise` of each value.
BeliefRows random_rows(const Instance& instance, std::uint32_t groups, double noise,
                       std::uint64_t seed);

// Makes each node certain of its label. In dense rows, a node without one is undecided.
void fill_from_labels(const Instance& instance, const Labels& labels, BeliefRows& rows);

// Dense rows in which each old group's probability goes to its new group.
BeliefRows regroup(const Instance& instance, const BeliefRows& rows, const Labels& new_group,
                   std::uint32_t groups);

// Rows for `labels`, which join the groups of `rows`. The probability of a node's first choice goes
// to its label, and that of any other group to its new group, or to the label if that is no_group.
BeliefRows join_groups(const Instance& instance, const BeliefRows& rows, const Labels& labels,
                       const Labels& new_group, std::uint32_t groups);

void apply_pins(const Instance& instance, BeliefRows& rows);

Labels most_probable_labels(const Instance& instance, const BeliefRows& rows);

}  // namespace pottsbp
