#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>

#include "pottsbp/graph.hpp"

namespace pottsbp {

// The edges of a node that has at most 4 × `Quads`, with the weight that leads into the group of
// each. A loop over a short row ends where no processor can predict, so these always run to the
// full width, and repeat the last edge without weight.
template <std::size_t Quads>
class ShortRow {
 public:
  static constexpr std::size_t width = 4 * Quads;

  // `weights` is null when all are 1. There must be an edge.
  template <typename GroupOf>
  ShortRow(const NodeId* neighbors, const float* weights, std::size_t degree,
           const GroupOf& group_of) {
    const auto at = [&](std::size_t lane) { return std::min(lane, degree - 1); };
    for (std::size_t lane = 0; lane < width; ++lane) groups_[lane] = group_of(neighbors[at(lane)]);
    for (std::size_t quad = 0; quad < Quads; ++quad) {
      const std::size_t lane = 4 * quad;
      quads_[quad] = Groups{groups_[lane], groups_[lane + 1], groups_[lane + 2], groups_[lane + 3]};
      const Floats given = weights == nullptr
                               ? Floats{1, 1, 1, 1}
                               : Floats{weights[at(lane)], weights[at(lane + 1)],
                                        weights[at(lane + 2)], weights[at(lane + 3)]};
      weights_[quad] = only_if(Mask{0, 1, 2, 3} < static_cast<std::int32_t>(degree - lane), given);
    }
  }

  [[nodiscard]] bool all_in(CommunityId group) const {
    CommunityId differences = 0;
    for (const CommunityId other : groups_) differences |= other ^ group;
    return differences == 0;
  }

  [[nodiscard]] float weight_into(CommunityId group) const {
    Floats sums{};
    for (std::size_t quad = 0; quad < Quads; ++quad)
      sums += only_if(quads_[quad] == group, weights_[quad]);
    return (sums[0] + sums[1]) + (sums[2] + sums[3]);
  }

  // Calls visit(group, weight into it) for each lane, and so for some groups several times.
  template <typename Visit>
  void for_each_lane(const Visit& visit) const {
    std::array<Floats, Quads> sums{};
#pragma GCC unroll 16
    for (std::size_t lane = 0; lane < width; ++lane) {
      const Floats weight = weights_[lane / 4][lane % 4] - Floats{};
      for (std::size_t quad = 0; quad < Quads; ++quad)
        sums[quad] += only_if(quads_[quad] == quads_[lane / 4][lane % 4], weight);
    }
#pragma GCC unroll 16
    for (std::size_t lane = 0; lane < width; ++lane) visit(groups_[lane], sums[lane / 4][lane % 4]);
  }

 private:
  using Floats = float __attribute__((vector_size(16)));
  using Groups = CommunityId __attribute__((vector_size(16)));
  using Mask = std::int32_t __attribute__((vector_size(16)));

  static Floats only_if(Mask mask, Floats values) {
    return std::bit_cast<Floats>(mask & std::bit_cast<Mask>(values));
  }

  std::array<CommunityId, width> groups_;
  std::array<Groups, Quads> quads_;
  std::array<Floats, Quads> weights_;
};

}  // namespace pottsbp
