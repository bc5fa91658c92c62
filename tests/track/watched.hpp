#pragma once

#include <map>
#include <set>
#include <utility>
#include <vector>

#include "detect/checks.hpp"
#include "pottsbp/tracker.hpp"

namespace pottsbp::detect_test {

using Pair = std::pair<NodeId, NodeId>;  // The lower node first.
using WeightedEdges = std::map<Pair, double>;

WeightedEdges weighted_edges_of(const Graph& graph);
// All pairs among the nodes from `first` to before `last`, or between two such ranges.
std::vector<Edge> all_pairs(NodeId first, NodeId last);
std::vector<Edge> all_pairs(Pair one, Pair other);

// A tracker beside a plain copy of its graph. After each update, all that the header promises is
// checked against that copy, and against the labels before.
class Watched {
 public:
  explicit Watched(const Graph& graph, const Options& given = {});

  // Both return the changes at the level of the labels.
  std::vector<Change> update(const Batch& batch);
  std::vector<Change> update_to(const Graph& graph, const std::vector<NodeId>& earlier_ids);
  void expect_unchanged() const;

  Options options;
  Result result;
  Tracker tracker;
  WeightedEdges edges;

 private:
  std::vector<Change> check(const std::vector<Change>& changes,
                            const std::vector<NodeId>& earlier_ids);
  void check_level(std::uint32_t level, const Result& before, const std::vector<Change>& changes,
                   const std::vector<NodeId>& earlier_ids);

  std::set<std::pair<std::uint32_t, CommunityId>> retired_;
};

}  // namespace pottsbp::detect_test
