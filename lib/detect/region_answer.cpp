#include "detect/region_answer.hpp"

#include <algorithm>
#include <optional>
#include <utility>

#include "detect/confidence.hpp"
#include "detect/division.hpp"
#include "detect/natural_level.hpp"
#include "hierarchy/misfit.hpp"
#include "hierarchy/reattach.hpp"
#include "hierarchy/splits.hpp"
#include "hierarchy/tiling.hpp"
#include "machine/parallel.hpp"

namespace pottsbp {
namespace {

class RegionBuilder {
 public:
  RegionBuilder(const Instance& instance, Grouping found)
      : instance_(instance),
        network_(instance.network),
        stop_(instance.context.stop),
        seed_(instance.request.seed),
        base_(Level::of(network_, {})),
        found_(std::move(found)),
        groups_(make_partition(base_, found_.labels,
                               std::exchange(found_.finding.solution.origin, {}).get(), stop_)),
        misfit_(misfit(groups_, seed_)) {}

  RegionAnswer build(int depth) && {
    const bool free = found_.finding.chose_count;
    const bool faint_and_planted = is_faint_and_planted();
    find_leaves();
    instance_.context.report(Phase::hierarchy);
    if (subgroups_ && free) part_loose_groups();
    division_ =
        free && depth < tuning::most_depth ? divide(groups_, stop_) : undivided(groups_.groups);
    decide_fates(subgroups_ ? *subgroups_ : groups_, groups_of_leaves_, misfit_ > 0, division_,
                 stop_);
    const std::vector<Join> joins =
        joins_to_natural_level(groups_, division_, misfit_ > 0 && free, seed_, stop_);
    const Partition natural =
        make_partition(groups_.groups, apply_joins(groups_.count(), joins), stop_);

    RegionAnswer region{answer_at(natural)};
    Figures& figures = region.answer.regions[0].figures;
    figures.faint_and_planted = faint_and_planted;

    // Only a region that has company needs to know.
    figures.smooth = depth > 0 && division_.parts.size() == 1 && is_smooth(groups_, seed_, stop_);
    figures.clustered = misfit_ > 0 || (figures.smooth && has_extra_triangles(groups_, seed_));
    if (!figures.clustered && figures.evidence > tuning::cloud_evidence_per_node * figures.nodes)
      figures.smooth = false;
    list_parts(natural, region);
    if (joins.empty() && !any_searched()) region.answer.joins = std::move(division_.joins);
    write_leaves(region.answer);
    return region;
  }

 private:
  [[nodiscard]] bool is_searched(CommunityId group) const {
    return division_.parts[division_.part_of[group]].fate == Fate::searched;
  }
  [[nodiscard]] bool any_searched() const {
    return std::ranges::count(division_.parts, Fate::searched, &Division::Part::fate) > 0;
  }

  // Whether the graph follows the model, and its groups are too faint for hard labels to show much.
  [[nodiscard]] bool is_faint_and_planted() const {
    return found_.finding.solution.entropy >= tuning::faint_entropy * network_.linked_nodes &&
           !network_.like_a_forest() && misfit_ == 0 &&
           bundling(groups_.groups) < tuning::planted_bundling;
  }

  void find_leaves() {
    groups_of_leaves_ = separate_labels(groups_.count());
    // Without short cycles, hard labels show nothing that BP has missed.
    if (instance_.plan == SearchPlan::tree_like) return;
    std::vector<std::uint8_t> tried;
    for (const GroupSums& sums : groups_.groups.summary) {
      tried.push_back(could_have_groups(network_, sums) &&
                      sums.edges >= tuning::least_edges_per_node * sums.size);
    }
    subgroups_ = find_subgroups(base_, groups_, std::exchange(found_.finding.first_rung, {}), tried,
                                seed_, stop_);
    if (!subgroups_) return;
    connect_subgroups();
    groups_of_leaves_ = subgroups_->per_group(groups_.labels);
  }

  // Local moving can take away the node that held a subgroup together.
  void connect_subgroups() {
    Labels labels = subgroups_->labels;
    if (!reattach_pieces(network_, &groups_.labels, {}, labels, stop_)) return;
    for_each_index(labels.size(), stop_, [&](std::size_t node) {
      if (labels[node] == no_group) labels[node] = subgroups_->labels[node];
    });
    subgroups_ = make_partition(base_, std::move(labels), &*subgroups_, stop_);
  }

  // A group gives way to its subgroups if most of it lies in such as hardly touch the others.
  void part_loose_groups() {
    const BlockSummary& groups = groups_.groups.summary;
    const TiedGroups tied(*subgroups_, stop_);
    const std::vector<double> ties = ties_of(tied.level());
    std::vector<double> apart(groups.size());
    for (CommunityId leaf = 0; leaf < subgroups_->count(); ++leaf) {
      const Enclosure sums = Enclosure::of(tied.level(), leaf, ties[leaf]);
      const CommunityId group = groups_of_leaves_[leaf];
      if (sums.hardly_tied() && sums.nodes < groups[group].size) apart[group] += sums.nodes;
    }
    const auto is_loose = [&](CommunityId group) { return 2 * apart[group] > groups[group].size; };
    if (std::ranges::none_of(groups_of_leaves_, is_loose)) return;
    Labels parted = groups_of_leaves_;
    for (CommunityId leaf = 0; leaf < parted.size(); ++leaf) {
      if (is_loose(parted[leaf])) parted[leaf] = groups_.count() + leaf;
    }
    if (parted == groups_of_leaves_) return;
    groups_ = make_partition(subgroups_->groups, std::move(parted), stop_);
    groups_of_leaves_ = std::exchange(groups_.labels, subgroups_->labels);
    relabel(groups_.labels, groups_of_leaves_, stop_);
    groups_.peers = subgroups_->peers;
    take_labels(groups_.labels, groups_.count());
    found_.finding.regrouped = true;
  }

  // The beliefs in each of the old groups pass to the label that most of its nodes have now.
  void take_labels(Labels labels, std::uint32_t count) {
    Labels heirs = majority_labels(found_.labels, found_.bound, labels, stop_, network_.peers());
    BeliefRows& rows = found_.finding.solution.rows;
    rows = join_groups(instance_, rows, labels, heirs, count);
    found_.labels = std::move(labels);
    found_.bound = count;
  }

  Answer answer_at(const Partition& natural) {
    instance_.context.report(Phase::confidence);
    const bool joined = natural.count() < groups_.count();
    const bool regrouped = joined || found_.finding.regrouped;
    if (joined || any_searched()) {
      take_labels(relabeled(groups_.labels, natural.labels, stop_), natural.count());
    }
    if (misfit_ > 0) grade_beliefs(instance_, misfit_, found_.finding.solution.rows);
    Answer answer = answer_from(instance_, std::move(found_));
    Figures& figures = answer.regions[0].figures;
    if (!regrouped) return answer;
    // Hard labels overpay for faint groups, and then BP's evidence is the nearer estimate.
    const Figures of_labels = with_fit_of(network_, natural.groups.summary, figures);
    if (of_labels.evidence > 0 || any_searched()) figures = of_labels;
    return answer;
  }

  void list_parts(const Partition& natural, RegionAnswer& region) const {
    double largest_whole = 0;
    for (const Division::Part& part : division_.parts) {
      if (part.fate == Fate::searched) {
        region.candidates.push_back({natural.labels[part.first_group], part.sums.edges});
        region.answer.regions[0].figures.nodes -= part.sums.size;
      } else if (part.clustered) {
        region.clustered_edges += part.sums.edges;
        if (natural.groups.summary[natural.labels[part.first_group]].size == part.sums.size)
          largest_whole = std::max(largest_whole, part.sums.edges);
      }
    }
    // A part that stays whole is company for smooth regions elsewhere.
    if (largest_whole > 0)
      region.answer.regions.push_back(
          {{.edges = largest_whole, .clustered = true, .smooth = true}});
  }

  void write_leaves(Answer& answer) {
    Partition finest = std::move(subgroups_ ? *subgroups_ : groups_);
    answer.leaves = std::move(finest.labels);
    answer.groups = std::move(groups_of_leaves_);
    // A part that is searched becomes one leaf, since its own search sees more.
    Labels new_leaf = separate_labels(answer.groups.size());
    Labels first_leaf(division_.parts.size(), no_group);
    for (CommunityId leaf = 0; leaf < new_leaf.size(); ++leaf) {
      if (!is_searched(answer.groups[leaf])) continue;
      CommunityId& first = first_leaf[division_.part_of[answer.groups[leaf]]];
      new_leaf[leaf] = first = std::min(first, leaf);
    }
    if (new_leaf != separate_labels(new_leaf.size())) {
      const std::uint32_t count = close_gaps(new_leaf, new_leaf.size(), stop_);
      relabel(answer.leaves, new_leaf, stop_);
      // Its groups become one too.
      for (CommunityId& group : answer.groups) {
        if (is_searched(group)) group = division_.parts[division_.part_of[group]].first_group;
      }
      answer.groups = value_per_part(new_leaf, count, answer.groups, Peers::none());
      close_gaps(answer.groups, division_.part_of.size(), stop_);
      finest.groups = contract(finest.groups, new_leaf, count, stop_);
    }
    answer.contracted = std::move(finest.groups);
  }

  const Instance& instance_;
  const Network& network_;
  const std::stop_token& stop_;
  std::uint64_t seed_;
  Level base_;
  Grouping found_;
  Partition groups_;
  double misfit_;
  std::optional<Partition> subgroups_;
  Labels groups_of_leaves_;
  Division division_;
};

}  // namespace

RegionAnswer answer_for_region(const Instance& instance, Grouping found, int depth) {
  return RegionBuilder(instance, std::move(found)).build(depth);
}

}  // namespace pottsbp
