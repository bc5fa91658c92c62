#include "mpi/counts.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>
#include <span>
#include <vector>

namespace pottsbp::mpi {
namespace {

// Sums for each group, in one array that ranks can add up. Edges count from both ends.
class GroupSums {
 public:
  enum Kind : std::uint8_t { nodes, edges_inside, weight_inside, positive, negative, kinds };

  explicit GroupSums(std::size_t groups) : values(kinds * groups), groups_(groups) {}

  double& at(Kind kind, CommunityId group) { return values[kind * groups_ + group]; }
  [[nodiscard]] double total(Kind kind) const {
    return std::accumulate(of(kind).begin(), of(kind).end(), 0.0);
  }
  [[nodiscard]] double squares(Kind kind) const {
    return std::inner_product(of(kind).begin(), of(kind).end(), of(kind).begin(), 0.0);
  }
  // The weight of one sign that chance would put inside groups.
  [[nodiscard]] double expected(Kind sign) const {
    return total(sign) > 0 ? squares(sign) / total(sign) : 0;
  }

  std::vector<double> values;

 private:
  [[nodiscard]] std::span<const double> of(Kind kind) const {
    return std::span(values).subspan(kind * groups_, groups_);
  }
  std::size_t groups_;
};

// Weights are in units of the largest, so that no sum or square overflows.
double unit_of_weight(const Context& context, const CsrArrays& rows) {
  double largest = 0;
  for (const double weight : rows.weights) largest = std::max(largest, std::abs(weight));
  context.peers.maximize({&largest, 1});
  return largest > 0 ? largest : 1;
}

void add_row(const CsrArrays& rows, const Labels& labels, NodeId node, double unit,
             GroupSums& sums) {
  const CommunityId group = labels[node];
  std::uint64_t inside = 0;
  for (std::uint64_t entry = rows.offsets[node]; entry < rows.offsets[node + 1]; ++entry) {
    const bool is_inside = labels[rows.neighbors[entry]] == group;
    inside += static_cast<std::uint64_t>(is_inside);
    if (rows.weights.empty()) continue;
    const double weight = rows.weights[entry] / unit;
    sums.at(GroupSums::weight_inside, group) += is_inside ? weight : 0;
    sums.at(weight < 0 ? GroupSums::negative : GroupSums::positive, group) += std::abs(weight);
  }
  sums.at(GroupSums::nodes, group) += 1;
  sums.at(GroupSums::edges_inside, group) += static_cast<double>(inside);
  if (!rows.weights.empty()) return;
  sums.at(GroupSums::weight_inside, group) += static_cast<double>(inside);
  sums.at(GroupSums::positive, group) +=
      static_cast<double>(rows.offsets[node + 1] - rows.offsets[node]);
}

}  // namespace

PartitionCounts count_partition(const Context& context, const GraphShare& share,
                                const Labels& labels, std::uint32_t groups) {
  const double unit = unit_of_weight(context, share.rows);
  std::vector<GroupSums> parts(context.task_count(), GroupSums(groups));
  context.for_each_task([&](std::size_t task, NodeId first, NodeId last) {
    for (NodeId node = first; node < last; ++node) {
      add_row(share.rows, labels, node, unit, parts[task]);
    }
  });
  GroupSums sums(groups);
  for (const GroupSums& part : parts) {
    std::transform(sums.values.begin(), sums.values.end(), part.values.begin(), sums.values.begin(),
                   std::plus());
  }
  context.peers.sum(sums.values);

  const auto nodes = static_cast<double>(share.node_count);
  const double weight = sums.total(GroupSums::positive) + sums.total(GroupSums::negative);
  const double excess = sums.total(GroupSums::weight_inside) - sums.expected(GroupSums::positive) +
                        sums.expected(GroupSums::negative);
  return {{.pairs_inside = (sums.squares(GroupSums::nodes) - nodes) / 2,
           .edges_inside = sums.total(GroupSums::edges_inside) / 2,
           .pairs = nodes * (nodes - 1) / 2,
           .edges = static_cast<double>(share.edge_count)},
          weight > 0 ? excess / weight : 0};
}

}  // namespace pottsbp::mpi
