#pragma once

#include <cstdint>
#include <vector>

#include "core/constants.hpp"
#include "track/growing_rows.hpp"

namespace pottsbp::track {

// A value for a few of many keys. Clearing takes time in the number of those few.
class Marks {
 public:
  explicit Marks(std::size_t keys) : values_(with_room<std::uint32_t>(keys, no_group)) {}

  // no_group where there is none.
  [[nodiscard]] std::uint32_t operator[](std::uint32_t key) const {
    return key < values_.size() ? values_[key] : no_group;
  }
  [[nodiscard]] bool has(std::uint32_t key) const { return (*this)[key] != no_group; }
  // Unless the key has a value already. Returns whether it had none.
  bool add(std::uint32_t key, std::uint32_t value = 0) {
    if (has(key)) return false;
    if (key >= values_.size()) values_.resize(std::size_t{key} + 1, no_group);
    values_[key] = value;
    keys_.push_back(key);
    return true;
  }
  // In the order in which they came.
  [[nodiscard]] const std::vector<std::uint32_t>& keys() const { return keys_; }

  void clear() {
    for (const std::uint32_t key : keys_) values_[key] = no_group;
    keys_.clear();
  }
  std::vector<std::uint32_t> take_keys() {
    std::vector<std::uint32_t> taken = keys_;
    clear();
    return taken;
  }

 private:
  std::vector<std::uint32_t> values_;
  std::vector<std::uint32_t> keys_;
};

}  // namespace pottsbp::track
