#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <span>
#include <vector>

#include "core/constants.hpp"
#include "pottsbp/graph.hpp"

namespace pottsbp {

// A roomy tally has fewer collisions, and a tight one suits a bound that is rarely reached.
enum class Room : bool { roomy, tight };

// Sums values by group, for the few groups around one node. It is a hash table no larger than
// that node needs, so it stays in cache however many groups there are.
template <typename Value = float>
class Tally {
 public:
  struct Entry {
    CommunityId group;
    Value value;
  };

  // Empties the tally, and makes room for `most` groups.
  void reset(std::size_t most, Room room = Room::roomy) {
    for (std::size_t index = 0; index < count_; ++index) table_[used_[index]] = vacant;
    count_ = 0;
    const std::size_t size = std::bit_ceil(
        std::max<std::size_t>(room == Room::roomy && most < 4096 ? 8 * most : 2 * most, 256));
    if (table_.size() < size) {
      table_.resize(size, vacant);
      used_.resize(size);
    }
    mask_ = size - 1;
  }

  void add(CommunityId group, Value value) {
    const std::size_t at = place_of(group);
    used_[count_] = static_cast<std::uint32_t>(at);
    count_ += table_[at].group == no_group ? 1 : 0;
    table_[at] = {group, table_[at].value + value};
  }

  [[nodiscard]] Value value_of(CommunityId group) const { return table_[place_of(group)].value; }

  // Entries are in the order in which their groups first came.
  [[nodiscard]] std::size_t size() const { return count_; }
  [[nodiscard]] const Entry& operator[](std::size_t index) const { return table_[used_[index]]; }

 private:
  [[nodiscard]] std::size_t place_of(CommunityId group) const {
    std::size_t at = (group * std::uint64_t{0x9e3779b97f4a7c15} >> 32) & mask_;
    // Whether a group is new is hard to predict, so only a collision branches.
    while (std::min(table_[at].group ^ group, ~table_[at].group) != 0) at = (at + 1) & mask_;
    return at;
  }

  static constexpr Entry vacant{no_group, {}};
  std::vector<Entry> table_;
  std::vector<std::uint32_t> used_;
  std::size_t count_ = 0;
  std::size_t mask_ = 0;
};

}  // namespace pottsbp
