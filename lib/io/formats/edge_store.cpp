#include "io/formats/edge_store.hpp"

#include <algorithm>
#include <vector>

#include "io/limits.hpp"
#include "io/text.hpp"
#include "machine/tasks.hpp"

namespace pottsbp::io {
namespace {

std::uint64_t read_limited_count(std::string_view text, std::uint64_t limit,
                                 std::string_view things, const Reading& reading,
                                 std::uint64_t line) {
  if (!is_digits(text)) {
    reading.fail_at(line, "expected the number of {}, found {}", things, excerpt(text));
  }
  const std::uint64_t count = parse_count(text).value_or(limit + 1);
  if (count > limit) {
    reading.fail_at(line, "{} {} are more than the limit of {}", excerpt(text), things, limit);
  }
  return count;
}

}  // namespace

void EdgeStore::add(Edge edge, std::optional<double> weight) {
  append({&edge, 1}, weight ? std::span(&*weight, 1) : std::span<double>());
}

void EdgeStore::append(std::span<const Edge> edges, std::span<const double> weights) {
  if (!weights.empty()) {
    weights_.pad_to(edges_.size(), 1);
    weights_.append(weights);
    weighted_count_ += weights.size();
  }
  edges_.append(edges);
}

void EdgeStore::append(std::span<const Part> parts) {
  std::vector<std::size_t> first{0};
  std::size_t weight_count = 0;
  for (const Part& part : parts) {
    first.push_back(first.back() + part.edges.size());
    weight_count += part.weights.size();
  }
  if (weight_count > 0) weights_.pad_to(edges_.size(), 1);
  weighted_count_ += weight_count;
  double* const weights = weights_.extend(weight_count);
  Edge* const edges = edges_.extend(first.back());
  run_tasks(parts.size(), {}, [&](std::size_t part) {
    std::ranges::copy(parts[part].edges, edges + first[part]);
    if (weight_count > 0) std::ranges::copy(parts[part].weights, weights + first[part]);
  });
}

void EdgeStore::erase_first() {
  edges_.erase_first();
  if (weights_.size() == 0) return;
  weights_.erase_first();
  --weighted_count_;
}

void EdgeStore::drop_weights() {
  weights_.clear();
  weighted_count_ = 0;
}

GraphFile EdgeStore::build(NodeNames names, Format format) {
  const ReadOptions& options = reading_.options();
  if (names.size() == 0 && !reading_.is_batch()) reading_.fail("there are no edges or nodes in it");
  std::span<const double> weights;
  if (weighted_count_ > 0) {
    if (weighted_count_ < size()) {
      reading_.note("weight 1 for {} without a weight", counted(size() - weighted_count_, "edge"));
    }
    weights_.pad_to(size(), 1);
    weights = weights_.items();
  } else if (!options.weight_column.empty() && !options.no_weights && size() > 0) {
    reading_.fail("no edge has the weight {} that --weight-column names",
                  excerpt(options.weight_column));
  }
  const bool refuse_repeats = options.duplicates == Duplicates::error;
  Graph graph;
  try {
    graph =
        Graph::from_edges(names.size(), edges(), weights,
                          {refuse_repeats ? Duplicates::first : options.duplicates, options.stop});
  } catch (const InputError& error) {
    reading_.fail("{}", error.what());
  }
  if (refuse_repeats && graph.duplicates_merged() > 0) report_repeat(graph, names);
  ReadReport report{format,
                    size(),
                    graph.self_loops_dropped(),
                    graph.duplicates_merged(),
                    reading_.notes(),
                    reading_.warnings()};
  return {std::move(graph), std::move(names), std::move(report)};
}

void EdgeStore::report_repeat(const Graph& graph, const NodeNames& names) const {
  const NodeId* const neighbors = graph.neighbors().data();
  std::vector<bool> seen(graph.neighbors().size());
  for (std::uint64_t record = 0;; ++record) {
    reading_.check_stop();
    const Edge edge = edges_.items()[record];
    if (edge.source == edge.target) continue;
    const auto row = graph.offsets().subspan(std::min(edge.source, edge.target), 2);
    const NodeId* entry = std::lower_bound(neighbors + row[0], neighbors + row[1],
                                           std::max(edge.source, edge.target));
    auto was_seen = seen[static_cast<std::size_t>(entry - neighbors)];
    if (was_seen) {
      reading_.fail("edge {} of the file repeats the one between {} and {} (see --duplicates)",
                    record + 1, excerpt(names[edge.source]), excerpt(names[edge.target]));
    }
    was_seen = true;
  }
}

NodeId read_node_count(std::string_view text, const Reading& reading, std::uint64_t line) {
  return static_cast<NodeId>(read_limited_count(text, max_nodes, "nodes", reading, line));
}

std::uint64_t read_edge_count(std::string_view text, const Reading& reading, std::uint64_t line) {
  return read_limited_count(text, max_edges, "edges", reading, line);
}

void check_unmentioned_nodes(std::uint64_t nodes, std::uint64_t mentions, const Reading& reading,
                             std::uint64_t line) {
  if (nodes > mentions + max_unmentioned_nodes) {
    reading.fail_at(line, "{} nodes are declared, but at most {} are used: the limit is {} unused",
                    nodes, mentions, max_unmentioned_nodes);
  }
}

NodeId read_node_number(std::string_view text, NodeId count, const Reading& reading,
                        std::uint64_t line) {
  const std::optional<std::uint64_t> number = parse_count(text);
  if (text.empty()) reading.fail_at(line, "a node number is missing");
  if (number == 0U) reading.fail_at(line, "node 0, but this format numbers nodes from 1");
  if (!number || *number > count) {
    reading.fail_at(line, "expected a node number from 1 to {}, found {}", count, excerpt(text));
  }
  return static_cast<NodeId>(*number - 1);
}

}  // namespace pottsbp::io
