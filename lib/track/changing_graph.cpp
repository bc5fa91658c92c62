#include "track/changing_graph.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/tuning.hpp"
#include "graph/graph_access.hpp"
#include "machine/parallel.hpp"

namespace pottsbp::track {
namespace {

// Of the logs of the absolute weights that are not 0, and of their number.
Sums<2> sum_log_weights(const Graph& graph) {
  const std::span<const double> weights = graph.weights();
  if (weights.empty()) return {{0, static_cast<double>(graph.edge_count())}};
  return sum_of(weights.size(), [&](std::size_t entry) {
    return weights[entry] != 0 ? Sums<2>{{std::log(std::abs(weights[entry])) / 2, 0.5}} : Sums<2>{};
  });
}

double geometric_mean(double logs, double count) {
  return count > 0 ? std::exp(std::clamp(logs / count, -700.0, 700.0)) : 1;
}

}  // namespace

double typical_weight(const Graph& graph) {
  const auto [logs, count] = sum_log_weights(graph).values;
  return geometric_mean(logs, count);
}

float strength_of(double weight, double typical) {
  constexpr double step = 0x1p-16;
  if (weight == 0) return 0;
  const double half = tuning::half_saturation;
  const double saturated = (1 + half) / (1 + half * (typical / std::abs(weight)));
  return static_cast<float>(
      std::copysign(std::max(std::round(saturated / step), 1.0) * step, weight));
}

ChangingGraph::ChangingGraph(const Graph& graph, double typical)
    : volumes_(with_room<double>(graph.node_count())), edges_(graph.edge_count()) {
  const std::span<const NodeId> neighbors = graph.neighbors();
  const std::span<const double> weights = graph.weights();
  links_ = {
      graph.offsets(), [&](std::uint64_t entry) {
        return Link{neighbors[entry], weights.empty() ? 1 : strength_of(weights[entry], typical)};
      }};
  if (graph.weighted()) weights_.emplace(graph.offsets(), [&](auto at) { return weights[at]; });
  const auto sums = sum_over_rows<Sums<3>>(graph.offsets(), {}, [&](NodeId node) {
    double squares = 0;
    for (const Link link : links(node)) {
      volumes_[node] += std::max(link.strength, 0.F);
      squares += static_cast<double>(link.strength) * link.strength;
    }
    return Sums<3>{{volumes_[node], volumes_[node] * volumes_[node], squares}};
  });
  volume_ = sums.values[0];
  squared_volumes_ = sums.values[1];
  squared_strengths_ = sums.values[2];
  const Sums<2> logs = sum_log_weights(graph);
  log_weights_ = logs.values[0];
  nonzero_edges_ = logs.values[1];
}

std::size_t ChangingGraph::place_of(NodeId node, NodeId other) const {
  const std::span<const Link> row = links(node);
  return static_cast<std::size_t>(std::ranges::lower_bound(row, other, {}, &Link::node) -
                                  row.begin());
}

Edit ChangingGraph::find(NodeId one, NodeId other) const {
  if (std::max(one, other) >= node_count()) return {one, other, {}};
  const std::size_t place = place_of(one, other);
  if (place == links(one).size() || links(one)[place].node != other) return {one, other, {}};
  return {one, other, weight_at(one, place), links(one)[place].strength};
}

double ChangingGraph::dispersion() const {
  const double nodes = node_count();
  if (volume_ <= 0) return 1;
  return std::clamp(squared_strengths_ / volume_ - volume_ / (nodes * (nodes - 1)), 1e-3, 1.0);
}

double ChangingGraph::typical_weight() const {
  return geometric_mean(log_weights_, nonzero_edges_);
}

void ChangingGraph::resize(NodeId count) {
  links_.resize(count);
  if (weights_) weights_->resize(count);
  volumes_.resize(count);
}

void ChangingGraph::set_weighted(bool weighted) {
  weights_.reset();
  if (weighted) weights_.emplace(to_graph().offsets(), [](std::uint64_t /*entry*/) { return 1.0; });
}

void ChangingGraph::count(const Edit& edit, int times) {
  if (!edit.weight) return;
  edges_ += times;
  squared_strengths_ += 2.0 * times * edit.strength * edit.strength;
  if (*edit.weight != 0) {
    log_weights_ += weights_ ? times * std::log(std::abs(*edit.weight)) : 0;
    nonzero_edges_ += times;
  }
  const double more = times * static_cast<double>(std::max(edit.strength, 0.F));
  for (const NodeId node : {edit.one, edit.other}) {
    squared_volumes_ += more * (2 * volumes_[node] + more);
    volumes_[node] += more;
    volume_ += more;
  }
}

void ChangingGraph::apply(const Edit& edit) {
  const Edit before = find(edit.one, edit.other);
  count(before, -1);
  for (const auto& [node, other] :
       {std::pair(edit.one, edit.other), std::pair(edit.other, edit.one)}) {
    const std::size_t place = place_of(node, other);
    if (before.weight && edit.weight) {
      links_.at(node, place).strength = edit.strength;
      if (weights_) weights_->at(node, place) = *edit.weight;
    } else if (edit.weight) {
      links_.insert(node, place, {other, edit.strength});
      if (weights_) weights_->insert(node, place, *edit.weight);
    } else if (before.weight) {
      links_.erase(node, place);
      if (weights_) weights_->erase(node, place);
    }
  }
  count(edit, 1);
}

Graph ChangingGraph::to_graph() const {
  CsrArrays arrays{Buffer<std::uint64_t>(node_count() + std::size_t{1}), Buffer<NodeId>(2 * edges_),
                   Buffer<double>(weights_ ? 2 * edges_ : 0)};
  arrays.offsets[0] = 0;
  for (NodeId node = 0; node < node_count(); ++node)
    arrays.offsets[node + 1] = arrays.offsets[node] + links(node).size();
  for_each_row(arrays.offsets, {}, [&](NodeId node) {
    std::ranges::transform(links(node), arrays.neighbors.data() + arrays.offsets[node],
                           &Link::node);
    if (weights_)
      std::ranges::copy((*weights_)[node], arrays.weights.data() + arrays.offsets[node]);
  });
  return GraphAccess::adopt(std::move(arrays));
}

Graph ChangingGraph::subgraph(std::span<const NodeId> nodes) const {
  std::vector<std::uint64_t> offsets{0};
  std::vector<NodeId> neighbors;
  std::vector<double> weights;
  for (const NodeId node : nodes) {
    for (std::size_t place = 0; place < links(node).size(); ++place) {
      const NodeId other = links(node)[place].node;
      const std::size_t at = count_below(nodes, other);
      if (at == nodes.size() || nodes[at] != other) continue;
      neighbors.push_back(static_cast<NodeId>(at));
      if (weights_) weights.push_back(weight_at(node, place));
    }
    offsets.push_back(neighbors.size());
  }
  const auto copy_of = []<typename T>(const std::vector<T>& values) {
    Buffer<T> copy(values.size());
    std::ranges::copy(values, copy.data());
    return copy;
  };
  return GraphAccess::adopt({copy_of(offsets), copy_of(neighbors), copy_of(weights)});
}

}  // namespace pottsbp::track
