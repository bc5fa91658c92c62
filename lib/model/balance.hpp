#pragma once

#include <span>

#include "core/context.hpp"

namespace pottsbp {

// Replaces each weight w with x / (x + c), with its sign, where x = |w|·s_i·s_j and the scales s
// give all nodes nearly the same mean. This corrects weights as θ corrects degrees: a node or a
// group is not special for having heavier edges all round. Saturation tames heavy tails.
// `weights` has one value per directed edge, in units of their mean, before and after.
void balance_weights(const Context& context, const Adjacency& graph, std::span<float> weights);

// The same with all scales at 1.
void saturate_weights(const Context& context, const Adjacency& graph, std::span<float> weights);

}  // namespace pottsbp
