#include "solver/belief_rows.hpp"

#include <algorithm>
#include <numeric>

#include "kernel/dispatch.hpp"
#include "machine/parallel.hpp"
#include "machine/random.hpp"

namespace pottsbp {

BeliefRows::BeliefRows(const Instance& instance, std::uint32_t groups, std::uint32_t stride,
                       bool sparse)
    : values_((sparse ? instance.network.node_count() : instance.network.row_count()) * stride),
      groups_(groups),
      stride_(stride),
      sparse_(sparse) {
  const std::vector<std::uint64_t> first(instance.context.first_node.begin(),
                                         instance.context.first_node.end());
  instance.context.workers.place(values_.data(), first, stride * sizeof(float));
}

BeliefRows BeliefRows::dense(const Instance& instance, std::uint32_t groups) {
  return {instance, groups, kernel::padded_width(instance.kernels(groups), groups), false};
}

BeliefRows BeliefRows::sparse(const Instance& instance, std::uint32_t groups) {
  return {instance, groups, kernel::sparse_stride, true};
}

BeliefRows BeliefRows::copy(const Instance& instance) const {
  BeliefRows rows(instance, groups_, stride_, sparse_);
  instance.context.for_each_task([&](std::size_t /*task*/, NodeId first, NodeId last) {
    std::copy(row(first), row(last), rows.row(first));
  });
  return rows;
}

void BeliefRows::set_certain(NodeId node, CommunityId group) {
  if (sparse_) {
    set_candidate(node, 0, group, 1);
    for (std::uint32_t lane = 1; lane < kernel::candidates; ++lane) {
      set_candidate(node, lane, no_group, belief_floor);
    }
  } else {
    std::fill_n(row(node), stride_, belief_floor);
    row(node)[group] = 1;
  }
}

void BeliefRows::rule_out_above(NodeId node, CommunityId group) {
  std::uint32_t kept = sparse_ ? 0 : group;
  while (sparse_ && candidate(node, kept) != group) ++kept;
  const std::span<float> values(row(node), width());
  for (std::uint32_t lane = 0; lane < width(); ++lane) {
    if (lane != kept && values[lane] >= values[kept]) values[lane] = belief_floor;
  }
  const float total = std::accumulate(values.begin(), values.end(), 0.F);
  for (float& value : values) value /= total;
}

float& BeliefRows::belief_in(NodeId node, CommunityId group) {
  float* values = row(node);
  if (!sparse_) return values[group];
  for (std::uint32_t lane = 0; lane < kernel::candidates; ++lane) {
    if (candidate(node, lane) == group) return values[lane];
  }
  const auto lane =
      static_cast<std::uint32_t>(std::min_element(values, values + kernel::candidates) - values);
  set_candidate(node, lane, group, values[lane]);
  return values[lane];
}

void BeliefRows::favour(NodeId node, CommunityId group) {
  if (most_probable(node) == group) return;
  const std::span<float> values(row(node), width());
  const float top = *std::max_element(values.begin(), values.end());
  belief_in(node, group) = top * (1 + 1e-6F);
  const float total = std::accumulate(values.begin(), values.end(), 0.F);
  for (float& value : values) value /= total;
}

void BeliefRows::cast_doubt(NodeId node, CommunityId other, float kept) {
  float& first = *std::max_element(row(node), row(node) + width());
  if (first <= kept) return;
  belief_in(node, other) += first - kept;
  first = kept;
}

void BeliefRows::shift(NodeId node, CommunityId from, CommunityId to, float amount) {
  float& source = belief_in(node, from);
  source = std::max(source - amount, belief_floor);
  belief_in(node, to) += amount;
}

void BeliefRows::normalize(NodeId node) {
  float* values = row(node);
  const float scale = 1 / std::accumulate(values, values + groups_, 0.F);
  for (std::uint32_t lane = 0; lane < stride_; ++lane) {
    values[lane] = lane < groups_ ? std::max(values[lane] * scale, belief_floor) : belief_floor;
  }
}

BeliefRows random_rows(const Instance& instance, std::uint32_t groups, double noise,
                       std::uint64_t seed) {
  BeliefRows rows = BeliefRows::dense(instance, groups);
  instance.context.for_each_task([&](std::size_t task, NodeId first, NodeId last) {
    Random random(instance.context.peers.own_seed(seed), task);
    for (NodeId node = first; node < last; ++node) {
      for (std::uint32_t group = 0; group < groups; ++group) {
        rows.row(node)[group] = static_cast<float>(1 + noise * (2 * random.uniform() - 1));
      }
      rows.normalize(node);
    }
  });
  return rows;
}

void fill_from_labels(const Instance& instance, const Labels& labels, BeliefRows& rows) {
  instance.context.for_each_task([&](std::size_t /*task*/, NodeId first, NodeId last) {
    for (NodeId node = first; node < last; ++node) {
      if (labels[node] != no_group) {
        rows.set_certain(node, labels[node]);
      } else {
        std::fill_n(rows.row(node), rows.groups(), 1.F);
        rows.normalize(node);
      }
    }
  });
}

BeliefRows regroup(const Instance& instance, const BeliefRows& rows, const Labels& new_group,
                   std::uint32_t groups) {
  BeliefRows moved = BeliefRows::dense(instance, groups);
  instance.context.for_each_task([&](std::size_t /*task*/, NodeId first, NodeId last) {
    for (NodeId node = first; node < last; ++node) {
      std::fill_n(moved.row(node), groups, 0.F);
      rows.for_each_belief(node, [&](CommunityId group, float belief) {
        moved.row(node)[new_group[group]] += belief;
      });
      moved.normalize(node);
    }
  });
  return moved;
}

BeliefRows join_groups(const Instance& instance, const BeliefRows& rows, const Labels& labels,
                       const Labels& new_group, std::uint32_t groups) {
  BeliefRows joined = rows.is_sparse() || groups > rows.groups()
                          ? BeliefRows::sparse(instance, groups)
                          : BeliefRows::dense(instance, groups);
  instance.context.for_each_task([&](std::size_t /*task*/, NodeId first, NodeId last) {
    for (NodeId node = first; node < last; ++node) {
      joined.set_certain(node, labels[node]);
      if (rows.is_sparse() && rows.has_one_candidate(node)) continue;
      const CommunityId chosen = rows.most_probable(node);
      rows.for_each_belief(node, [&](CommunityId group, float belief) {
        const CommunityId to = group == chosen ? no_group : new_group[group];
        if (to != no_group && to != labels[node] && belief >= tuning::least_runner_up)
          joined.shift(node, labels[node], to, belief);
      });
      joined.favour(node, labels[node]);
    }
  });
  return joined;
}

void apply_pins(const Instance& instance, BeliefRows& rows) {
  for_each_index(instance.request.pins.flags.size(), instance.context.stop, [&](std::size_t index) {
    const auto node = static_cast<NodeId>(index);
    if (instance.request.pins.holds(node))
      rows.set_certain(node, instance.request.pins.labels[node]);
  });
}

Labels most_probable_labels(const Instance& instance, const BeliefRows& rows) {
  Labels labels = Labels::unwritten(instance.network.node_count());
  for_each_index(labels.size(), instance.context.stop, [&](std::size_t node) {
    labels[node] = rows.most_probable(static_cast<NodeId>(node));
  });
  return labels;
}

}  // namespace pottsbp
