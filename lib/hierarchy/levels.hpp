// The nested partitions that a caller gets.
#pragma once

#include <cstddef>
#include <optional>
#include <stop_token>
#include <vector>

#include "hierarchy/tree.hpp"

namespace pottsbp {

// The number of joins that make each level, coarsest first. The leaves, the tree's stages and the
// `shown` cut are levels. Between and above them, there is one where the heights leave a wide gap,
// and wherever the count would otherwise fall by more than a third. Any but `shown` is left out if
// it hardly differs from another.
std::vector<std::size_t> choose_levels(const Tree& tree, std::size_t shown);

// Makes `shown`, which has no gaps, a cut of the tree, and returns the joins that give it. Where it
// is none yet, the leaves and the stages follow its borders, and the tree is grown again through
// them. `leaves` may give new leaves that refine it.
std::size_t fit_tree_to(const Labels& shown, std::optional<Labels> leaves, Tree& tree,
                        const std::stop_token& stop);

}  // namespace pottsbp
