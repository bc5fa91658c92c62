// Reads from the rows of a graph, for the steps that look at a sample of it. Nodes are given by
// their positions. All processes ask the same, and get the same answers from the owners.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "core/labels.hpp"
#include "model/network.hpp"

namespace pottsbp {

// How many reads at random places are worth a task.
std::size_t probes_per_task(const Network& network);

// The ends of directed edges, given by their places among all. Ascending ones are found faster.
std::vector<Edge> probe_edges(const Network& network, std::span<const std::uint64_t> entries);

std::vector<NodeId> probe_degrees(const Network& network, std::span<const NodeId> nodes);
Labels probe_labels(const Network& network, const Labels& labels, std::span<const NodeId> nodes);

// Evenly spaced places in a node's row.
struct RowSample {
  NodeId node;
  NodeId first;
  NodeId step;
  NodeId count;
};
// The neighbours there, sample after sample.
std::vector<NodeId> probe_neighbors(const Network& network, std::span<const RowSample> samples);

// 1 for each pair that is an edge. Each source must have a neighbour.
std::vector<NodeId> probe_links(const Network& network, std::span<const Edge> pairs);

}  // namespace pottsbp
