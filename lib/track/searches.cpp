#include "track/searches.hpp"

#include <algorithm>
#include <map>
#include <numeric>
#include <utility>

#include "core/change_tuning.hpp"
#include "detect/detect.hpp"
#include "track/connect.hpp"
#include "track/group_moves.hpp"
#include "track/node_moves.hpp"
#include "track/weighing.hpp"

namespace pottsbp::track {
namespace {

using Partitioned = std::vector<CommunityId>;

struct Proposal {
  std::vector<NodeId> nodes{};
  // For the area's level and each finer one. Empty if the communities stay.
  std::vector<Partitioned> levels{};
  // What the beliefs add to the evidence of the new labels. Empty if nothing new is known of that.
  std::optional<double> soft_evidence{};
  // Where the communities stay: those of them that the search would have divided.
  std::vector<Slot> doubted{};
  bool has_structure = false;
  std::optional<ResolutionRange> range{};  // What the search has learned of the level.
};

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

double volume_of(const CommunityTree& tree, const Area& area) {
  double volume = 0;
  for (const Slot slot : area) volume += tree[slot].volume;
  return volume;
}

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
  // The search then sees what detect() would, and so picks the level that it would.
  [[nodiscard]] bool is_most_of_graph() const {
    return depth_ == tree_.shown() && !work_.options.level &&
           2 * volume_of(tree_, area_) > work_.graph.volume();
  }

  [[nodiscard]] Options search_options() const {
    const Options& given = work_.options;
    Options options{.seed = given.seed,
                    .model = given.model,
                    .method = given.method,
                    .deterministic = given.deterministic,
                    .stop = work_.stop};
    if (depth_ != tree_.shown()) return options;
    if (given.q) options.q = static_cast<std::uint32_t>(area_.size());
    if (is_most_of_graph()) options.resolution = given.resolution;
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
    const bool sets_level = area_.size() > 1 && is_most_of_graph() && fits_limits(terms_[own]);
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
      if (evidence < tuning::outdated_evidence * found_.evidence ||
          (evidence < found_.evidence - tuning::real_gain(evidence) && gain_of(own) > -margin)) {
        proposal.soft_evidence = found_.evidence - weighing.figures_of(found_.labels).evidence;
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
    const auto break_even = [&](const Terms& coarse, const Terms& fine) {
      return std::max(coarse.inside - fine.inside, 0.0) /
             std::max(coarse.pairs - fine.pairs, 1e-12) / work_.plain_repulsion();
    };
    const Terms coarser = level > 0 ? terms_[level - 1] : terms_of(Partitioned(nodes_.size()));
    return range_between(break_even(coarser, terms_[level]),
                         level + 1 < terms_.size()
                             ? std::optional(break_even(terms_[level], terms_[level + 1]))
                             : std::nullopt);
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
    const bool count_fits =
        terms.count >= area_.size() ? work_.may_gain(terms.count - area_.size()) : !options.q;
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

// For each of the new communities, the parent that most of its nodes have.
std::vector<Slot> parents_for(const CommunityTree& tree, const Proposal& proposal, Depth depth) {
  const Partitioned& labels = proposal.levels[0];
  std::vector<Slot> parents(label_bound(labels), no_slot);
  if (depth == 0) return parents;
  std::map<LabelPair, NodeId> votes;
  std::vector<NodeId> most(parents.size());
  for (std::size_t at = 0; at < labels.size(); ++at) {
    const Slot parent = tree.slot_of(proposal.nodes[at], depth - 1);
    const NodeId count = ++votes[{labels[at], parent}];
    if (count <= most[labels[at]]) continue;
    most[labels[at]] = count;
    parents[labels[at]] = parent;
  }
  return parents;
}

void adopt(Workspace& work, const Proposal& proposal, Depth depth) {
  CommunityTree& tree = work.tree;
  const std::vector<Slot> parents = parents_for(tree, proposal, depth);
  std::vector<std::vector<Slot>> slots;
  for (const Partitioned& labels : proposal.levels)
    slots.emplace_back(label_bound(labels), no_slot);
  std::vector<NodeId> ends = proposal.nodes;
  for (std::size_t at = 0; at < proposal.nodes.size(); ++at) {
    const NodeId node = proposal.nodes[at];
    Slot home = parents[proposal.levels[0][at]];
    // The node may have held together the coarser communities that it leaves.
    if (home != tree.parent(tree.slot_of(node, depth)))
      std::ranges::transform(work.graph.links(node), std::back_inserter(ends), &Link::node);
    for (std::size_t level = 0; level < slots.size(); ++level) {
      Slot& slot = slots[level][proposal.levels[level][at]];
      if (slot == no_slot) slot = tree.create(home);
      home = slot;
    }
    tree.move(node, home);
  }
  std::ranges::sort(ends);
  ends.erase(std::unique(ends.begin(), ends.end()), ends.end());
  if (!work.options.q) cut_off_pieces(work, ends, no_slot, tree.finest());
  work.fit_levels();
  std::erase_if(slots[0], [&](Slot slot) { return tree[slot].size == 0; });
  work.slot_marks.clear();
  for (const Slot slot : slots[0]) work.slot_marks.add(slot);
  accept_nodes(work, proposal.nodes, [&](Slot rival) {
    return tree[rival].depth >= depth && work.slot_marks.has(tree.ancestor(rival, depth));
  });
  if (depth == tree.shown()) accept_groups(work, slots[0]);
}

bool is_worth_a_search(const Workspace& work, const Area& area) {
  double nodes = 0;
  double wear = 0;
  for (const Slot slot : area) {
    const Group& group = work.tree[slot];
    nodes += group.size;
    wear +=
        group.unplaced ? group.volume : std::max(group.history.wear, group.history.wear_since_area);
  }
  const bool may_split =
      area.size() > 1 || work.tree[area[0]].depth != work.tree.shown() || work.may_gain(1);
  return may_split && nodes >= tuning::smallest_searched && wear >= tuning::least_searched_wear;
}

}  // namespace

std::vector<Area> worn_areas(Workspace& work, std::vector<Slot> worn) {
  const CommunityTree& tree = work.tree;
  // In what it takes to be searched together with others.
  const auto wear_of = [&](Slot slot) {
    const Group& group = tree[slot];
    const double wear = group.unplaced ? group.volume : group.history.wear_since_area;
    return wear / (work.doubt() * work.doubt() * tuning::community_wear);
  };
  const auto surplus_of = [&](Slot slot) {
    return wear_of(slot) - tuning::area_wear * tree[slot].volume;
  };
  std::stable_partition(worn.begin(), worn.end(),
                        [&](Slot slot) { return wear_of(slot) >= tree[slot].volume; });
  std::vector<Area> areas;
  work.slot_marks.clear();
  for (const Slot first : worn) {
    if (!work.slot_marks.add(first)) continue;
    Area& area = areas.emplace_back(1, first);
    if (wear_of(first) < tree[first].volume) continue;
    double surplus = surplus_of(first);
    for (std::size_t next = 0; next < area.size(); ++next) {
      for (const NodeId node : tree.members(area[next])) {
        for (const Link link : work.graph.links(node)) {
          const Slot other = tree.slot_of(link.node, tree[first].depth);
          if (link.strength <= 0 || work.slot_marks.has(other) ||
              wear_of(other) < tuning::neighbor_wear * tree[other].volume ||
              surplus + surplus_of(other) < 0)
            continue;
          work.slot_marks.add(other);
          area.push_back(other);
          surplus += surplus_of(other);
        }
      }
    }
  }
  return areas;
}

std::vector<Slot> search_areas(Workspace& work, std::vector<Area> areas, LazyWorkers& workers) {
  const CommunityTree& tree = work.tree;
  std::erase_if(areas, [&](const Area& area) { return !is_worth_a_search(work, area); });
  if (areas.empty()) return {};
  std::vector<Proposal> proposals(areas.size());
  std::vector<double> volumes;
  for (const Area& area : areas) volumes.push_back(volume_of(tree, area));
  const double share = std::reduce(volumes.begin(), volumes.end()) / workers.get().thread_count();
  const auto is_large = [&](std::size_t at) {
    return volumes[at] >= std::max<double>(share, default_block_size);
  };
  workers.get().execute([&] {
    for (std::size_t at = 0; at < areas.size(); ++at) {
      if (is_large(at)) proposals[at] = AreaSearch(work, areas[at], workers.get()).run();
    }
    Workers one_thread(1, Numa::off);
    run_tasks(areas.size(), work.stop, [&](std::size_t at) {
      if (!is_large(at))
        run_isolated([&] { proposals[at] = AreaSearch(work, areas[at], one_thread).run(); });
    });
    for (std::size_t at = 0; at < areas.size(); ++at) {
      const Proposal& proposal = proposals[at];
      if (proposal.soft_evidence) {
        double& soft = work.fitted.soft_evidence;
        soft += *proposal.soft_evidence - soft * volumes[at] / work.graph.volume();
      }
      if (work.options.max_size && areas[at].size() > 1 && 2 * volumes[at] > work.graph.volume())
        work.fitted.capped_structure = proposal.has_structure;
      const Depth depth = tree[areas[at][0]].depth;
      if (proposal.range) work.ranges[depth] = *proposal.range;
      // Those before it may have used up the communities that the options allow.
      const std::size_t count = proposal.levels.empty() ? 0 : label_bound(proposal.levels[0]);
      if (count > 0 && (depth != tree.shown() || count <= areas[at].size() ||
                        work.may_gain(count - areas[at].size())))
        adopt(work, proposal, depth);
    }
  });
  std::vector<Slot> doubted;
  for (const Proposal& proposal : proposals)
    std::ranges::copy(proposal.doubted, std::back_inserter(doubted));
  return doubted;
}

}  // namespace pottsbp::track
