// The rows of a contracted level, as they are added up.
#pragma once

#include <array>
#include <cstdint>
#include <utility>
#include <vector>

#include "core/tally.hpp"
#include "hierarchy/level.hpp"
#include "machine/per_thread.hpp"
#include "machine/slabs.hpp"

namespace pottsbp {

// Edges between the same two groups. They are added up in doubles, since a float stops counting at
// 2^24, and kept as floats.
template <typename Real>
struct PlainBundle {
  static constexpr bool counted = false;
  Real weight = 0;

  static PlainBundle of_edges(Real weight, Real /*edges*/) { return {weight}; }
  static PlainBundle of(PlainBundle<float> other) { return {other.weight}; }
  [[nodiscard]] PlainBundle<float> rounded() const { return {static_cast<float>(weight)}; }
  [[nodiscard]] Real edges() const { return weight; }
  PlainBundle operator+(PlainBundle other) const { return {weight + other.weight}; }
  PlainBundle operator-(PlainBundle other) const { return {weight - other.weight}; }
};

template <typename Real>
struct WeightedBundle {
  static constexpr bool counted = true;
  Real weight = 0;
  Real count = 0;

  static WeightedBundle of_edges(Real weight, Real edges) { return {weight, edges}; }
  static WeightedBundle of(WeightedBundle<float> other) { return {other.weight, other.count}; }
  [[nodiscard]] WeightedBundle<float> rounded() const {
    return {static_cast<float>(weight), static_cast<float>(count)};
  }
  [[nodiscard]] Real edges() const { return count; }
  WeightedBundle operator+(WeightedBundle other) const {
    return {weight + other.weight, count + other.count};
  }
  WeightedBundle operator-(WeightedBundle other) const {
    return {weight - other.weight, count - other.count};
  }
};

template <typename Bundle>
struct RowEntry {
  CommunityId group;
  decltype(Bundle().rounded()) bundle;
};

// What one thread adds rows up in.
template <typename Bundle>
struct RowScratch {
  static constexpr std::size_t batch = 512;

  using Piece = std::span<RowEntry<Bundle>>;

  RowScratch(std::size_t groups, Slabs<RowEntry<Bundle>>* all_room)
      : tally(groups), slabs(all_room) {}

  // Room for `more` entries of the block, of which append() keeps the first so many.
  RowEntry<Bundle>* room_for(std::size_t more) {
    if (room.size() < more) room = slabs->take(more);
    return room.data();
  }
  void append(std::size_t more) {
    if (pieces->empty() || pieces->back().data() + pieces->back().size() != room.data())
      pieces->push_back(room.first(0));
    pieces->back() = {pieces->back().data(), pieces->back().size() + more};
    room = room.subspan(more);
    count += more;
  }

  Tally<Bundle> tally;
  Slabs<RowEntry<Bundle>>* slabs;
  Piece room;
  std::vector<Piece>* pieces = nullptr;  // Of the block.
  std::size_t count = 0;                 // Of the row.
  // Edges that leave the group wait here, since a branch on that would be hard to predict.
  std::array<RowEntry<Bundle>, 2 * batch> leaving;
};

// Holds the rows of `level` in blocks until their lengths are all known.
template <typename Bundle>
class RowBlocks {
 public:
  // Block b is the rows from first[b] on. The level's offsets must be 0 outside the blocks. There
  // are about `entries` at most.
  RowBlocks(Level& level, std::vector<NodeId> first, std::uint64_t entries)
      : level_(level), first_(std::move(first)), blocks_(first_.size() - 1), slabs_(entries) {}

  // add_up(row, scratch) leaves the row in the tally, or appends its entries.
  template <typename AddUp>
  void fill(const std::stop_token& stop, const AddUp& add_up) {
    PerThread<RowScratch<Bundle>> scratches(level_.masses.size(), &slabs_);
    run_tasks(blocks_.size(), stop, [&](std::size_t block) {
      RowScratch<Bundle>& scratch = scratches.local();
      std::vector<Piece> pieces;
      scratch.pieces = &pieces;
      for (NodeId row = first_[block]; row < first_[block + 1]; ++row) {
        add_up(row, scratch);
        RowEntry<Bundle>* const entries = scratch.room_for(scratch.tally.size());
        std::size_t count = 0;
        scratch.tally.drain([&](CommunityId other, Bundle bundle) {
          if (bundle.edges() > 0) entries[count++] = {other, bundle.rounded()};
        });
        scratch.append(count);
        level_.own_offsets[row] = std::exchange(scratch.count, 0);
      }
      blocks_[block] = std::move(pieces);
    });
  }

  // Moves the rows into the level, where an edge to a group leads to node_of(group).
  template <typename NodeOf>
  void store(const std::stop_token& stop, const NodeOf& node_of) && {
    const std::uint64_t entries = exclusive_prefix_sum(level_.own_offsets, stop);
    level_.own_neighbors = Buffer<NodeId>(entries);
    level_.own_weights = Buffer<float>(entries);
    if (Bundle::counted) level_.edge_counts = Buffer<float>(entries);
    run_tasks(blocks_.size(), stop, [&](std::size_t block) {
      std::uint64_t at = level_.own_offsets[first_[block]];
      for (const Piece& piece : std::exchange(blocks_[block], {})) {
        for (const auto& [other, bundle] : piece) {
          if (Bundle::counted) level_.edge_counts[at] = bundle.edges();
          level_.own_weights[at] = bundle.weight;
          level_.own_neighbors[at++] = node_of(other);
        }
      }
    });
    level_.use_own_rows();
  }

 private:
  using Piece = typename RowScratch<Bundle>::Piece;

  Level& level_;
  std::vector<NodeId> first_;
  std::vector<std::vector<Piece>> blocks_;
  Slabs<RowEntry<Bundle>> slabs_;
};

}  // namespace pottsbp
