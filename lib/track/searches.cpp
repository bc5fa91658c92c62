#include "track/searches.hpp"

#include <algorithm>
#include <map>
#include <numeric>
#include <utility>

#include "core/change_tuning.hpp"
#include "core/labels.hpp"
#include "track/connect.hpp"
#include "track/group_moves.hpp"
#include "track/node_moves.hpp"

namespace pottsbp::track {
namespace {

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
      area.size() > 1 || work.tree[area[0]].depth != work.tree.shown() || work.vacancies() > 0;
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
      if (is_large(at)) proposals[at] = search_area(work, areas[at], workers.get());
    }
    Workers one_thread(1, Numa::off);
    run_tasks(areas.size(), work.stop, [&](std::size_t at) {
      if (!is_large(at))
        run_isolated([&] { proposals[at] = search_area(work, areas[at], one_thread); });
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
      if (count > 0 && (depth != tree.shown() || count <= areas[at].size() + work.vacancies())) {
        adopt(work, proposal, depth);
        // What the search has left out is still in the old communities.
        if (depth == tree.shown()) join_surplus_communities(work, areas[at]);
      }
    }
  });
  std::vector<Slot> doubted;
  for (const Proposal& proposal : proposals)
    std::ranges::copy(proposal.doubted, std::back_inserter(doubted));
  return doubted;
}

}  // namespace pottsbp::track
