// In a plain block model, groups of different sizes have different degrees, and in a block matrix
// different mean weights. Correcting for those makes the small groups look closely linked to each
// other. These tell when a model without the correction does better. All are for a whole graph.
#pragma once

#include "model/block_summary.hpp"

namespace pottsbp {

// Whether the degrees vary more than chance makes them, and mostly between the groups. `network`
// is degree-corrected.
bool degrees_follow_groups(const Network& network, const BlockSummary& summary);

// The log of how much more likely the degrees are under their own histogram than in a graph whose
// nodes are all alike. The uniform model's evidence counts this, and the corrected one's does not.
double evidence_in_degrees(const Network& network);

// The evidence that lies in the nodes' mean weights, on a network that is not balanced.
struct MeanWeightEvidence {
  double between_groups = 0;
  double within_groups = 0;  // After paying for a parameter for each node.
};
MeanWeightEvidence evidence_in_mean_weights(const Network& network, const Labels& labels,
                                            std::uint32_t groups);

}  // namespace pottsbp
