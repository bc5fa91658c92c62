#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <span>
#include <type_traits>
#include <utility>
#include <vector>

#include "core/constants.hpp"
#include "core/tuning.hpp"
#include "pottsbp/graph.hpp"

namespace pottsbp {

// Sums values by group, for the few groups around one node. It stays in cache however many groups
// there are: for few it is an array, and for many a hash table no larger than that node needs.
// Both give the same results. Value{} is 0, and a sum of 0 counts as none.
template <typename Value = float>
class Tally {
 public:
  explicit Tally(std::size_t groups)
      : direct_(groups * sizeof(Value) <= tuning::direct_tally_bytes) {
    if (direct_) sums_.resize(groups);
  }

  // Makes room in an empty tally for `most` additions to sums that are 0.
  void reserve(std::size_t most) {
    room_ = most;
    if (used_.size() <= most) used_.resize(2 * most + 1);
    if (direct_) return;
    const int bits =
        most <= 128 ? 10 : static_cast<int>(std::bit_width(most < 4096 ? 4 * most : 2 * most));
    shift_ = static_cast<std::size_t>(64 - bits);
    mask_ = (std::size_t{1} << bits) - 1;
    if (groups_.size() > mask_) return;
    groups_.resize(mask_ + 1, no_group);
    sums_.resize(mask_ + 1);
  }

  // The same for a tally that need not be empty. It grows with the groups that it really meets.
  void reserve_more(std::size_t more) {
    if (count_ + more <= room_) return;
    if (direct_ || count_ == 0) return reserve(count_ + more);
    std::vector<std::pair<CommunityId, Value>> held;
    held.reserve(count_);
    drain([&](CommunityId group, Value sum) { held.emplace_back(group, sum); });
    reserve(2 * held.size() + more);
    for (const auto& [group, sum] : held) add(group, sum);
  }

  void add(CommunityId group, Value value) {
    const std::size_t at = direct_ ? group : claim_place(group);
    // Whether a group is new is hard to predict, so nothing branches on that.
    used_[count_] = static_cast<std::uint32_t>(at);
    count_ += is_zero(sums_[at]) ? 1 : 0;
    sums_[at] = sums_[at] + value;
  }

  // No less than the number of groups.
  [[nodiscard]] std::size_t size() const { return count_; }

  // Of the group that came first.
  [[nodiscard]] Value first_sum() const { return sums_[used_[0]]; }

  // Calls visit(group, sum) in the order in which the groups first came, and empties the tally.
  template <typename Visit>
  void drain(const Visit& visit) {
    for (const std::uint32_t at : std::span(used_).first(std::exchange(count_, 0))) {
      const CommunityId group = direct_ ? at : std::exchange(groups_[at], no_group);
      const Value sum = std::exchange(sums_[at], {});
      if (!is_zero(sum)) visit(group, sum);
    }
  }

 private:
  static bool is_zero(Value value) {
    if constexpr (std::is_same_v<Value, float>) {
      return std::bit_cast<std::uint32_t>(value) == 0;
    } else {
      return std::bit_cast<std::uint64_t>(value.edges()) == 0;
    }
  }

  std::size_t claim_place(CommunityId group) {
    std::size_t at = group * std::uint64_t{0x9e3779b97f4a7c15} >> shift_;
    while (std::min(groups_[at] ^ group, ~groups_[at]) != 0) at = (at + 1) & mask_;
    groups_[at] = group;
    return at;
  }

  bool direct_;
  std::vector<Value> sums_;
  std::vector<CommunityId> groups_;  // Of the hash table's places.
  std::vector<std::uint32_t> used_;
  std::size_t count_ = 0;
  std::size_t room_ = 0;
  std::size_t shift_ = 0;
  std::size_t mask_ = 0;
};

}  // namespace pottsbp
