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
  bool by_evidence = false;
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

class AreaSearch {
 public:
  AreaSearch(const Board& board, const Area& area, Workers& workers)
      : board_(board),
        tree_(board.tree),
        area_(area),
        workers_(workers),
        depth_(tree_[area[0]].depth) {
    for (const Slot slot : area) std::ranges::copy(tree_.members(slot), std::back_inserter(nodes_));
    std::ranges::sort(nodes_);
    graph_ = board.graph.subgraph(nodes_);
    for (const double weight : graph_.weights())
      strengths_.push_back(strength_of(weight, board.fitted.typical_weight));
    for (const NodeId node : nodes_) present_.push_back(tree_.slot_of(node, depth_));
    rank_labels(present_);
  }

  Proposal run() && {
    const Options options = search_options();
    found_ = detect_on(workers_, graph_, options);
    if (found_.status == Status::no_structure)
      return {.nodes = std::move(nodes_),
              .soft_evidence = area_.size() > 1 ? std::optional(0.0) : std::nullopt};
    for (std::uint32_t level = 1; level <= found_.hierarchy.levels.size(); ++level)
      terms_.push_back(terms_of(found_.hierarchy.labels(level)));
    Proposal proposal;
    std::optional<std::size_t> level;
    if (area_.size() > 1 && found_.plan != SearchPlan::clustered && !board_.options.level &&
        !board_.options.resolution) {
      // Hard labels can fit faint groups, or noise, better than the truth does.
      const Weighing weighing(workers_, graph_, options);
      proposal.by_evidence =
          found_.evidence > 0 &&
          weighing.figures_of(present_).evidence < tuning::outdated_evidence * found_.evidence &&
          fits_limits(terms_[found_.hierarchy.level - 1]);
      if (proposal.by_evidence) {
        level = found_.hierarchy.level - 1;
        proposal.soft_evidence = found_.evidence - weighing.figures_of(found_.labels).evidence;
      }
    }
    if (!level) level = clearly_better_level();
    for (Depth depth = depth_; level && depth < tree_.depths(); ++depth) {
      if (depth > depth_) level = best_level(depth, *level);
      proposal.levels.push_back(
          found_.hierarchy.labels(static_cast<std::uint32_t>(level.value_or(0) + 1)));
    }
    proposal.nodes = std::move(nodes_);
    return proposal;
  }

 private:
  [[nodiscard]] Options search_options() const {
    const Options& given = board_.options;
    Options options{.seed = given.seed,
                    .model = given.model,
                    .method = given.method,
                    .deterministic = given.deterministic,
                    .stop = board_.stop};
    if (depth_ != tree_.shown()) return options;
    if (given.q) options.q = static_cast<std::uint32_t>(area_.size());
    options.max_size = given.max_size;
    options.min_size = given.min_size;
    return options;
  }

  [[nodiscard]] Terms terms_of(const Partitioned& labels) const {
    Terms terms{.count = label_bound(labels)};
    std::vector<double> volumes(terms.count);
    std::vector<NodeId> sizes(terms.count);
    for (NodeId node = 0; node < nodes_.size(); ++node) {
      volumes[labels[node]] += board_.graph.volume(nodes_[node]);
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
    const Options& options = board_.options;
    const bool count_fits =
        terms.count >= area_.size() ? board_.may_gain(terms.count - area_.size()) : !options.q;
    return count_fits && terms.largest <= options.max_size.value_or(no_group) &&
           terms.smallest >= options.min_size.value_or(0);
  }

  // Of the search's levels from `first` on.
  [[nodiscard]] std::optional<std::size_t> best_level(Depth depth, std::size_t first) const {
    const LevelModel& model = board_.model(depth);
    std::optional<std::size_t> best;
    for (std::size_t level = first; level < terms_.size(); ++level) {
      if (depth == tree_.shown() && !fits_limits(terms_[level])) continue;
      if (!best || terms_[level].value(model) > terms_[*best].value(model)) best = level;
    }
    return best;
  }

  [[nodiscard]] std::optional<std::size_t> clearly_better_level() const {
    const std::optional<std::size_t> best = best_level(depth_, 0);
    if (!best) return best;
    double volume = 0;
    for (const Slot slot : area_) volume += tree_[slot].volume;
    const LevelModel& model = board_.model(depth_);
    const double gain = terms_[*best].value(model) - terms_of(present_).value(model);
    return gain > board_.margin(volume) ? best : std::nullopt;
  }

  const Board& board_;
  const CommunityTree& tree_;
  const Area& area_;
  Workers& workers_;
  Depth depth_;
  std::vector<NodeId> nodes_;
  Graph graph_;
  std::vector<float> strengths_;
  Partitioned present_;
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

void adopt(Board& board, const Proposal& proposal, Depth depth) {
  CommunityTree& tree = board.tree;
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
      std::ranges::transform(board.graph.links(node), std::back_inserter(ends), &Link::node);
    for (std::size_t level = 0; level < slots.size(); ++level) {
      Slot& slot = slots[level][proposal.levels[level][at]];
      if (slot == no_slot) slot = tree.create(home);
      home = slot;
    }
    tree.move(node, home);
  }
  std::ranges::sort(ends);
  ends.erase(std::unique(ends.begin(), ends.end()), ends.end());
  if (!board.options.q) cut_off_pieces(board, ends, no_slot, tree.finest());
  if (proposal.by_evidence) board.ranges[depth] = {};
  board.fit_levels();
  accept_nodes(board, proposal.nodes);
  std::erase_if(slots[0], [&](Slot slot) { return tree[slot].size == 0; });
  if (depth == tree.shown()) accept_groups(board, slots[0]);
}

double volume_of(const CommunityTree& tree, const Area& area) {
  double volume = 0;
  for (const Slot slot : area) volume += tree[slot].volume;
  return volume;
}

bool is_worth_a_search(const Board& board, const Area& area) {
  double nodes = 0;
  double wear = 0;
  for (const Slot slot : area) {
    const Group& group = board.tree[slot];
    nodes += group.size;
    wear += group.unplaced ? group.volume : group.history.wear;
  }
  const bool may_split =
      area.size() > 1 || board.tree[area[0]].depth != board.tree.shown() || board.may_gain(1);
  return may_split && nodes >= tuning::smallest_searched && wear >= tuning::least_searched_wear;
}

}  // namespace

std::vector<Area> worn_areas(Board& board, std::span<const Slot> worn) {
  const CommunityTree& tree = board.tree;
  std::vector<Area> areas;
  board.slot_marks.clear();
  for (const Slot first : worn) {
    if (!board.slot_marks.add(first)) continue;
    Area& area = areas.emplace_back(1, first);
    for (std::size_t next = 0; next < area.size(); ++next) {
      for (const NodeId node : tree.members(area[next])) {
        for (const Link link : board.graph.links(node)) {
          const Slot other = tree.slot_of(link.node, tree[first].depth);
          if (link.strength > 0 && is_worn(tree, other, tuning::neighbor_wear) &&
              board.slot_marks.add(other))
            area.push_back(other);
        }
      }
    }
  }
  return areas;
}

void search_areas(Board& board, std::vector<Area> areas, LazyWorkers& workers) {
  const CommunityTree& tree = board.tree;
  std::erase_if(areas, [&](const Area& area) { return !is_worth_a_search(board, area); });
  if (areas.empty()) return;
  std::vector<Proposal> proposals(areas.size());
  std::vector<double> volumes;
  for (const Area& area : areas) volumes.push_back(volume_of(tree, area));
  const double share = std::reduce(volumes.begin(), volumes.end()) / workers.get().thread_count();
  const auto is_large = [&](std::size_t at) {
    return volumes[at] >= std::max<double>(share, default_block_size);
  };
  workers.get().execute([&] {
    for (std::size_t at = 0; at < areas.size(); ++at) {
      if (is_large(at)) proposals[at] = AreaSearch(board, areas[at], workers.get()).run();
    }
    Workers one_thread(1, Numa::off);
    run_tasks(areas.size(), board.stop, [&](std::size_t at) {
      if (!is_large(at))
        run_isolated([&] { proposals[at] = AreaSearch(board, areas[at], one_thread).run(); });
    });
    for (std::size_t at = 0; at < areas.size(); ++at) {
      const Proposal& proposal = proposals[at];
      if (proposal.soft_evidence) {
        double& soft = board.fitted.soft_evidence;
        soft += *proposal.soft_evidence - soft * volumes[at] / board.graph.volume();
      }
      const Depth depth = tree[areas[at][0]].depth;
      // Those before it may have used up the communities that the options allow.
      const std::size_t count = proposal.levels.empty() ? 0 : label_bound(proposal.levels[0]);
      if (count > 0 && (depth != tree.shown() || count <= areas[at].size() ||
                        board.may_gain(count - areas[at].size())))
        adopt(board, proposal, depth);
    }
  });
}

}  // namespace pottsbp::track
