#include "track/beliefs.hpp"

#include <algorithm>
#include <cmath>

#include "core/tuning.hpp"
#include "detect/marginals.hpp"

namespace pottsbp::track {
namespace {

constexpr float least_listed = 1e-6F;

CommunityId number_of(const CommunityTree& tree, NodeId node) {
  return tree[tree.slot_of(node, tree.shown())].number;
}

double staying_share(double inside, double volume) {
  return (inside + tuning::coin_toss_weight / 2) / (volume + tuning::coin_toss_weight);
}

}  // namespace

Beliefs::Beliefs(const Marginals& marginals)
    : rows_(marginals.offsets, [&](std::uint64_t entry) {
        return Belief{marginals.communities[entry], marginals.probabilities[entry]};
      }) {
  std::vector<CommunityId> chosen;
  for (std::size_t node = 0; node + 1 < marginals.offsets.size(); ++node)
    chosen.push_back(marginals.communities[marginals.offsets[node]]);
  std::ranges::sort(chosen);
  chosen.erase(std::unique(chosen.begin(), chosen.end()), chosen.end());
  std::ranges::copy_if(
      marginals.communities, std::back_inserter(unchosen_),
      [&](CommunityId group) { return !std::ranges::binary_search(chosen, group); });
  unchosen_ = rank_labels(unchosen_);
}

// The candidates are the communities of its neighbours, and those that it believed in before.
void Beliefs::gather_fields(const Workspace& work, NodeId node) {
  const CommunityTree& tree = work.tree;
  const LevelModel& model = work.model(tree.shown());
  const double j = work.fitted.sharpness * model.j / work.graph.dispersion();
  const auto coupling = [&](float strength) {
    return std::clamp<double>(j * strength, min_coupling, max_coupling);
  };
  const double of_plain_edge = std::expm1(coupling(1));
  const Slot own = tree.slot_of(node, tree.shown());
  fields_.assign(1, {own, 0});
  for (const Link link : work.graph.links(node)) {
    const std::span<const Belief> row = rows_[link.node];
    const double sure = row.empty() ? 1 : row[0].probability;
    const double factor = link.strength == 1 ? of_plain_edge : std::expm1(coupling(link.strength));
    // Where all pairs have an edge, the fields must cancel with those of the pairs without one.
    const double field =
        work.graph.dispersion() < 0.5 ? j * link.strength : std::log1p(factor * sure);
    const Slot slot = tree.slot_of(link.node, tree.shown());
    if (slot == own) {
      fields_[0].probability += static_cast<float>(field);
    } else {
      fields_.push_back({slot, static_cast<float>(field)});
    }
  }
  const auto add_earlier = [&](NodeId believer) {
    for (const Belief belief : rows_[believer]) {
      const std::optional<Slot> slot = tree.find(tree.shown(), belief.community);
      if (slot && *slot != own) fields_.push_back({*slot, 0});
    }
  };
  if (tree[own].volume > 0) add_earlier(node);
  if (fields_.size() == 1 && !work.graph.links(node).empty())
    add_earlier(work.graph.links(node)[0].node);
  std::ranges::stable_sort(fields_.begin() + 1, fields_.end(), {}, &Belief::community);
  std::size_t last = 0;
  for (const Belief field : std::span(fields_).subspan(1)) {
    if (field.community != fields_[last].community) fields_[++last] = {field.community, 0};
    fields_[last].probability += field.probability;
  }
  fields_.resize(last + 1);
  const double volume = work.graph.volume(node);
  for (Belief& field : fields_) {
    const Group& group = tree[field.community];
    const double others = group.volume - (field.community == own ? volume : 0);
    field = {group.number, static_cast<float>(field.probability + std::log(group.size) -
                                              j * model.repulsion * volume * others)};
  }
}

// As grade_beliefs() has it, from a walk of two steps.
double Beliefs::most_confidence(const Workspace& work, NodeId node) const {
  const CommunityTree& tree = work.tree;
  double stays = 0;
  for (const Link link : work.graph.links(node)) {
    if (link.strength > 0 &&
        tree.slot_of(link.node, tree.shown()) == tree.slot_of(node, tree.shown()))
      stays += link.strength * staying_share(tree.inside(link.node), work.graph.volume(link.node));
  }
  return 1 - work.fitted.misfit * (1 - staying_share(stays, work.graph.volume(node))) / 2;
}

void Beliefs::write_row(const Workspace& work, NodeId node) {
  std::ranges::stable_sort(fields_.begin() + 1, fields_.end(), std::greater(),
                           &Belief::probability);
  // The label stays the first choice, also where the margin has kept it.
  const float own = fields_[0].probability;
  double total = 0;
  for (Belief& field : fields_) {
    field.probability =
        std::exp(std::min(field.probability - own, &field == fields_.data() ? 0 : -1e-5F));
    total += field.probability;
  }
  for (Belief& field : fields_) field.probability = static_cast<float>(field.probability / total);
  if (fields_.size() > 1 && work.fitted.misfit > 0) {
    const float lead = fields_[0].probability - fields_[1].probability;
    const float doubt =
        std::clamp(fields_[0].probability - static_cast<float>(most_confidence(work, node)), 0.F,
                   0.499F * lead);
    fields_[0].probability -= doubt;
    fields_[1].probability += doubt;
  }
  while (fields_.size() > 1 && fields_.back().probability < least_listed) fields_.pop_back();
  rows_.assign(node, fields_);
}

void Beliefs::refresh(const Workspace& work) {
  rows_.resize(work.graph.node_count());
  for (const NodeId node : work.reconsidered.keys()) {
    if (work.tree.leaf_of(node) == no_slot) continue;
    gather_fields(work, node);
    write_row(work, node);
  }
}

Marginals Beliefs::to_marginals(const Workspace& work) const {
  const CommunityTree& tree = work.tree;
  const auto is_there = [&](Belief belief) {
    return tree.numbered(tree.shown()).contains(belief.community) ||
           std::ranges::binary_search(unchosen_, belief.community);
  };
  const auto rivals = [&](std::size_t node) {
    const std::span<const Belief> row = rows_[static_cast<NodeId>(node)];
    return row.subspan(row.empty() ? 0 : 1);
  };
  Marginals marginals;
  marginals.offsets.resize(work.graph.node_count() + std::size_t{1});
  for_each_index(work.graph.node_count(), {}, [&](std::size_t node) {
    marginals.offsets[node] =
        1 + static_cast<std::uint64_t>(std::ranges::count_if(rivals(node), is_there));
  });
  make_room_for_rows(marginals, {});
  for_each_index(work.graph.node_count(), {}, [&](std::size_t at) {
    const auto node = static_cast<NodeId>(at);
    if (tree.leaf_of(node) == no_slot) return;
    std::uint64_t entry = marginals.offsets[node];
    float& own = marginals.probabilities[entry] = rows_[node][0].probability;
    marginals.communities[entry] = number_of(tree, node);
    for (const Belief belief : rivals(node)) {
      if (is_there(belief)) {
        marginals.communities[++entry] = belief.community;
        marginals.probabilities[entry] = belief.probability;
      } else {
        own = std::min(own + belief.probability, 1.F);
      }
    }
  });
  return marginals;
}

}  // namespace pottsbp::track
