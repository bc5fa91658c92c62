#include "track/area_search.hpp"

#include <algorithm>
#include <map>
#include <utility>

#include "core/change_tuning.hpp"
#include "core/pieces.hpp"
#include "core/tuning.hpp"
#include "detect/detect.hpp"
#include "track/weighing.hpp"

namespace pottsbp::track {
namespace {

// The two terms of a partition's value.
struct Terms {
  [[nodiscard]] double value(const LevelModel& model) const {
    return (inside - model.repulsion * pairs) / 2;
  }

  double inside = 0;
  double pairs = 0;
  std::size_t count = 0;
  NodeId largest = 0;
  NodeId smallest = 0;
};

class AreaSearch {
 public:
  AreaSearch(const Workspace& work, const Area& area, Workers& workers)
      : work_(work),
        tree_(work.tree),
        area_(area),
        workers_(workers),
        depth_(tree_[area[0]].depth) {
    for (const Slot slot : area) std::ranges::copy(tree_.members(slot), std::back_inserter(nodes_));
    std::ranges::sort(nodes_);
    graph_ = work.graph.subgraph(nodes_);
    if (depth_ == tree_.shown() && (work.options.q || work.options.max_q))
      leave_out_small_components();
    for (const double weight : graph_.weights())
      strengths_.push_back(strength_of(weight, work.fitted.typical_weight));
    for (const NodeId node : nodes_) present_.push_back(tree_.slot_of(node, depth_));
    slots_ = rank_labels(present_);
  }

  Proposal run() && {
    const Options options = search_options();
    found_ = detect_on(workers_, graph_, options);
    if (found_.status == Status::no_structure)
      return {.nodes = std::move(nodes_),
              .soft_evidence = area_.size() > 1 ? std::optional(0.0) : std::nullopt};
    for (std::uint32_t level = 1; level <= found_.hierarchy.levels.size(); ++level)
      terms_.push_back(terms_of(found_.hierarchy.labels(level)));
    Proposal proposal{.has_structure = true};
    std::optional<std::size_t> level = choose_level(options, proposal);
    for (Depth depth = depth_; level && depth < tree_.depths(); ++depth) {
      if (depth > depth_) level = best_level(depth, *level);
      proposal.levels.push_back(
          found_.hierarchy.labels(static_cast<std::uint32_t>(level.value_or(0) + 1)));
    }
    proposal.nodes = std::move(nodes_);
    return proposal;
  }

 private:
  // Where the number of communities is limited, a search would spend some of it on them.
  void leave_out_small_components() {
    const Labels components = connected_pieces(Adjacency::of(graph_), nullptr, work_.stop);
    const auto sizes = count_by_key<NodeId>(nodes_.size(), label_bound(components), work_.stop,
                                            [&](std::size_t node) { return components[node]; });
    const double small = tuning::tiny_component_share * static_cast<double>(nodes_.size()) /
                         static_cast<double>(area_.size());
    std::vector<NodeId> kept;
    for (std::size_t node = 0; node < nodes_.size(); ++node) {
      if (sizes[components[node]] > small) kept.push_back(nodes_[node]);
    }
    if (kept.size() == nodes_.size() || 2 * kept.size() < nodes_.size()) return;
    nodes_ = std::move(kept);
    graph_ = work_.graph.subgraph(nodes_);
  }

  // The search then sees what detect() would, and so picks the level that it would.
  [[nodiscard]] bool is_most_of_graph() const {
    const double share = area_.size() > 1 ? tuning::dominant_area : tuning::dominant_community;
    return depth_ == tree_.shown() && volume_of(tree_, area_) > share * work_.graph.volume();
  }

  // For how many communities of the shown level the options leave room.
  [[nodiscard]] std::uint32_t room() const {
    return static_cast<std::uint32_t>(area_.size() + work_.vacancies());
  }

  [[nodiscard]] Options search_options() const {
    const Options& given = work_.options;
    Options options{.seed = given.seed,
                    .model = given.model,
                    .method = given.method,
                    .deterministic = given.deterministic,
                    .stop = work_.stop};
    if (depth_ != tree_.shown()) return options;
    if (given.q) options.q = room();
    if (given.max_q) options.max_q = room();
    if (is_most_of_graph()) {
      options.resolution = given.resolution;
      options.level = given.level;
    }
    options.max_size = given.max_size;
    options.min_size = given.min_size;
    return options;
  }

  // The level of the search that is to replace the communities, if any.
  std::optional<std::size_t> choose_level(const Options& options, Proposal& proposal) const {
    const std::size_t own = found_.hierarchy.level - 1;
    const Terms present = terms_of(present_);
    LevelModel model = work_.model(depth_);
    double margin = work_.margin(volume_of(tree_, area_));
    const bool sets_level = is_most_of_graph() && fits_limits(terms_[own]);
    if (sets_level) {
      const ResolutionRange range = proposal.range.emplace(range_of(own));
      const double plain = work_.plain_repulsion();
      model.repulsion = std::clamp(model.repulsion / plain, range.lowest, range.highest) * plain;
    }
    const auto gain_of = [&](std::size_t level) {
      return terms_[level].value(model) - present.value(model);
    };
    if (evidence_decides()) {
      // Hard labels can fit faint groups, or noise, better than the truth does.
      const Weighing weighing(workers_, graph_, options);
      const double evidence = weighing.figures_of(present_).evidence;
      const double of_found = weighing.figures_of(found_.labels).evidence;
      const double needed = evidence + tuning::real_gain(evidence);
      if (evidence < tuning::outdated_evidence * found_.evidence || of_found > needed ||
          (found_.evidence > needed && gain_of(own) > -margin)) {
        proposal.soft_evidence = found_.evidence - of_found;
        return own;
      }
    }
    const std::optional<std::size_t> level = sets_level ? own : best_level(depth_, 0);
    for (const Slot slot : area_) margin += sets_level ? 0 : tree_[slot].history.tolerated_split;
    if (!level || gain_of(*level) > margin) return level;
    proposal.doubted = divided_by(*level);
    return std::nullopt;
  }

  [[nodiscard]] ResolutionRange range_of(std::size_t level) const {
    const auto shares_of = [&](const Terms& terms) {
      const double volume = work_.graph.volume();
      return Shares{terms.inside / volume, terms.pairs * work_.plain_repulsion() / volume};
    };
    std::vector<Shares> levels{shares_of(terms_of(Partitioned(nodes_.size())))};
    std::ranges::transform(terms_, std::back_inserter(levels), shares_of);
    return range_of_labels(levels, level + 1);
  }

  [[nodiscard]] Terms terms_of(const Partitioned& labels) const {
    Terms terms{.count = label_bound(labels)};
    std::vector<double> volumes(terms.count);
    std::vector<NodeId> sizes(terms.count);
    for (NodeId node = 0; node < nodes_.size(); ++node) {
      volumes[labels[node]] += work_.graph.volume(nodes_[node]);
      ++sizes[labels[node]];
      for (std::uint64_t edge = graph_.offsets()[node]; edge < graph_.offsets()[node + 1]; ++edge) {
        if (labels[graph_.neighbors()[edge]] == labels[node])
          terms.inside += strengths_.empty() ? 1 : strengths_[edge];
      }
    }
    for (const double volume : volumes) terms.pairs += volume * volume;
    terms.largest = std::ranges::max(sizes);
    terms.smallest = std::ranges::min(sizes);
    return terms;
  }

  [[nodiscard]] bool fits_limits(const Terms& terms) const {
    const Options& options = work_.options;
    const bool count_fits = terms.count <= room() && (!options.q || terms.count >= area_.size());
    return count_fits && terms.largest <= options.max_size.value_or(no_group) &&
           terms.smallest >= options.min_size.value_or(0);
  }

  // Of the search's levels from `first` on.
  [[nodiscard]] std::optional<std::size_t> best_level(Depth depth, std::size_t first) const {
    const LevelModel& model = work_.model(depth);
    std::optional<std::size_t> best;
    for (std::size_t level = first; level < terms_.size(); ++level) {
      if (depth == tree_.shown() && !fits_limits(terms_[level])) continue;
      if (!best || terms_[level].value(model) > terms_[*best].value(model)) best = level;
    }
    return best;
  }

  [[nodiscard]] std::vector<Slot> divided_by(std::size_t level) const {
    const Labels found(found_.hierarchy.labels(static_cast<std::uint32_t>(level + 1)));
    std::map<Slot, double> largest_piece;
    for (const auto& [labels, count] : count_label_pairs(Labels(present_), found, Peers::none()))
      largest_piece[slots_[labels.first]] = std::max(largest_piece[slots_[labels.first]], count);
    std::vector<Slot> divided;
    for (const auto& [slot, count] : largest_piece) {
      if (count < tuning::undivided_share * tree_[slot].size) divided.push_back(slot);
    }
    return divided;
  }

  // It does where the model fits, and the labels are to be the search's own level.
  [[nodiscard]] bool evidence_decides() const {
    return area_.size() > 1 && found_.plan != SearchPlan::clustered && found_.evidence > 0 &&
           !work_.options.level && !work_.options.resolution &&
           fits_limits(terms_[found_.hierarchy.level - 1]);
  }

  const Workspace& work_;
  const CommunityTree& tree_;
  const Area& area_;
  Workers& workers_;
  Depth depth_;
  std::vector<NodeId> nodes_;
  Graph graph_;
  std::vector<float> strengths_;
  Partitioned present_;
  std::vector<Slot> slots_;  // For each of its labels.
  Result found_;
  std::vector<Terms> terms_;
};

}  // namespace

double volume_of(const CommunityTree& tree, const Area& area) {
  double volume = 0;
  for (const Slot slot : area) volume += tree[slot].volume;
  return volume;
}

Proposal search_area(const Workspace& work, const Area& area, Workers& workers) {
  return AreaSearch(work, area, workers).run();
}

}  // namespace pottsbp::track
