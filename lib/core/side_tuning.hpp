// As tuning.hpp, for what is known beside the edges: features and labels.
#pragma once

#include <cstddef>
#include <cstdint>

#include "core/tunable.hpp"

namespace pottsbp::tuning {

// ---- Features

// The scales of the columns and their main directions come from no more nodes than it takes to
// reach both of these.
POTTSBP_TUNED(double, sampled_feature_rows, 1 << 16);
POTTSBP_TUNED(double, sampled_feature_entries, 1 << 22);
// A column without negative values counts something if it has this share of zeros.
POTTSBP_TUNED(double, zeros_of_counts, 0.1);
// More rounds change the last directions, which matter least.
POTTSBP_TUNED(int, direction_rounds, 4);
// Neighbours are alike when their features agree by this many standard errors above chance.
POTTSBP_TUNED(double, alike_errors, 3.5);
POTTSBP_TUNED(std::size_t, sampled_walks, 1 << 16);
// Edges carry a pattern far when the degree times the square of its decay per step is above 1. The
// weight of a step rises from 0 to 1 between these values of that product.
POTTSBP_TUNED(double, no_reach_below, 0.5);
POTTSBP_TUNED(double, full_reach_above, 2);
// Spatial data gains up to about this many steps, and other graphs up to 8.
POTTSBP_TUNED(int, profile_steps, 12);
// The groups are sought among about so many profiles.
POTTSBP_TUNED(double, sampled_profiles, 1 << 15);
// Each node is tied to its nearest in a cell of similar ones, for each of several divisions into
// cells. Its true nearest neighbours would give more communities, and worse ones.
POTTSBP_TUNED(std::size_t, cell_size, 256);
POTTSBP_TUNED(std::size_t, cell_divisions, 3);
POTTSBP_TUNED(std::size_t, cell_neighbors, 16);
// Enough to compare the levels of those groups.
POTTSBP_TUNED(int, mixture_rounds, 6);
// The mean-field steps on all nodes. They stop when beliefs move by less than this on average.
POTTSBP_TUNED(int, most_field_steps, 14);
POTTSBP_TUNED(double, field_tolerance, 0.005);
POTTSBP_TUNED(float, field_damping, 0.3F);
// Neighbours echo a node's own beliefs, so a learned coupling would grow without end.
POTTSBP_TUNED(double, most_field_coupling, 3);
// On a clustered graph, what a nat of the edges counts beside one of the features. Above 0.75, good
// words lose to a dense social graph.
POTTSBP_TUNED(double, clustered_edges_count, 0.35);
// The least share of what the edges' own communities explain. The values of a category are perfect
// groups of the features, however little the edges care for them.
POTTSBP_TUNED(double, least_backing_by_edges, 0.25);

// ---- Known labels

// Known nodes are left out in this many parts, until so many have been.
POTTSBP_TUNED(std::size_t, folds, 4);
POTTSBP_TUNED(std::size_t, enough_held_out, 1000);
// A step of the diffusion loses this many times the share of known nodes, within these bounds. So
// it reaches further where they are rare.
POTTSBP_TUNED(double, leak_per_known_share, 10);
POTTSBP_TUNED(double, least_leak, 1e-4);
POTTSBP_TUNED(double, most_leak, 0.02);
// At 0.03 the accuracy is 0.02 lower. Only meshes with few known nodes take all the steps.
POTTSBP_TUNED(double, diffusion_tolerance, 0.005);
POTTSBP_TUNED(int, most_diffusion_steps, 200);
// The mean-field steps: the field of the diffusion, and the coupling to all neighbours together.
// More steps let large classes swallow small ones.
POTTSBP_TUNED(float, diffusion_field, 4);
POTTSBP_TUNED(float, vote_coupling, 8);
POTTSBP_TUNED(int, vote_steps, 3);
// With one class: the chance that a walk goes on, and its steps. It takes more until it is
// everywhere.
POTTSBP_TUNED(float, walk_goes_on, 0.95F);
POTTSBP_TUNED(int, least_walk_steps, 30);
POTTSBP_TUNED(int, most_walk_steps, 100);

}  // namespace pottsbp::tuning
