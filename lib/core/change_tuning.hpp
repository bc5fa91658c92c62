// As tuning.hpp, for warm starts and for graphs that change.
#pragma once

#include <cstddef>
#include <cstdint>

#include "core/tunable.hpp"

namespace pottsbp::tuning {

// ---- Warm starts

// The most by which the evidence of two searches was seen to differ, with some room: in nats for
// each node on which they disagree, and for each edge of the graph.
POTTSBP_TUNED(double, chance_gain_per_node, 1);
POTTSBP_TUNED(double, chance_gain_per_edge, 0.15);
// With features, as a share of all that the communities explain.
POTTSBP_TUNED(double, chance_gain_with_features, 0.15);

// ---- Updates

// A node is judged again when this share of its strength has changed, so that a hub is not read
// for each new edge. Communities have the next two, at the level of the labels and at the others.
POTTSBP_TUNED(double, node_wear, 0.02);
POTTSBP_TUNED(double, community_wear, 0.1);
POTTSBP_TUNED(double, other_level_wear, 0.25);
// A change that agrees with the communities, such as a new edge inside one, counts this much.
POTTSBP_TUNED(double, confirming_wear, 0.25);
// Communities are searched together after more wear where the model misfits, since two searches
// differ more there. Of that wear, each must have the first part, and all together the second.
// That bounds the time of all searches by the changes.
POTTSBP_TUNED(double, neighbor_wear, 0.2);
POTTSBP_TUNED(double, area_wear, 0.5);
// A search leaves a community in one piece if this share of it stays together.
POTTSBP_TUNED(double, undivided_share, 0.9);
// Several communities, or a single one, are searched like the whole graph above this share of it.
POTTSBP_TUNED(double, dominant_area, 0.5);
POTTSBP_TUNED(double, dominant_community, 0.9);
// Changes of fewer edges cannot have made subgroups.
POTTSBP_TUNED(double, least_searched_wear, 3);

// A move must gain this many edges, and this share of the strength of what moves. Where edges
// are no independent witnesses, both rise with the misfit. Otherwise near ties flip for ever.
POTTSBP_TUNED(double, least_margin, 0.5);
POTTSBP_TUNED(double, margin_per_volume, 0.005);
POTTSBP_TUNED(double, margin_per_misfit, 2);
// A node must also gain this many times what it would have gained after the search. Otherwise one
// move can draw a whole clique after it.
POTTSBP_TUNED(double, tolerance_room, 1.5);
// Where the model fits, a search replaces labels that have less than this share of its evidence.
POTTSBP_TUNED(double, outdated_evidence, 0.9);
// A level's resolution keeps this factor away from those at which its neighbours would win.
POTTSBP_TUNED(double, resolution_room, 2);
// A level beside one that only parts components would get the resolution 0, and merge into one.
POTTSBP_TUNED(double, negligible_resolution, 0.1);
// Nodes move in rounds, of which no update was seen to need more than a few dozen.
POTTSBP_TUNED(int, most_update_rounds, 100);
// The whole graph is searched again when this share of its edges has changed.
POTTSBP_TUNED(double, edits_between_fits, 0.5);
// The margin of a small community is at most this share of its volume, or it would never join.
POTTSBP_TUNED(double, most_margin_per_volume, 0.05);
// The unit of the weights is set anew when their typical size is off by this factor.
POTTSBP_TUNED(double, weight_drift, 2);

}  // namespace pottsbp::tuning
