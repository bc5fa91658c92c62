// Every constant that was chosen by measurement, with its reason. Work is counted as in
// Context::work: in updates of one lane of one message.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>

#include "core/tunable.hpp"

namespace pottsbp::tuning {

// ---- Tasks and memory

// In nodes plus directed edges. A smaller task does not repay its scheduling, and a larger one
// leaves threads idle at the end of a sweep.
inline constexpr std::uint64_t smallest_task = 1 << 12;
inline constexpr std::uint64_t largest_task = 1 << 15;
// Keeps 128 threads busy, so tasks grow beyond the smallest only from here on.
inline constexpr std::uint64_t enough_tasks = 1024;
// Fitting so many groups is worth a task.
inline constexpr std::size_t groups_per_task = 1024;
// So is adding up so many links between groups. Visiting a group costs as much as a few more.
inline constexpr std::size_t links_per_task = 1024;
inline constexpr std::size_t links_per_visit = 16;
// Linkage starts a chain of nearest neighbours at every group when it has fewer than one for so
// many.
inline constexpr std::size_t groups_per_chain = 30;
// The mean field oscillates when tasks that run at once hold more than this fraction of the graph.
inline constexpr std::size_t least_turns = 8;
// More where tasks do not see each other's beliefs either.
inline constexpr std::size_t deterministic_rounds = 16;
// Asking the system for its free memory takes longer than a solve that needs less than this.
inline constexpr double trivial_bytes = 8e6;
// Sums by group go into an array up to this size, which each thread has. A larger one is no faster
// than a hash table.
inline constexpr std::size_t direct_tally_bytes = 1 << 16;
// A smaller graph stays in cache, and finding the NUMA domains takes longer than it saves.
inline constexpr std::uint64_t numa_edges = 100'000;

// ---- The model

// With learned couplings, no weight counts for more than this many means. Otherwise a few huge
// ones would set the unit, and leave all other edges without pull.
POTTSBP_TUNED(double, weight_cap, 10);
// In means. Balanced weights count nearly in full up to the mean, and here half as much as any can.
POTTSBP_TUNED(float, half_saturation, 4);
// Balanced weights are also capped where fewer edges than nodes, and less than this share of them,
// lie beyond. So few cannot make groups, but they would set the dispersion.
POTTSBP_TUNED(double, most_trimmed, 0.01);
// Weights that differ by less than this share of their mean are nearly the same to the model. It
// is well above what balancing leaves undone.
POTTSBP_TUNED(double, least_weight_spread, 2e-3);
POTTSBP_TUNED(double, balanced_below, 2e-4);
// Cuts the imbalance to a third in each round, whether heavy nodes keep together or mix.
POTTSBP_TUNED(double, balancing_step, 2.0 / 3);
// A node whose weights are all saturated responds little to its scale, but must not leap.
POTTSBP_TUNED(double, least_balancing_response, 0.3);
// Rounds go on while each leaves less than this share of the imbalance.
POTTSBP_TUNED(double, balancing_progress, 0.6);
POTTSBP_TUNED(int, most_balancing_rounds, 12);
// Below this density, counts of edges vary nearly as if the edges fell independently.
POTTSBP_TUNED(double, dense_above, 0.2);
// On a complete graph the counts do not vary at all, and only rounding would be magnified.
POTTSBP_TUNED(double, least_count_dispersion, 0.05);
// Up to this branching a graph is paths and cycles, on which noise never grows.
POTTSBP_TUNED(double, path_branching, 1.2);
// The uniform model is tried when the degrees' variance exceeds that of chance by the first share
// of it, and the groups explain all but the second.
POTTSBP_TUNED(double, notable_degree_spread, 0.05);
POTTSBP_TUNED(double, most_spread_within_groups, 2);
// Weights that are not balanced are tried when the groups explain this many times as much of the
// nodes' mean weights as they leave.
POTTSBP_TUNED(double, least_explained, 4);
// Groups with no more edges for each node are little more than trees.
POTTSBP_TUNED(double, tree_like_groups, 1.25);
// Hubs distort the evidence once the model expects so many edges between two like the largest.
POTTSBP_TUNED(double, crowded_pair, 4);

// ---- Rows and messages

// Beyond this, a dense sweep costs more than the multilevel start and sparse rows together.
POTTSBP_TUNED(std::uint32_t, dense_limit, 64);
// A start from labels has dense rows up to this count, where a dense run begins to cost several
// sparse ones.
POTTSBP_TUNED(std::uint32_t, most_dense_from_labels, 16);
// 16-bit messages pay once the messages outgrow a core's cache, unless the tolerance or J is so
// small that rounding would hide it.
POTTSBP_TUNED(double, compact_above_lanes, 1 << 19);
POTTSBP_TUNED(double, compact_tolerance, 2e-4);
POTTSBP_TUNED(double, compact_coupling, 0.3);
// A group that a node believes in less than this is out of the running.
POTTSBP_TUNED(float, least_offer, 1e-3F);
// In nats. A group that is so far behind a node's choice is no candidate. The first is for faint
// groups, where neighbours are less sure than they seem at first.
POTTSBP_TUNED(float, candidate_margin, 18);
POTTSBP_TUNED(float, lean_candidate_margin, 10);
// Sparse rows fetch new candidates while the share of nodes that then choose anew is this many
// tolerances, and less than this share of the time before.
POTTSBP_TUNED(double, refresh_above, 10);
POTTSBP_TUNED(double, lean_refresh_above, 50);
POTTSBP_TUNED(double, refresh_progress, 0.95);
// Rounds in which measuring fits an edge's messages to its ends. Each cuts the error severalfold.
POTTSBP_TUNED(double, messages_agree_below, 0.01);
POTTSBP_TUNED(std::uint32_t, rounds_for_moving_messages, 3);
POTTSBP_TUNED(double, least_rounds_without_messages, 12);
POTTSBP_TUNED(double, most_rounds_without_messages, 2000);
POTTSBP_TUNED(double, edge_rounds_without_messages, 2e4);

// ---- A run

// Enough to calm most graphs, and too little to slow them.
POTTSBP_TUNED(double, default_damping, 0.1);
// Noise neither grows nor fades at the neutral coupling, so more of it gives structure a head
// start, up to where BP stops being linear. Pins are to break the symmetry before noise does.
POTTSBP_TUNED(double, start_noise, 0.4);
POTTSBP_TUNED(double, noise_beside_pins, 0.01);
// In sweeps. Structure starts √nodes times weaker than the noise, and gains on it by a factor in
// each sweep.
inline double growth_patience(double nodes) { return 20 + 6 * std::log(nodes); }
// A pattern has grown when its order is this many times its lowest, and gains less than this
// factor in a sweep.
POTTSBP_TUNED(double, grown_factor, 8);
POTTSBP_TUNED(double, still_growing, 1.05);
// Orders, which are variances of the beliefs. The first is what 16-bit rounding leaves.
POTTSBP_TUNED(double, symmetric_below, 2e-6);
POTTSBP_TUNED(double, faded_below, 1e-3);
// A pattern is steady when a sweep moves it by less than this share of its size.
POTTSBP_TUNED(double, steady_below, 0.02);
// In full sweeps. Dense rows learn only from full sweeps, so they return to those sooner. A new
// candidate of a sparse row takes two updates to show its worth.
POTTSBP_TUNED(double, dense_settling_work, 0.5);
POTTSBP_TUNED(double, sparse_settling_work, 2);
// What passing over the sleeping nodes costs, in full sweeps.
POTTSBP_TUNED(double, sweep_overhead, 0.05);
// The first comparison with a rival. Sooner, the evidence of any run is still far from its end.
POTTSBP_TUNED(std::size_t, first_review, 6);

// EM's steps lengthen by this factor up to this stride, and by at most this share of J. Longer
// ones overshoot, since the beliefs lag behind J.
POTTSBP_TUNED(double, stride_growth, 1.4);
POTTSBP_TUNED(double, longest_stride, 8);
POTTSBP_TUNED(double, longest_leap, 0.05);
// J has settled when its step moves the beliefs by about a tolerance, or the share of the edges
// outside groups by less than the second.
POTTSBP_TUNED(double, settled_step, 1.25);
POTTSBP_TUNED(double, settled_outside, 1e-4);
// In nats. A model that takes a pass of its own to fit has settled when a step gains less.
POTTSBP_TUNED(double, settled_gain_per_edge, 1e-3);

// A run stagnates when a window of sweeps moves the beliefs by more than this share of the last.
POTTSBP_TUNED(double, stagnant_above, 0.7);
POTTSBP_TUNED(std::size_t, stagnation_window, 3);
// A node jumps when it moves by this many mean movements, and by the second at least. Its step
// then shrinks; it starts so long that two jumps are free, and below the last the node is reported.
POTTSBP_TUNED(double, jump_in_means, 6);
POTTSBP_TUNED(double, least_jump, 0.15);
POTTSBP_TUNED(float, step_shrink, 0.7F);
POTTSBP_TUNED(float, first_step, 2.1F);
POTTSBP_TUNED(float, calmed_below, 0.3F);
// Undamped sweeps in which an oscillation comes round, and the beliefs that suffice to see it.
POTTSBP_TUNED(std::uint32_t, oscillation_window, 8);
POTTSBP_TUNED(std::size_t, watched_beliefs, 8192);
// What still oscillates under this damping has no stable state.
POTTSBP_TUNED(double, most_damping, 0.93);

// ---- The multilevel start

// In units of plain modularity's resolution. The first rung must be finer than any real group, and
// the last may be coarser than modularity would go.
inline double first_fineness(double nodes) { return std::max(std::sqrt(nodes) / 4, 1.5); }
POTTSBP_TUNED(double, last_fineness, 0.5);
// In nats an edge. Labels with less evidence are too noisy to judge mergers by before BP has run.
POTTSBP_TUNED(double, reliable_labels, 0.25);
// For splitting a group. At 1, a clique would be as good in pieces as whole.
POTTSBP_TUNED(double, splitting_fineness, 0.85);

// Groups that stand out are tried against the ladder's when they leave this share of the mass.
POTTSBP_TUNED(double, least_rest, 0.1);
// A node that has one edge into its first group leaves it, if it has this many times its mean
// degree.
POTTSBP_TUNED(std::uint64_t, lone_tie_degree, 2);
// Keeps the resolution positive when repulsive edges outweigh the others.
POTTSBP_TUNED(double, least_net_weight, 0.05);
// On a large graph the evidence has one peak along the ladder, but for noise. It is passed after
// this many rungs, or by one that has only this share of it.
POTTSBP_TUNED(std::size_t, rungs_past_the_best, 2);
POTTSBP_TUNED(double, fallen_below, 0.98);
// Small groups hardly show in the evidence, and mergers decide on them with more care. So the
// start takes a finer rung that has this share of the best evidence.
POTTSBP_TUNED(double, finer_rung_within, 0.96);
POTTSBP_TUNED(double, enough_effective_groups, 0.9);
// Local moving ends when all further passes would move less than this share of the nodes.
POTTSBP_TUNED(double, leftover_moves, 0.09);
POTTSBP_TUNED(int, most_moving_passes, 16);
// A level with fewer directed edges does not repay the waits between rounds of local moving.
POTTSBP_TUNED(std::size_t, one_task_below_entries, 1 << 17);
// The labels of more nodes do not stay in a core's cache, and are fetched ahead.
POTTSBP_TUNED(std::size_t, cached_nodes, 1 << 17);
// The labels of more nodes span more small pages than a core keeps the addresses of.
POTTSBP_TUNED(std::size_t, mapped_nodes, 1 << 19);
// Enough to cover a read from memory.
POTTSBP_TUNED(std::uint64_t, edges_ahead, 48);
// A level with more directed edges does not fit the cache in a random order.
POTTSBP_TUNED(std::size_t, shuffle_below_entries, 1 << 19);
// Contraction divides a group among tasks of at least this many nodes and edges, and so many in
// all. A task has at least the last for each group, or adding up their rows would take long.
POTTSBP_TUNED(std::uint64_t, least_share_work, 1 << 14);
POTTSBP_TUNED(std::uint64_t, most_shares, 256);
POTTSBP_TUNED(std::uint64_t, share_work_per_group, 16);
// On average. Enough to tell where a group has gone when few of its nodes have left it.
POTTSBP_TUNED(std::size_t, voters_per_part, 16);
// Correcting a contraction for a node that has moved costs as much as reading its edges so often.
POTTSBP_TUNED(std::uint64_t, correction_cost, 8);
// A round of mergers takes one group in this many, so that the gains do not go stale. On a large
// level, the rounds end when one leaves this share of the groups.
POTTSBP_TUNED(std::uint32_t, groups_per_merger, 4);
POTTSBP_TUNED(double, worthwhile_merging, 0.98);
// In directed edges. The ladder and the mergers go on to their end on a level that is smaller.
POTTSBP_TUNED(std::size_t, cheap_level_entries, 10'000);
// Processes each take a contracted level whole once it has fewer directed edges than this share of
// what they have of the graph, or fewer than one task takes.
POTTSBP_TUNED(double, gathered_below, 0.25);

// ---- The race

// What the steps cost. Reading an edge's neighbour takes as long as this many lanes.
POTTSBP_TUNED(double, work_per_edge_visit, 4);
POTTSBP_TUNED(double, multilevel_work_per_edge, 400);
POTTSBP_TUNED(double, regrouping_work_per_edge, 60);
POTTSBP_TUNED(double, ritz_work, 10);  // Times the cube of the number of vectors.
// Repeated starts and speculative moves stop here: at a few multilevel starts, but between some
// milliseconds and a tenth of a second. They serve faint groups that follow the model. A graph of
// less than a thousand edges gets less, since it may be one of very many components.
POTTSBP_TUNED(double, most_work_per_squared_edge, 12);
// Chance matters less in a clustered graph, so a small one gets no more than its share.
POTTSBP_TUNED(double, least_clustered_budget, 1e6);
inline double work_budget(double edges, bool clustered) {
  return std::min(std::clamp(1000 * edges, clustered ? least_clustered_budget : 1.2e7, 1e8),
                  most_work_per_squared_edge * edges * edges);
}
POTTSBP_TUNED(std::uint32_t, most_rounds, 8);
POTTSBP_TUNED(std::uint32_t, extra_groups_cycle, 3);
// A start goes on while it can reach this share of the best evidence, since moves may close the
// gap. A split takes some sweeps to take hold, so a move has more slack.
POTTSBP_TUNED(double, race_rival, 0.9);
POTTSBP_TUNED(double, move_rival, 0.8);
POTTSBP_TUNED(int, most_moves, 16);
// A run that raises the evidence or the number of groups by this factor had a poor start, which may
// have joined groups. The moves that split them are then made beyond the budget.
POTTSBP_TUNED(double, still_rising, 1.1);
// Runs that end in one state differ by up to the first. A move must add the second to be worth
// another round of moves.
inline double same_evidence(double evidence) { return 0.1 + 2e-4 * std::abs(evidence); }
inline double real_gain(double evidence) { return 0.5 + 2e-3 * std::abs(evidence); }
// In nats an edge. Beside groups as clear as this a random start has nothing to add, and the less
// so when they are too many for it.
POTTSBP_TUNED(double, clear_evidence_per_edge, 1);
POTTSBP_TUNED(double, clear_with_many_groups, 0.25);

// A graph is tree-like when less than this share of the sampled edges lies on a short cycle. In a
// random graph, two walks of this reach meet about once in 100 times; shorter ones tell nothing.
POTTSBP_TUNED(int, cycle_samples, 400);
POTTSBP_TUNED(int, cycle_samples_at_once, 20);
POTTSBP_TUNED(double, tree_like_below, 0.1);
inline double cycle_reach(double nodes) { return std::sqrt(nodes) / 10; }
POTTSBP_TUNED(std::size_t, least_cycle_reach, 16);

// An edge lies in a dense spot when its ends share so many neighbours, beyond this many times what
// chance gives them. A graph with as many such edges is not tree-like.
POTTSBP_TUNED(std::uint64_t, dense_spot, 3);
POTTSBP_TUNED(double, spot_over_chance, 20);

// The count of groups tries these numbers of vectors until one has room to spare.
inline constexpr std::array<std::uint32_t, 5> counting_widths{4, 16, 32, 80, 256};
// Floats keep the vectors apart while none has outgrown another by this factor, and no single edge
// is coupled more strongly than this.
POTTSBP_TUNED(double, most_growth_between_looks, 300);
POTTSBP_TUNED(double, strongest_counted_coupling, 4);
// A start from the counted patterns clusters so many nodes, so often. Its beliefs have this much of
// a blank row, to about 1 of the nearest centre.
POTTSBP_TUNED(std::size_t, clustered_nodes_per_group, 200);
POTTSBP_TUNED(int, clustering_rounds, 12);
POTTSBP_TUNED(double, spectral_doubt, 0.2);
// From here on, a count of one group means that a random start would find nothing.
POTTSBP_TUNED(double, sure_count_edges, 2e4);

// ---- Moves on dense beliefs

// Gives each density between two labels to about 2%.
POTTSBP_TUNED(double, sampled_edges_per_block, 4000);
// A label is empty below this share of an even one's mass.
POTTSBP_TUNED(double, empty_below, 0.02);
// Two labels that share a group are 1 on this scale, and two that share a third of one about 0.1.
POTTSBP_TUNED(double, close_above, 0.12);
// A label that covers two groups is at 0.5 on this scale.
POTTSBP_TUNED(double, thin_below, 0.75);
// Beliefs are faint above this entropy, in nats a node. Faint groups of fewer nodes than this are
// easily miscounted, so their labels are split and merged on trial, this share at a time.
POTTSBP_TUNED(double, faint_entropy, 0.15);
POTTSBP_TUNED(double, miscounted_group_size, 5000);
POTTSBP_TUNED(double, split_on_trial, 0.25);

// ---- Regions

// A set of nodes is hardly tied when its ties are at most the first constant times the root of its
// cycles, plus the second times their number. So a 5-clique may have 2, and a large set 2% of its
// edges. Each edge counts as a cycle by the third, or no tree would be a part.
POTTSBP_TUNED(double, ties_per_root_edge, 0.75);
POTTSBP_TUNED(double, ties_per_edge, 0.02);
POTTSBP_TUNED(double, tree_edge_worth, 0.1);
// The last join of a part is this many times as high as the one above it.
POTTSBP_TUNED(double, part_gap, 4);
// So many parts of one kind are the communities of their graph, but for one that has this many
// times the edges of the second largest. A web graph has hundreds, and a search of each would take
// ten times as long as that of the whole.
POTTSBP_TUNED(std::size_t, many_alike, 8);
POTTSBP_TUNED(double, alike_within, 4);
// A clustered part with this share of the edges is resolved where it is. Searched alone, the
// clusters of a graph of nearest neighbours are cut too finely, which costs 0.01 of mean AMI.
POTTSBP_TUNED(double, main_share, 0.03);
// Parts with less of the edges do not bend the model for the rest.
POTTSBP_TUNED(double, negligible_share, 0.1);
// Nodes whose triangles tell whether a part is clustered, and whether a group could have subgroups.
POTTSBP_TUNED(double, samples_per_part, 256);
POTTSBP_TUNED(double, samples_per_group, 20);

// This share of a part's sample is taken first, and is enough where it is clear.
POTTSBP_TUNED(double, first_sample_share, 0.125);
// No division of fewer nodes pays for its labels.
POTTSBP_TUNED(double, smallest_searched, 6);
POTTSBP_TUNED(double, smallest_searched_tree, 24);
// Small regions run side by side: so many at first, and twice as many after each report.
POTTSBP_TUNED(std::size_t, regions_per_turn, 1024);
// Bounds the time where each search peels off one more part.
POTTSBP_TUNED(int, most_depth, 8);
// Regions that have not converged decide the status once they have this share of the nodes.
POTTSBP_TUNED(double, unsettled_share, 0.01);

// ---- The natural level

// A group that keeps less of its edges inside is smoothed, in so many rounds.
POTTSBP_TUNED(double, loose_group, 0.45);
POTTSBP_TUNED(int, walk_rounds, 4);

// A walk takes a hub's step from a sample of so many of its edges.
POTTSBP_TUNED(std::uint64_t, walk_samples, 128);
// Groups are tiles when the edges between them close this share of the triangles that those inside
// do. On graphs of nearest neighbours it is 0.4 to 0.7, and between blocks near 0.
POTTSBP_TUNED(double, tile_closure, 0.15);
// Tiles join down to the first constant over their bundling, and faint ones down to the second
// times their evidence per node. They stop a little below modularity's level, which is at 1.
POTTSBP_TUNED(double, tile_height_times_bundling, 0.4);
POTTSBP_TUNED(double, tile_height_per_nat, 0.6);
POTTSBP_TUNED(double, least_tile_height, 0.7);
// A part with less than this share of the tiled mass stays whole if its loosest join is this high.
POTTSBP_TUNED(double, whole_part_share, 0.75);
POTTSBP_TUNED(double, whole_part_height, 0.18);
// A cut runs through no valley when its edges have these shares of the triangles and of the weight
// of those inside. Through one blob the first is 0.6 to 0.8, and between classes mostly below 0.5.
POTTSBP_TUNED(double, smooth_closure, 0.55);
POTTSBP_TUNED(double, smooth_weights, 0.4);
// Planted groups have up to so many times the triangles that the model expects, and so many
// standard errors more.
POTTSBP_TUNED(double, extra_triangles_factor, 1.05);
POTTSBP_TUNED(double, extra_triangles_errors, 2);
// A cloud that has no more than that has less evidence for its pieces, in nats a node.
POTTSBP_TUNED(double, cloud_evidence_per_node, 1);
// A region is company for one with up to so many times its edges.
POTTSBP_TUNED(double, company_within, 4);

// ---- The hierarchy

// For fitting what each group sends to others.
POTTSBP_TUNED(int, bundling_rounds, 30);
POTTSBP_TUNED(double, bundling_tolerance, 1e-3);
// These give a share of triangles to about 5%.
POTTSBP_TUNED(std::size_t, triangle_samples, 500);
POTTSBP_TUNED(std::size_t, triangle_draws, 10'000);
POTTSBP_TUNED(std::size_t, triangle_lookups, 8);
POTTSBP_TUNED(std::size_t, probes_per_task, 32);
// A group with fewer edges for each node has too few cycles to pay for subgroups.
POTTSBP_TUNED(double, least_edges_per_node, 1.5);
// The first rung has not divided a group when one of its own has this share of the nodes, and so
// many that it could hide two subgroups.
POTTSBP_TUNED(double, undivided_above, 0.4);
POTTSBP_TUNED(std::uint32_t, smallest_undivided, 24);

// Of the variance of all weights. The weights inside a group are taken to have at least this.
POTTSBP_TUNED(double, least_own_variance, 0.25);
// A level whose largest group has more of the nodes tells nothing.
POTTSBP_TUNED(double, giant_share, 0.95);
// A fall of the heights by this factor is a natural level. A level differs from its neighbours by
// at least the first share of its groups if it is natural, and otherwise by the second.
POTTSBP_TUNED(double, natural_gap, 2);
POTTSBP_TUNED(double, least_natural_step, 0.1);
POTTSBP_TUNED(double, least_level_step, 0.2);
// At most this share of a level's groups go on the way to the next.
POTTSBP_TUNED(double, level_step, 0.34);
// Two levels are told apart by this share of their count, or by this share of the nodes.
POTTSBP_TUNED(double, distinct_level_count, 0.03);
POTTSBP_TUNED(double, distinct_level_nodes, 0.15);
// With q given, a component is tiny up to this many nodes. Where the components are more than
// q, it is so up to this share of an even community. An outlying group is small up to the last.
POTTSBP_TUNED(double, tiny_component_nodes, 2);
POTTSBP_TUNED(double, tiny_component_share, 0.1);
POTTSBP_TUNED(double, outlier_share, 0.2);
// BP has dissolved a group of a cut when it has left it less than this share of its nodes.
POTTSBP_TUNED(double, dissolved_below, 0.25);
// A group with this many links takes in satellites, one for so many links at a time.
POTTSBP_TUNED(std::size_t, hub_links, 512);
POTTSBP_TUNED(std::size_t, links_per_satellite, 16);

// The coarse levels are found from a sample of about so many links for each group.
POTTSBP_TUNED(float, sampled_links, 64);
// Edges between planted groups are bundled less than this, in nats.
POTTSBP_TUNED(double, planted_bundling, 0.1);

// ---- Confidence

// A graph departs from the model where its triangles, or the variance of its nodes' shares of edges
// inside, exceed the model's by this factor and by this many standard errors.
POTTSBP_TUNED(double, misfit_factor, 1.25);
POTTSBP_TUNED(double, misfit_errors, 3);
POTTSBP_TUNED(std::size_t, variance_samples, 4000);
// In edges. Two steps of a walk rank wrong nodes best, and better still when a node with few edges
// gets this much of a coin toss.
POTTSBP_TUNED(float, coin_toss_weight, 0.3F);
// Below this, BP's second choice is rounding, and a neighbouring group is the better guess.
POTTSBP_TUNED(float, least_runner_up, 1e-12F);

// ---- After the search

// A copy that learns its own couplings has shown where it goes by then.
POTTSBP_TUNED(std::uint32_t, significance_sweeps, 100);
// A split that was asked for is held by raising J by this factor, until the order reaches this.
POTTSBP_TUNED(double, strengthening, 1.4);
POTTSBP_TUNED(int, most_strengthenings, 8);
POTTSBP_TUNED(double, held_split_order, 0.02);
// On paths, this repulsion holds the groups' sizes, and the best of these starts has one border.
POTTSBP_TUNED(double, path_repulsion, 2);
POTTSBP_TUNED(std::size_t, starts_on_paths, 24);
POTTSBP_TUNED(double, short_path_edges, 2e4);
// Near what floats can resolve. Below these sizes, in edges times lanes and in edges, reaching it
// takes about a millisecond.
POTTSBP_TUNED(double, polish_tolerance, 5e-7);
POTTSBP_TUNED(double, polish_below_lanes, 2e4);
POTTSBP_TUNED(double, polish_on_schedule_edges, 200);
// A cut-off piece is in doubt when its nodes believe their label less than this, on average. It is
// taken in from its rim, and what lies deeper than this is a community after all.
POTTSBP_TUNED(float, doubtful_below, 0.75F);
POTTSBP_TUNED(int, adoption_depth, 8);
// Per edge. Fewer repeats could not change the verdict.
POTTSBP_TUNED(double, many_repeats, 0.1);

}  // namespace pottsbp::tuning
