// The SIMD kernels, as plain data and a table of functions. kernel.cpp is compiled once per
// instruction set, and the linker may keep any copy of an inline function that those objects
// share, so this header and the ones that they include hold no library code.
#pragma once

#include <cstddef>
#include <cstdint>

#include "core/constants.hpp"

namespace pottsbp::kernel {

// A dense row has one float per group, padded to 4, 8, 16 or a whole number of registers.
inline constexpr std::uint32_t max_width = 256;

// A sparse row is the probabilities of a node's candidate groups, then their numbers.
inline constexpr std::uint32_t candidates = 4;
inline constexpr std::uint32_t sparse_stride = 2 * candidates;

// No belief is smaller than 2 to this power, so padding lanes need no mask.
inline constexpr float log2_belief_floor = -80;
inline constexpr float log2_impossible = -1e30F;

// What a node keeps per edge: the message that it receives, and a copy of the one that it sends.
// The value is the number of 32-bit words per group.
enum class Storage : std::uint8_t {
  none = 0,     // Naive mean field.
  compact = 1,  // Both in one 32-bit word per group, as 16-bit fixed point.
  exact = 2,    // Two floats per group.
};

struct Layout {
  std::uint32_t width = 0;
  Storage storage = Storage::exact;
  bool sparse = false;
};

// A node's edges to neighbours that are certain of a group, for each of its candidates.
struct SettledLinks {
  alignas(16) float edges[candidates];  // NOLINT(*-avoid-c-arrays)
  float weight[candidates];             // NOLINT(*-avoid-c-arrays)
};

// Consecutive nodes and their state. Arrays are indexed by node or by edge of the whole graph,
// except for those that say otherwise.
struct Block {
  Layout layout;
  std::uint32_t first = 0;
  std::uint32_t last = 0;
  const std::uint64_t* offsets = nullptr;
  const std::uint32_t* neighbors = nullptr;
  std::uint64_t neighbor_count = 0;
  const float* weights = nullptr;  // Null when all are 1; see weight_padding.
  const float* propensity = nullptr;
  const std::uint8_t* pinned = nullptr;  // May be null.
  // For sparse rows, or null: the edges that are not among `neighbors`. Measuring leaves them out.
  const SettledLinks* settled_links = nullptr;
  // For sparse rows, per node and candidate: the place of its group in the block's own arrays.
  const std::uint32_t* places = nullptr;
  float* beliefs = nullptr;
  // From this block's first edge. Each node's edges are padded to whole registers.
  float* messages = nullptr;
  std::uint32_t groups = 0;
  float coupling = 0;  // J
  // Per group, or null. They take the place of J and of Update::repulsion.
  const GroupCouplings* own_couplings = nullptr;
  // With own couplings and no messages: the ends of an edge are taken for independent, so the edge
  // adds its coupling times the neighbour's belief to the field, and has no pair term.
  bool independent_ends = false;
  float strongest_coupling = 0;  // Along any edge, in absolute value.
};

// The mass of a group is the sum of propensity times probability over the nodes: N·ρ(r), or D_r.
struct DenseField {
  const float* mass = nullptr;  // A row. Under one J, a constant may be subtracted from it.
  float* block_mass = nullptr;  // Out: a row, this block's part of the new masses.
  float* block_size = nullptr;  // Out: a row, the sum of the beliefs of its nodes with edges.
};

// Masses are fixed point, so that they never drift.
struct SparseField {
  std::int64_t* mass = nullptr;  // By place. The block adds its changes.
  float units_per_mass = 1;      // A power of two.
};

struct Update {
  float damping = 0;
  float repulsion = 0;                // -J'
  const float* log2_prior = nullptr;  // Per group.
  // When set, new rows go here, from this block's first node, and `beliefs` is only read.
  float* staged = nullptr;
  // Per node, or null. An update that moves a node by `sleep_below` or more sets its value to
  // `wakefulness`, and any other halves it. At 0 the node sleeps, and may be skipped.
  std::uint8_t* awake = nullptr;
  float sleep_below = 0;
  std::uint8_t wakefulness = 2;
  bool skip_sleepers = false;
  // Per node, or null: the share of an update that it takes, if below 1. It is multiplied by
  // `step_shrink` each time that the whole update would move the node by more than `jump`.
  float* steps = nullptr;
  float jump = 0;
  float step_shrink = 1;
  DenseField dense;
  SparseField sparse;
};

struct UpdateSums {
  double movement = 0;   // Σ |new - old| over all beliefs.
  double internal = 0;   // Σ weight · P(both ends in one group), over directed edges.
  double purity = 0;     // Σ propensity · belief²
  double self_mass = 0;  // Σ (propensity · belief)²
  std::uint64_t edges = 0;
  std::uint64_t awake_edges = 0;  // Those of the nodes that are still awake.
};

// Over undirected edges.
struct BetheSums {
  double pair_terms = 0;  // Σ expected coupling - mutual information of the two ends.
  double entropy = 0;     // Of the beliefs of the nodes with edges.
};

// The edges that are expected inside a group, and their weight. They are fixed point, so that no
// order of the blocks changes their sums.
struct Inside {
  static constexpr float unit = 1 << 24;
  std::int64_t edges = 0;
  std::int64_t weight = 0;
};

struct Measure {
  // Rounds of fitting each edge's two messages to its ends' beliefs.
  std::uint32_t rounds = 1;
  // Whether rows are sorted and every neighbour has a row, so that one end can measure an edge.
  // Otherwise each edge counts twice in `inside`.
  bool one_sided = true;
  Inside* inside = nullptr;  // Per group, or for sparse rows per place. The block adds its part.
};

struct Table {
  std::uint32_t lanes;
  // Updates the block's nodes in order.
  UpdateSums (*update)(const Block& block, const Update& update);
  // The block's part of the Bethe free energy of the current beliefs, which it leaves alone.
  BetheSums (*measure)(const Block& block, const Measure& measure);
  // For each node, from the block's first, the weighted sum of its neighbours' `beliefs` rows.
  // Here and below, the width is 4, 8 or a multiple of 16.
  void (*sum_neighbors)(const Block& block, float* sums);
  // product += leftᵀ · right, for `rows` rows of `width` floats.
  void (*add_gram)(const float* left, const float* right, std::size_t rows, std::uint32_t width,
                   float* product);
  // Multiplies each row in place by the square `matrix`.
  void (*transform_rows)(float* data, std::size_t rows, std::uint32_t width, const float* matrix);
};

extern const Table sse2_table;
extern const Table avx2_table;
extern const Table avx512_table;
extern const Table neon_table;

}  // namespace pottsbp::kernel
