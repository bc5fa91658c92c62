#pragma once

#include <cstdint>
#include <optional>

#include "core/context.hpp"
#include "hierarchy/partition.hpp"

namespace pottsbp {

struct MultilevelStart {
  Partition best;
  // Where `best` is the groups that stand out and one rest: the rung that it has beaten, if
  // its labels are too faint to have much evidence. They may still lead BP to groups in that rest.
  std::optional<Partition> runner_up{};
  // The finest groups, and their level where that is much smaller than the graph.
  Partition first_rung{};
};

// Local moving and contraction, as in the Louvain method, but at a resolution that falls from
// level to level. That gives a ladder of ever coarser partitions, and the evidence or `groups`
// picks a rung.
MultilevelStart multilevel_start(Context& context, const Level& base,
                                 std::optional<std::uint32_t> groups, std::uint64_t seed);

inline Partition multilevel_partition(Context& context, const Level& base,
                                      std::optional<std::uint32_t> groups, std::uint64_t seed) {
  return multilevel_start(context, base, groups, seed).best;
}

// An upper estimate of its working memory.
double multilevel_bytes(const Network& network);

}  // namespace pottsbp
