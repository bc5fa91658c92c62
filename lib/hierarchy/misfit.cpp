#include "hierarchy/misfit.hpp"

#include <algorithm>
#include <cmath>

#include "core/tuning.hpp"
#include "hierarchy/triangles.hpp"
#include "machine/parallel.hpp"
#include "machine/random.hpp"
#include "model/probe.hpp"

namespace pottsbp {
namespace {

// A sum over a sample, beside what the model expects of it.
struct Comparison {
  double observed = 0;
  double expected = 0;
  double variance = 0;

  [[nodiscard]] double unexplained_share(double factor = tuning::misfit_factor,
                                         double errors = tuning::misfit_errors) const {
    const double explained = factor * expected + errors * std::sqrt(variance + 1);
    return observed > explained ? 1 - explained / observed : 0;
  }
  // Whether a larger sample would hardly change the verdict.
  [[nodiscard]] bool is_clear() const {
    return std::abs(observed - tuning::misfit_factor * expected) >
           tuning::misfit_errors * std::sqrt(variance + 1);
  }
  Comparison& operator+=(const Comparison& other) {
    observed += other.observed;
    expected += other.expected;
    variance += other.variance;
    return *this;
  }
};

// Of each group's ends of edges.
std::vector<double> shares_inside(const Level& groups) {
  std::vector<double> shares = edges_to_others(groups);
  for (NodeId group = 0; group < groups.node_count(); ++group) {
    const double inside = 2 * groups.summary[group].edges;
    const double all = inside + shares[group];
    shares[group] = all > 0 ? inside / all : 1;
  }
  return shares;
}

class Expectation {
 public:
  explicit Expectation(const Partition& partition)
      : network_(*partition.groups.network),
        summary_(partition.groups.summary),
        shares_(shares_inside(partition.groups)),
        with_ghosts_(network_.sharing().alone() ? Labels()
                                                : network_.sharing().with_ghosts(partition.labels)),
        labels_(network_.sharing().alone() ? partition.labels : with_ghosts_) {}

  // A triangle can be met at each of its edges, and stands for `step` that were not looked up.
  [[nodiscard]] Comparison of_triangles(const SampledEdge& edge, std::uint64_t step,
                                        Side side = Side::inside_groups) const {
    const GroupSums& sums = summary_[edge.group];
    if (sums.mass <= 0) return {};
    const double share = shares_[edge.group];
    // The chance that an edge of each end leads to the same node: in the group of one, or
    // elsewhere.
    const double in_group = share * sums.self_mass / sums.mass;
    const double elsewhere = (1 - share) * (network_.branching + 1) / (2 * network_.edges);
    const double meeting = side == Side::inside_groups
                               ? in_group * share / sums.mass + elsewhere * (1 - share)
                               : (2 * in_group + elsewhere * network_.mass) * (1 - share) /
                                     (network_.mass - sums.mass);
    const double mean = static_cast<double>(edge.lower_degree * edge.higher_degree) * meeting;
    return {edge.triangles, mean, mean * static_cast<double>(2 + step)};
  }

  // The ends' other edges are fewer by `spent` each.
  [[nodiscard]] Comparison of_sample(Side side, std::uint64_t spent, std::uint64_t seed) const {
    Comparison sum;
    for (const auto& [group, lower, higher, triangles] :
         sample_triangles(network_, labels_, side, seed))
      sum +=
          of_triangles({group, lower - spent, higher - spent, triangles}, lookup_step(lower), side);
    return sum;
  }

  // Of one of the node's edges inside its group.
  [[nodiscard]] Comparison of_triangles(NodeId node) const {
    const std::uint64_t degree = network_.degree(node);
    const std::uint64_t first = mix_bits(node);
    for (std::uint64_t tried = 0; tried < degree; ++tried) {
      const NodeId other = network_.neighbors[network_.offsets[node] + (first + tried) % degree];
      if (other >= network_.node_count() || labels_[other] != labels_[node]) continue;
      const auto [lower, higher] = std::minmax({degree - 1, network_.degree(other) - 1});
      const std::uint64_t step = close_lookup_step(lower);
      return of_triangles(
          {labels_[node], lower, higher, common_neighbors(network_, node, other, step)}, step);
    }
    return {};
  }

  // The square of how far the node's edges inside its group are from their share.
  [[nodiscard]] Comparison of_variance(NodeId node) const {
    const double share = shares_[labels_[node]];
    double edges = 0;
    double inside = 0;
    for (std::uint64_t edge = network_.offsets[node]; edge < network_.offsets[node + 1]; ++edge) {
      if (network_.weight(edge) == 0) continue;
      edges += 1;
      inside += labels_[network_.neighbors[edge]] == labels_[node] ? 1 : 0;
    }
    const double variance = edges * share * (1 - share);
    return {std::pow(inside - edges * share, 2), variance, 2 * variance * variance + variance};
  }

 private:
  const Network& network_;
  const BlockSummary& summary_;
  std::vector<double> shares_;
  Labels with_ghosts_;
  const Labels& labels_;
};

std::vector<Comparison> sample_by_family(const Partition& partition, const Expectation& expectation,
                                         std::span<const std::uint32_t> limits,
                                         const Labels& families, const std::stop_token& stop) {
  const Network& network = *partition.groups.network;
  const Array<NodeId> sample =
      indices_where<NodeId>(network.node_count(), stop, [&](std::size_t node) {
        return mix_bits(network.sharing().first_position + node + 1) >> 33 <
               limits[partition.labels[node]];
      });
  Array<Comparison> found(sample.size());
  for_each_index(sample.size(), probes_per_task(network), stop, [&](std::size_t at) {
    const auto later = [&](std::size_t ahead) {
      return sample[std::min(at + ahead, sample.size() - 1)];
    };
    __builtin_prefetch(&network.offsets[later(6)]);
    __builtin_prefetch(network.neighbors.data() + network.offsets[later(3)]);
    found[at] = expectation.of_triangles(sample[at]);
  });
  std::vector<Comparison> sums(label_bound(families));
  for (std::size_t at = 0; at < sample.size(); ++at)
    sums[families[partition.labels[sample[at]]]] += found[at];
  network.peers().sum(std::span(reinterpret_cast<double*>(sums.data()), 3 * sums.size()));
  return sums;
}

}  // namespace

double misfit(const Partition& partition, std::uint64_t seed) {
  const Network& network = *partition.groups.network;
  // BP is exact on a forest.
  if (network.like_a_forest()) return 0;
  const Expectation expectation(partition);
  const Comparison triangles = expectation.of_sample(Side::inside_groups, 0, seed);
  const Sharing& sharing = network.sharing();
  const std::size_t step = sharing.all_nodes / tuning::variance_samples + 1;
  const std::size_t first =
      std::min<std::size_t>((step - sharing.first_position % step) % step, network.node_count());
  Comparison variance =
      sum_of(block_count(network.node_count() - first, step), probes_per_task(network),
             [&](std::size_t at) {
               return expectation.of_variance(static_cast<NodeId>(first + at * step));
             });
  for (double* sum : {&variance.observed, &variance.expected, &variance.variance})
    network.peers().sum({sum, 1});
  return std::max(triangles.unexplained_share(), variance.unexplained_share());
}

bool has_extra_triangles(const Partition& partition, std::uint64_t seed) {
  const Expectation expectation(partition);
  Comparison both = expectation.of_sample(Side::inside_groups, 1, seed);
  both += expectation.of_sample(Side::between_groups, 1, seed);
  return both.unexplained_share(tuning::extra_triangles_factor, tuning::extra_triangles_errors) > 0;
}

std::vector<std::uint8_t> misfit_families(const Partition& partition, const Labels& families,
                                          TriangleTest test, const std::stop_token& stop) {
  const std::size_t count = label_bound(families);
  if (count == 0) return {};
  std::vector<double> sizes(count);
  for (CommunityId group = 0; group < families.size(); ++group) {
    if (families[group] != no_group) sizes[families[group]] += partition.groups.summary[group].size;
  }
  const Expectation expectation(partition);
  std::vector<Comparison> sums(count);
  for (const double stage : {test.first_share, 1.0}) {
    // A node is in the sample when its hash is below that of its group.
    std::vector<std::uint32_t> limits(families.size());
    for (CommunityId group = 0; group < families.size(); ++group) {
      const CommunityId family = families[group];
      if (family == no_group || sums[family].is_clear()) continue;
      const double share = std::min(test.samples / std::max(sizes[family], 1.0), 1.0);
      limits[group] = static_cast<std::uint32_t>(stage * share * 0x1p31);
    }
    const std::vector<Comparison> found =
        sample_by_family(partition, expectation, limits, families, stop);
    for (std::size_t family = 0; family < count; ++family) {
      if (!sums[family].is_clear()) sums[family] = found[family];
    }
    if (stage == 1) break;
  }
  std::vector<std::uint8_t> flags(count);
  for (std::size_t family = 0; family < count; ++family)
    flags[family] = sums[family].unexplained_share(test.factor, test.errors) > 0 ? 1 : 0;
  return flags;
}

}  // namespace pottsbp
