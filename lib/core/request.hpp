#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "core/labels.hpp"
#include "pottsbp/options.hpp"

namespace pottsbp {

struct Pins {
  Labels labels;                    // Empty without pins.
  std::vector<std::uint8_t> flags;  // Whether each node has one, for the kernel.
  std::uint32_t groups = 0;

  [[nodiscard]] bool holds(NodeId node) const { return !flags.empty() && flags[node] != 0; }
};

// What the caller asks for: the options, checked and resolved against one graph. Groups have the
// solver's own numbers, from 0 without gaps, and the pinned ones come first.
struct Request {
  std::optional<std::uint32_t> groups;  // At most the nodes. Empty when the evidence decides.
  std::optional<std::uint32_t> max_groups;
  std::optional<double> resolution;  // Empty for 1.
  std::optional<std::uint32_t> level;
  std::optional<std::uint32_t> max_size;
  std::optional<std::uint32_t> min_size;
  std::uint32_t restarts = 0;
  std::uint64_t seed = 0;

  Model model = Model::automatic;
  std::optional<double> j;
  std::optional<double> repulsion;  // -J'

  Pins pins;
  bool starts_warm = false;
  Labels warm;                       // Empty without a warm start.
  std::vector<double> shares;        // Empty without group sizes.
  std::vector<CommunityId> numbers;  // The caller's number for each group of `pins` and `warm`.

  Method method = Method::bp;
  Schedule schedule = Schedule::sweep;
  std::optional<double> damping;
  std::uint32_t max_sweeps = 0;
  double tolerance = 0;
  std::optional<std::uint64_t> iterations;
  std::uint32_t node_updates = 1;
  // Instruction sets that run here, for wide rows and for narrow ones.
  Simd simd = Simd::automatic;
  Simd narrow_simd = Simd::automatic;
  bool deterministic = false;

  [[nodiscard]] std::uint32_t most_groups() const {
    return groups.value_or(max_groups.value_or(no_group));
  }
  [[nodiscard]] bool learns_couplings() const { return !j && !repulsion; }
  // Whether the caller has left the groups to the graph, and wants neither the paper's model nor
  // any labels or sizes of their own.
  [[nodiscard]] bool leaves_groups_open() const {
    return learns_couplings() && model != Model::uniform && schedule == Schedule::sweep &&
           pins.groups == 0 && shares.empty();
  }
};

}  // namespace pottsbp
