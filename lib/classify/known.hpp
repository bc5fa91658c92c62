#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "core/labels.hpp"
#include "pottsbp/classify.hpp"

namespace pottsbp {

// A known node, with its class among those from 0 without gaps.
struct Source {
  static constexpr std::uint32_t never_held_out = 0xffffffff;

  // What the label alone says of a class.
  [[nodiscard]] float share(std::uint32_t other, std::uint32_t classes) const {
    return other == label ? probability : (1 - probability) / static_cast<float>(classes - 1);
  }

  NodeId node;
  std::uint32_t label;
  float probability;
  std::uint32_t fold;
};

struct KnownNodes {
  // Checks the labels, and deals each class's nodes to the folds.
  KnownNodes(std::span<const KnownLabel> given, NodeId nodes, std::uint64_t seed);

  [[nodiscard]] std::uint32_t class_count() const {
    return static_cast<std::uint32_t>(numbers.size());
  }

  std::vector<Source> sources;         // In a random order.
  std::vector<std::uint32_t> numbers;  // The caller's for each class, ascending.
};

}  // namespace pottsbp
