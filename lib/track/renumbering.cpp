#include "track/renumbering.hpp"

#include <algorithm>
#include <map>
#include <tuple>
#include <unordered_map>

namespace pottsbp::track {
namespace {

// The slot with which another shares the most nodes. Among equals, the same slot comes first.
struct Match {
  Slot slot = no_slot;
  NodeId nodes = 0;

  void offer(Slot other, NodeId count, bool is_same) {
    if (count > nodes || (count == nodes && is_same)) *this = {other, count};
  }
};

// A slot as it was, and as it is.
struct Account {
  CommunityId old_number = no_group;
  NodeId arrived = 0;
  NodeId departed = 0;
  NodeId newcomers = 0;  // To the graph.
  NodeId dropped = 0;    // From the graph.
  Match heir{};
  Match source{};
  bool passed_on = false;
  bool inherited = false;
};

class LevelRenumbering {
 public:
  LevelRenumbering(Workspace& work, Depth depth) : work_(work), tree_(work.tree), depth_(depth) {
    std::map<std::pair<Slot, Slot>, NodeId> flows;
    for (const auto [node, leaf] : tree_.departures()) {
      const Slot from = slot_above(leaf);
      const Slot to = slot_above(tree_.leaf_of(node));
      if (from != to) ++flows[{from, to}];
    }
    for (const auto& [ends, count] : flows) add_flow(ends.first, ends.second, count);
    for (auto& [slot, account] : accounts_) {
      account.old_number = tree_[slot].number;
      const NodeId stayed = tree_[slot].size - account.arrived;
      if (stayed == 0) continue;
      account.heir.offer(slot, stayed, true);
      account.source.offer(slot, stayed, true);
    }
  }

  void run(CommunityId& next_number, std::vector<Change>& changes) && {
    for (const auto& [slot, account] : accounts_) tree_.set_number(slot, no_group);
    pass_numbers_on();
    give_new_numbers(next_number);
    list_changes(changes);
    if (depth_ == tree_.shown()) reconsider_renumbered();
  }

 private:
  [[nodiscard]] Slot slot_above(Slot leaf) const {
    return leaf != no_slot ? tree_.ancestor(leaf, depth_) : no_slot;
  }
  [[nodiscard]] NodeId old_size(Slot slot) const {
    return tree_[slot].size - accounts_.at(slot).arrived + accounts_.at(slot).departed;
  }

  void add_flow(Slot from, Slot to, NodeId count) {
    if (from != no_slot) accounts_[from].departed += count;
    if (to != no_slot) accounts_[to].arrived += count;
    if (from == no_slot) {
      accounts_[to].newcomers += count;
    } else if (to == no_slot) {
      accounts_[from].dropped += count;
    } else {
      accounts_[from].heir.offer(to, count, false);
      accounts_[to].source.offer(from, count, false);
    }
  }

  void pass_numbers_on() {
    for (auto& [slot, account] : accounts_) {
      if (account.heir.slot == no_slot) continue;
      Account& heir = accounts_.at(account.heir.slot);
      const NodeId lesser = std::min(old_size(slot) - account.dropped,
                                     tree_[account.heir.slot].size - heir.newcomers);
      if (heir.source.slot != slot || 2 * std::uint64_t{account.heir.nodes} < lesser) continue;
      tree_.set_number(account.heir.slot, account.old_number);
      account.passed_on = heir.inherited = true;
    }
  }

  void give_new_numbers(CommunityId& next_number) {
    std::vector<Slot> unnumbered;
    for (const auto& [slot, account] : accounts_) {
      if (!account.inherited && tree_[slot].size > 0) unnumbered.push_back(slot);
    }
    std::ranges::stable_sort(unnumbered, std::greater(),
                             [&](Slot slot) { return tree_[slot].size; });
    for (const Slot slot : unnumbered) tree_.set_number(slot, next_number++);
  }

  void list_changes(std::vector<Change>& changes) const {
    std::map<CommunityId, Change> rows;
    const auto add_row = [&](Change change) {
      change.level = depth_ + 1;
      rows[change.community] = std::move(change);
    };
    for (const auto& [slot, account] : accounts_) {
      const Group& group = tree_[slot];
      if (account.inherited) {
        const NodeId kept = account.source.nodes;
        add_row({0, group.number, Change::Kind::changed, group.size, group.size - kept,
                 old_size(account.source.slot) - kept});
      } else if (group.size > 0) {
        add_row({0, group.number, Change::Kind::created, group.size, group.size, 0});
      }
      if (account.old_number != no_group && !account.passed_on)
        add_row({0, account.old_number, Change::Kind::gone, 0, 0, old_size(slot)});
    }
    // A community that both took one in and gave one off counts as merged.
    for (const auto& [slot, account] : accounts_) {
      if (account.inherited || account.source.slot == no_slot) continue;
      relate(rows.at(tree_[slot].number), rows.at(accounts_.at(account.source.slot).old_number),
             Change::Kind::split);
    }
    for (const auto& [slot, account] : accounts_) {
      if (account.passed_on || account.heir.slot == no_slot) continue;
      relate(rows.at(account.old_number), rows.at(tree_[account.heir.slot].number),
             Change::Kind::merged);
    }
    for (auto& [number, change] : rows) {
      std::ranges::sort(change.others);
      if (change.joined + change.left > 0) changes.push_back(std::move(change));
    }
  }

  // `brief` is new or gone, and `other` is where it came from or went to.
  static void relate(Change& brief, Change& other, Change::Kind kind) {
    brief.others = {other.community};
    if (other.kind == Change::Kind::created || other.kind == Change::Kind::gone) return;
    if (std::exchange(other.kind, kind) != kind) other.others.clear();
    other.others.push_back(brief.community);
  }

  void reconsider_renumbered() {
    const auto reconsider = [&](NodeId node) {
      work_.reconsidered.add(node);
      for (const Link link : work_.graph.links(node)) work_.reconsidered.add(link.node);
    };
    for (const auto [node, leaf] : tree_.departures()) {
      const Slot from = slot_above(leaf);
      const Slot to = slot_above(tree_.leaf_of(node));
      if (from != to && to != no_slot &&
          (from == no_slot || accounts_.at(from).old_number != tree_[to].number))
        reconsider(node);
    }
    for (const auto& [slot, account] : accounts_) {
      if (account.old_number != no_group && account.old_number != tree_[slot].number)
        std::ranges::for_each(tree_.members(slot), reconsider);
    }
  }

  Workspace& work_;
  CommunityTree& tree_;
  Depth depth_;
  std::map<Slot, Account> accounts_;
};

}  // namespace

std::vector<Change> renumber(Workspace& work, std::span<CommunityId> next_numbers) {
  std::vector<Change> changes;
  for (Depth depth = 0; depth < work.tree.depths(); ++depth)
    LevelRenumbering(work, depth).run(next_numbers[depth], changes);
  return changes;
}

}  // namespace pottsbp::track
