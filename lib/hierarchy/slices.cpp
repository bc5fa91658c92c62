#include "hierarchy/slices.hpp"

#include <algorithm>
#include <numeric>
#include <optional>
#include <utility>
#include <vector>

#include "core/tuning.hpp"
#include "graph/rows.hpp"
#include "hierarchy/bundles.hpp"

namespace pottsbp {
namespace {

template <typename Length>
Buffer<std::uint64_t> offsets_of(const std::vector<Length>& lengths) {
  Buffer<std::uint64_t> offsets(lengths.size() + 1);
  offsets[0] = 0;
  std::inclusive_scan(lengths.begin(), lengths.end(), offsets.begin() + 1, std::plus(),
                      std::uint64_t{0});
  return offsets;
}

// The first row of each process, and then the node count. They get equally many entries to add up.
std::vector<std::uint64_t> deal_rows(const std::vector<NodeId>& own_lengths, Peers& peers) {
  std::vector<std::uint64_t> lengths(own_lengths.begin(), own_lengths.end());
  peers.sum(lengths);
  const Buffer<std::uint64_t> offsets = offsets_of(lengths);
  const std::uint64_t work = offsets[lengths.size()] + lengths.size();
  std::vector<std::uint64_t> first;
  for (std::size_t rank = 0; rank <= peers.size(); ++rank) {
    first.push_back(first_node_after(offsets, work * rank / peers.size()));
  }
  return first;
}

// What all processes have of the rows of one slice.
struct RowParts {
  // Frees the arrays of `part` as it goes.
  RowParts(Level& part, const std::vector<std::uint64_t>& first_rows, Peers& peers)
      : senders(peers.size()),
        rows(first_rows[peers.rank() + 1] - first_rows[peers.rank()]),
        offsets(offsets_of(peers.exchange<NodeId>(row_lengths(part), first_rows).items)) {
    std::vector<std::uint64_t> first;
    for (const std::uint64_t row : first_rows) first.push_back(part.offsets[row]);
    neighbors = peers.exchange<NodeId>(std::exchange(part.own_neighbors, {}), first).items;
    weights = peers.exchange<float>(std::exchange(part.own_weights, {}), first).items;
    if (part.network->weighted()) {
      edges = peers.exchange<float>(std::exchange(part.edge_counts, {}), first).items;
    }
  }

  [[nodiscard]] std::uint64_t entries_of(std::size_t row) const {
    std::uint64_t entries = 0;
    for (std::size_t at = row; at < senders * rows; at += rows)
      entries += offsets[at + 1] - offsets[at];
    return entries;
  }

  // The entries before each row, and then all.
  [[nodiscard]] std::vector<std::uint64_t> work() const {
    std::vector<std::uint64_t> before{0};
    for (std::size_t row = 0; row < rows; ++row) before.push_back(before.back() + entries_of(row));
    return before;
  }

  template <typename Bundle>
  void add_up(std::size_t row, RowScratch<Bundle>& scratch) const {
    const auto bundle_at = [&](std::uint64_t entry) {
      return Bundle::of_edges(weights[entry], Bundle::counted ? edges[entry] : 0);
    };
    const std::uint64_t all = entries_of(row);
    scratch.tally.reserve(all);
    for (std::size_t at = row; at < senders * rows; at += rows) {
      // On a level that hardly shrinks, most rows come whole from one sender.
      if (offsets[at + 1] - offsets[at] == all) {
        RowEntry<Bundle>* next = scratch.room_for(all);
        for (std::uint64_t entry = offsets[at]; entry < offsets[at + 1]; ++entry)
          *next++ = {neighbors[entry], bundle_at(entry).rounded()};
        scratch.append(all);
        return;
      }
      for (std::uint64_t entry = offsets[at]; entry < offsets[at + 1]; ++entry)
        scratch.tally.add(neighbors[entry], bundle_at(entry));
    }
  }

  std::size_t senders;
  std::size_t rows;
  Buffer<std::uint64_t> offsets;  // By sender, and then by row.
  std::vector<NodeId> neighbors;
  std::vector<float> weights;
  std::vector<float> edges;  // Empty where the weights tell them.
};

// Replaces the level's rows with the sums of those of its slice.
template <typename Bundle>
void add_up_rows(Level& level, const std::vector<std::uint64_t>& first_rows, Peers& peers,
                 const std::stop_token& stop) {
  const auto first_row = static_cast<NodeId>(first_rows[peers.rank()]);
  std::optional<RowParts> parts(std::in_place, level, first_rows, peers);
  std::vector<NodeId> first = row_blocks(parts->work());
  for (NodeId& row : first) row += first_row;
  std::fill(level.own_offsets.begin(), level.own_offsets.end(), 0);
  RowBlocks<Bundle> rows(level, std::move(first), huge_page);
  rows.fill(stop, [&](NodeId row, RowScratch<Bundle>& scratch) {
    parts->add_up(row - first_row, scratch);
  });
  parts.reset();
  std::move(rows).store(stop, std::identity());
}

bool fits_each_process(const Level& level, const Peers& peers) {
  const double share = 2 * level.network->edges / static_cast<double>(peers.size());
  return level.entries() < tuning::one_task_below_entries ||
         static_cast<double>(level.entries()) < tuning::gathered_below * share;
}

}  // namespace

Level add_up_parts(Level part, Peers& peers, const std::stop_token& stop) {
  sum_over_peers(peers, part.summary);
  peers.sum(std::span(part.masses));
  if (peers.any(!part.anchors.empty())) {
    part.anchors.resize(part.node_count(), no_group);
    peers.minimize(part.anchors);
  }
  const std::vector<std::uint64_t> first_rows = deal_rows(row_lengths(part), peers);
  const Slice slice{&peers, static_cast<NodeId>(first_rows[peers.rank()]),
                    static_cast<NodeId>(first_rows[peers.rank() + 1])};
  part.network->weighted() ? add_up_rows<WeightedBundle<double>>(part, first_rows, peers, stop)
                           : add_up_rows<PlainBundle<double>>(part, first_rows, peers, stop);
  part.slice = slice;
  part.sharing.all_entries = peers.total(part.sharing.all_entries);
  if (!fits_each_process(part, peers)) return part;
  return gather_slices(part, [](NodeId /*node*/, std::uint64_t /*edge*/) { return true; });
}

Level gather_slices(const Level& level, const std::function<bool(NodeId, std::uint64_t)>& keep) {
  Peers& peers = level.row_peers();
  std::vector<NodeId> lengths(level.node_count());
  std::vector<bool> kept(level.neighbors.size());
  std::uint64_t count = 0;
  for (NodeId node = level.first_row(); node < level.last_row(); ++node) {
    for (std::uint64_t edge = level.offsets[node]; edge < level.offsets[node + 1]; ++edge) {
      kept[edge] = keep(node, edge);
      lengths[node] += kept[edge] ? 1 : 0;
    }
    count += lengths[node];
  }
  peers.sum(lengths);
  Level whole;
  whole.network = level.network;
  whole.masses = copy_to_buffer<std::int64_t>(level.masses, {});
  whole.units_per_mass = level.units_per_mass;
  whole.anchors = level.anchors;
  whole.summary = level.summary;
  whole.own_offsets = offsets_of(lengths);
  const std::vector<std::uint64_t> first = peers.first_items(count);
  whole.own_neighbors = Buffer<NodeId>(first.back());
  whole.own_weights = Buffer<float>(first.back());
  if (level.network->weighted()) whole.edge_counts = Buffer<float>(first.back());
  const auto gather = [&]<typename T>(const T* values, Buffer<T>& all) {
    std::vector<T> own;
    own.reserve(count);
    for (std::uint64_t edge = 0; edge < kept.size(); ++edge) {
      if (kept[edge]) own.push_back(values[edge]);
    }
    peers.gather_into<T>(own, first, all);
  };
  gather(level.neighbors.data(), whole.own_neighbors);
  gather(level.weights, whole.own_weights);
  if (level.network->weighted()) gather(level.edge_counts.data(), whole.edge_counts);
  whole.use_own_rows();
  return whole;
}

}  // namespace pottsbp
