#include "detect/choice.hpp"

#include <algorithm>
#include <optional>
#include <utility>

#include "detect/confidence.hpp"
#include "detect/cuts.hpp"
#include "hierarchy/ladder.hpp"
#include "hierarchy/levels.hpp"
#include "hierarchy/misfit.hpp"
#include "hierarchy/size_limit.hpp"
#include "hierarchy/tree_cutter.hpp"
#include "search/starts.hpp"

namespace pottsbp {
namespace {

class Chooser {
 public:
  Chooser(const Instance& instance, Choice choice)
      : choice_(std::move(choice)),
        lead_(choice_.shown.lead()),
        structure_(choice_.shown.evidence() > 0),
        instance_{instance.context, instance.request, instance.network, lead_.figures.plan},
        request_(instance.request),
        stop_(instance.context.stop),
        peers_(instance.context.peers),
        base_(Level::of(instance.network, request_.pins.labels)) {}

  Choice choose() && {
    instance_.context.report(Phase::hierarchy);
    request_.level ? pick_level() : cut_to_count();
    if (request_.max_size) limit_size();
    if (request_.min_size) join_small();
    if (choice_.shown.labels.size() != instance_.network.node_count())
      show(weigh_cut, choice_.tree.nodes_after(choice_.made, stop_));
    return std::move(choice_);
  }

  Choice hold(Labels labels) && {
    const bool cut = choice_.cut;
    const bool was_natural = choice_.made == choice_.tree.stages[1];
    structure_ = structure_ || choice_.capped_structure;
    show(hold_cut, std::move(labels));
    choice_.cut = cut;
    if (was_natural) {
      choice_.tree.stages = {std::min(choice_.tree.stages[0], choice_.made), choice_.made};
    }
    return std::move(choice_);
  }

 private:
  [[nodiscard]] std::uint32_t count_after(std::size_t made) const {
    return static_cast<std::uint32_t>(choice_.tree.leaves.count() - made);
  }

  void require_room_to_split() const {
    instance_.context.require_memory(multilevel_bytes(instance_.network),
                                     "ask for fewer communities, or raise the memory limit");
  }

  TreeCutter& cutter() {
    if (cutter_) return *cutter_;
    // The coarser levels may join pinned groups, but no cut may.
    if (request_.pins.groups > 0 && request_.resolution) {
      const Labels same = separate_labels(count_after(0));
      pinned_ =
          grow_tree(make_partition(base_, choice_.tree.leaves.labels, stop_), {same, same}, stop_);
    }
    return cutter_.emplace(base_, pinned_ ? *pinned_ : choice_.tree, stop_);
  }

  void cut_to_count() {
    const std::uint32_t natural = count_after(choice_.tree.stages[1]);
    const bool open = request_.leaves_groups_open();
    std::uint32_t count = open ? request_.groups.value_or(natural) : natural;
    if (request_.resolution && (lead_.figures.chose_count || open)) {
      if (*request_.resolution > 1) require_room_to_split();
      count = std::min(cutter().count_at(*request_.resolution),
                       std::max(request_.most_groups(), natural));
    }
    const bool exact = open && (request_.groups || count > request_.most_groups());
    cut_to(exact ? std::min(count, request_.most_groups()) : count, exact);
  }

  void cut_to(std::uint32_t count, bool exact) {
    if (count == count_after(choice_.made)) return;
    const std::uint32_t backed = count_after(0);
    if (count > backed) require_room_to_split();
    if (request_.groups && count > backed)
      instance_.context.notes.add(note::GroupsNotBacked{backed, count});
    show(count <= backed && count != count_after(choice_.tree.stages[1]) ? refine_cut : weigh_cut,
         exact ? exact_cut(count) : cutter().connected_cut(count));
  }

  Labels exact_cut(std::uint32_t count) {
    auto [labels, costly_components] = cutter().exact_cut(count);
    if (costly_components > 0)
      instance_.context.notes.add(note::GroupsSpentOnComponents{costly_components, count});
    return std::move(labels);
  }

  void pick_level() {
    const std::vector<std::size_t> levels = choose_levels(choice_.tree, choice_.made);
    if (*request_.level > levels.size() && *request_.level != finest_level) {
      instance_.context.notes.add(note::NoSuchLevel{*request_.level, levels.size()});
    }
    const std::size_t made = levels[std::min<std::size_t>(*request_.level, levels.size()) - 1];
    if (count_after(made) > request_.most_groups()) {
      instance_.context.notes.add(note::LevelAboveMaxQ{count_after(made), request_.most_groups()});
      return cut_to(request_.most_groups(), true);
    }
    if (made != choice_.made) show(weigh_cut, choice_.tree.nodes_after(made, stop_));
  }

  void limit_size() {
    require_room_to_split();
    const Labels before = choice_.tree.nodes_after(choice_.made, stop_);
    auto [limited, parts] =
        limit_sizes(base_, before, choice_.tree.leaves.labels, *request_.max_size, stop_);
    if (label_bound(limited, peers_) == count_after(choice_.made)) return;
    choice_.capped_structure = choice_.shown.evidence() > 0 && count_after(choice_.made) > 1;
    show(weigh_cut, std::move(limited), std::move(parts));
  }

  void join_small() {
    Labels joined = join_small_groups(choice_.partition(stop_), *request_.min_size,
                                      request_.max_size.value_or(no_group), stop_);
    if (label_bound(joined) < count_after(choice_.made)) show(weigh_cut, std::move(joined));
  }

  // Makes the cut the choice. `parts` may give leaves that refine it.
  template <typename Weigh>
  void show(const Weigh& weigh, Labels labels, std::optional<Labels> parts = {}) {
    Tree& tree = choice_.tree;
    Partition cut = make_partition(base_, std::move(labels), &tree.leaves, stop_);
    const double doubt = request_.leaves_groups_open() && structure_ ? misfit_of_groups() : 0;
    Grouping grouping = weigh(instance_, std::move(cut), lead_);
    instance_.context.report(Phase::confidence);
    if (doubt > 0) grade_beliefs(instance_, doubt, grouping.finding.solution.rows);
    // What is cut from no structure has none, and the components cost nothing.
    double& evidence = grouping.finding.evidence;
    evidence = structure_ ? evidence + cost_of_components(grouping) : std::min(evidence, 0.0);
    choice_.shown = answer_from(instance_, std::move(grouping));
    choice_.cut = true;
    choice_.cut_from_structure = structure_;
    instance_.context.report(Phase::hierarchy);
    Labels shown = choice_.shown.labels;
    close_gaps(shown, choice_.shown.bound, stop_, peers_);
    choice_.made = fit_tree_to(shown, std::move(parts), tree, stop_);
  }

  [[nodiscard]] double misfit_of_groups() const {
    const Tree& tree = choice_.tree;
    Partition groups = make_partition(tree.leaves.groups, tree.leaves_after(tree.stages[0]), stop_);
    groups.labels = tree.nodes_after(tree.stages[0], stop_);
    return misfit(groups, request_.seed);
  }

  // What the evidence of labels that keep all components apart has paid for doing so.
  [[nodiscard]] double cost_of_components(const Grouping& grouping) const {
    const Tree& tree = choice_.tree;
    if (grouping.disconnected > 0 || count_after(tree.joins.size()) == 1) return 0;
    const Partition roots =
        make_partition(tree.leaves.groups, tree.leaves_after(tree.joins.size()), stop_);
    return std::max(-evidence_of(roots.groups), 0.0);
  }

  Choice choice_;
  Region lead_;
  bool structure_;
  Instance instance_;
  const Request& request_;
  const std::stop_token& stop_;
  Peers& peers_;
  Level base_;
  std::optional<Tree> pinned_;
  std::optional<TreeCutter> cutter_;
};

}  // namespace

Partition Choice::partition(const std::stop_token& stop) const {
  const Level base = Level::of(*tree.leaves.groups.network, {});
  return make_partition(base, tree.nodes_after(made, stop), &tree.leaves, stop);
}

Choice natural_choice(const Instance& instance, Answer answer) {
  const std::stop_token& stop = instance.context.stop;
  Peers& peers = instance.context.peers;
  instance.context.report(Phase::hierarchy);
  Partition leaves{answer.leaves, {}, &peers};
  // Groups that avoid each other do not join into larger ones of their kind.
  if (!labels_apply(instance) || instance.network.nodes == 0) {
    const std::uint32_t count = close_gaps(leaves.labels, answer.groups.size(), stop, peers);
    leaves.groups = Level::without_edges(instance.network, count);
    return {std::move(answer), {std::move(leaves), {}, {0, 0}}};
  }
  if (answer.contracted) {
    leaves.groups = *std::exchange(answer.contracted, {});
  } else {
    const std::optional<Partition> nearby = std::exchange(answer.unpatched, {});
    leaves = make_partition(Level::of(instance.network, {}), std::move(leaves.labels),
                            nearby ? &*nearby : nullptr, stop);
  }
  Labels groups = leaves.per_group(std::exchange(answer.leaves, {}));
  relabel(groups, answer.groups, stop);
  const Labels natural = leaves.per_group(answer.labels);
  Tree tree =
      grow_tree(std::move(leaves), {groups, natural}, stop, std::exchange(answer.joins, {}));
  const std::size_t made = tree.stages[1];
  return {std::move(answer), std::move(tree), made};
}

Choice choose_level(const Instance& instance, Choice choice) {
  if (!labels_apply(instance) || instance.network.nodes == 0) return choice;
  return Chooser(instance, std::move(choice)).choose();
}

Choice hold_labels(const Instance& instance, Choice choice, Labels labels) {
  return Chooser(instance, std::move(choice)).hold(std::move(labels));
}

}  // namespace pottsbp
