#include "hierarchy/level.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>
#include <type_traits>
#include <utility>

#include "core/tally.hpp"
#include "graph/rows.hpp"

namespace pottsbp {
namespace {

// The nodes of each group, in ascending order, and the work of reading their rows.
struct Members {
  Members(const Level& level, const Labels& labels, std::uint32_t groups)
      : first(std::size_t{groups} + 2), work(std::size_t{groups} + 1), nodes(labels.size()) {
    for (NodeId node = 0; node < labels.size(); ++node) {
      first[labels[node] + 2] += 1;
      work[labels[node] + 1] += level.offsets[node + 1] - level.offsets[node] + 1;
    }
    std::partial_sum(first.begin(), first.end(), first.begin());
    std::partial_sum(work.begin(), work.end(), work.begin());
    for (NodeId node = 0; node < labels.size(); ++node) nodes[first[labels[node] + 1]++] = node;
  }

  std::vector<NodeId> first;
  std::vector<std::uint64_t> work;
  Buffer<NodeId> nodes;
};

// Edges are added up in doubles, since a float stops counting at 2^24.
struct PlainBundle {
  double weight = 0;

  static PlainBundle of(const Level& level, std::uint64_t edge) { return {level.weight(edge)}; }
  [[nodiscard]] double edges() const { return weight; }
  PlainBundle operator+(PlainBundle other) const { return {weight + other.weight}; }
};

struct WeightedBundle {
  double weight = 0;
  double count = 0;

  static WeightedBundle of(const Level& level, std::uint64_t edge) {
    return {level.weight(edge), level.edge_count(edge)};
  }
  [[nodiscard]] double edges() const { return count; }
  WeightedBundle operator+(WeightedBundle other) const {
    return {weight + other.weight, count + other.count};
  }
};

template <typename Bundle>
class Contraction {
 public:
  Contraction(const Level& level, const Labels& labels, std::uint32_t groups)
      : level_(level), labels_(labels), members_(level, labels, groups) {
    coarse_.network = level.network;
    coarse_.masses = Buffer<std::int64_t>(groups);
    coarse_.mass_unit = level.mass_unit;
    coarse_.summary.resize(groups);
    coarse_.anchors.assign(level.anchors.empty() ? 0 : groups, no_group);
    coarse_.own_offsets = Buffer<std::uint64_t>(std::size_t{groups} + 1);
    coarse_.own_offsets[groups] = 0;
  }

  Level run(const std::stop_token& stop) && {
    const std::vector<NodeId> first = row_blocks(members_.work);
    std::vector<Rows> blocks(first.size() - 1);
    run_tasks(blocks.size(), stop, [&](std::size_t block) {
      Tally<Bundle> tally;
      for (CommunityId group = first[block]; group < first[block + 1]; ++group) {
        add_up(group, tally);
        blocks[block].append(tally);
        coarse_.own_offsets[group] = tally.size();
      }
    });

    const std::uint64_t entries = exclusive_prefix_sum(coarse_.own_offsets, stop);
    coarse_.own_neighbors = Buffer<NodeId>(entries);
    coarse_.own_weights = Buffer<float>(entries);
    if (counted) coarse_.edge_counts = Buffer<float>(entries);
    run_tasks(blocks.size(), stop, [&](std::size_t block) {
      const std::uint64_t at = coarse_.own_offsets[first[block]];
      const Rows rows = std::move(blocks[block]);
      std::copy(rows.neighbors.begin(), rows.neighbors.end(), coarse_.own_neighbors.data() + at);
      std::copy(rows.weights.begin(), rows.weights.end(), coarse_.own_weights.data() + at);
      if (counted)
        std::copy(rows.counts.begin(), rows.counts.end(), coarse_.edge_counts.data() + at);
    });
    coarse_.offsets = coarse_.own_offsets;
    coarse_.neighbors = coarse_.own_neighbors;
    coarse_.weights = coarse_.own_weights.data();
    return std::move(coarse_);
  }

 private:
  static constexpr bool counted = std::is_same_v<Bundle, WeightedBundle>;

  struct Rows {
    std::vector<NodeId> neighbors;
    std::vector<float> weights;
    std::vector<float> counts;

    void append(const Tally<Bundle>& tally) {
      for (std::size_t index = 0; index < tally.size(); ++index) {
        neighbors.push_back(tally[index].group);
        weights.push_back(static_cast<float>(tally[index].value.weight));
        if (counted) counts.push_back(static_cast<float>(tally[index].value.edges()));
      }
    }
  };

  // Writes the group's sums, and leaves its edges to other groups in the tally.
  void add_up(CommunityId group, Tally<Bundle>& tally) {
    tally.reset(std::min<std::uint64_t>(members_.work[group + 1] - members_.work[group],
                                        coarse_.masses.size()));
    std::int64_t mass = 0;
    GroupSums sums;
    Bundle inside;
    for (NodeId at = members_.first[group]; at < members_.first[group + 1]; ++at) {
      const NodeId node = members_.nodes[at];
      if (at + 8 < members_.nodes.size()) {
        __builtin_prefetch(&level_.offsets[members_.nodes[at + 8]]);
        __builtin_prefetch(level_.neighbors.data() + level_.offsets[members_.nodes[at + 4]]);
      }
      mass += level_.masses[node];
      sums += level_.sums_of(node);
      if (level_.anchored(node)) coarse_.anchors[group] = level_.anchors[node];
      for (std::uint64_t edge = level_.offsets[node]; edge < level_.offsets[node + 1]; ++edge) {
        const CommunityId other = labels_[level_.neighbors[edge]];
        if (other == group) {
          inside = inside + Bundle::of(level_, edge);
        } else {
          tally.add(other, Bundle::of(level_, edge));
        }
      }
    }
    sums.edges += inside.edges() / 2;
    sums.weight += inside.weight / 2;
    coarse_.masses[group] = mass;
    coarse_.summary[group] = sums;
  }

  const Level& level_;
  const Labels& labels_;
  const Members members_;
  Level coarse_;
};

}  // namespace

Level Level::of(const Network& network, const Labels& anchors, const std::stop_token& stop) {
  Level level;
  level.network = &network;
  level.offsets = network.offsets;
  level.neighbors = network.neighbors;
  level.weights = network.weight_data();
  level.masses = Buffer<std::int64_t>(network.node_count());
  level.mass_unit = std::ldexp(1.0, std::ilogb(network.mass + 1) - 60);
  level.anchors = anchors;
  for_each_index(network.node_count(), stop, [&](std::size_t node) {
    level.masses[node] = static_cast<std::int64_t>(network.propensity[node] / level.mass_unit);
  });
  return level;
}

Level contract(const Level& level, const Labels& labels, std::uint32_t groups,
               const std::stop_token& stop) {
  return level.network->weighted() ? Contraction<WeightedBundle>(level, labels, groups).run(stop)
                                   : Contraction<PlainBundle>(level, labels, groups).run(stop);
}

void join_bound_pieces(const Level& level, Labels& pieces) {
  if (level.anchors.empty() && level.network->linked_nodes == level.network->nodes) return;
  std::map<CommunityId, NodeId> founders;
  Labels joined = separate_labels(pieces.size());
  for (NodeId node = 0; node < level.node_count(); ++node) {
    if (!level.anchored(node) && level.sums_of(node).size > 0) continue;
    const CommunityId key = level.anchored(node) ? level.anchors[node] : no_group;
    joined[pieces[node]] = founders.try_emplace(key, pieces[node]).first->second;
  }
  for (CommunityId& piece : pieces) piece = joined[piece];
}

}  // namespace pottsbp
