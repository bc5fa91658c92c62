#pragma once

#include <functional>
#include <optional>
#include <span>

#include "hierarchy/partition.hpp"
#include "solver/run.hpp"

namespace pottsbp {

// How a caller saves the runs that may be the first to find structure, and takes one up again.
struct Resumption {
  // When set, each may give what takes the place of a first start: a random or a multilevel one.
  std::function<std::optional<RunState>(const Instance&)> load_beliefs{};
  std::function<std::optional<Labels>()> load_labels{};
  std::function<void(const Instance&, Start, const RunState&)> after_sweep{};
  std::function<void(const Instance&, const Solution&)> after_search{};
  // From now on the rows are those of these own nodes only, or else of all.
  std::function<void(std::optional<std::span<const NodeId>>)> narrow_to{};
};

struct RaceResult {
  std::optional<Solution> best;  // Empty when no start had any promise.
  // Of a start from noise that the caller's limit on sweeps cut short.
  std::optional<RunRecord> cut_short;
  SearchPlan plan = SearchPlan::none;
  Partition first_rung;  // Of a multilevel start, if there was one.
};

// Tries the warm, random and multilevel starts that could win. Each is refined by BP, and improved
// by moves if it comes near the best so far, and near the evidence `to_beat`.
RaceResult race(const Instance& instance, Resumption resumption = {}, double to_beat = 0);

// Whether much of the graph lies in parts that are hardly tied to each other. Further effort is
// then better spent on each of those.
bool falls_apart(const Instance& instance, const Solution& solution);

}  // namespace pottsbp
