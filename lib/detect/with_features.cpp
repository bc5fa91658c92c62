#include "detect/with_features.hpp"

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

#include "core/change_tuning.hpp"
#include "core/side_tuning.hpp"
#include "detect/held_start.hpp"
#include "detect/solve.hpp"
#include "features/cell_graph.hpp"
#include "features/mixture.hpp"
#include "features/profiles.hpp"
#include "machine/random.hpp"
#include "walk/beliefs.hpp"

namespace pottsbp {
namespace {

// The nats that it takes to name each node's community.
double cost_of_labels(const Labels& labels, const std::stop_token& stop) {
  const auto sizes = count_by_key<NodeId>(labels.size(), label_bound(labels), stop,
                                          [&](std::size_t node) { return labels[node]; });
  return sum_of(sizes.size(), [&](std::size_t group) {
    return sizes[group] * std::log(static_cast<double>(labels.size()) / sizes[group]);
  });
}

// What some communities explain of the features and of the edges, and what they cost, in nats.
struct Merits {
  [[nodiscard]] double evidence() const { return features + edges - cost; }

  double features;
  double edges;
  double cost;
};

// On a clustered graph, edges are no independent witnesses, and any finer tiles explain more of
// them. So there they count for less, and only as much of finer communities as costs the same.
bool beats(const Merits& blended, const Merits& plain, bool clustered) {
  if (!clustered) return blended.evidence() > plain.evidence();
  const double scale = std::min(blended.cost / plain.cost, 1.0);
  const double gain = blended.features - scale * plain.features +
                      tuning::clustered_edges_count * (blended.edges - scale * plain.edges);
  return gain > std::max(blended.cost - plain.cost, 0.0) &&
         blended.edges > tuning::least_backing_by_edges * scale * plain.edges;
}

// The log-likelihood ratio under one coupling. Own densities would also reward groups that only
// sort the nodes by degree.
double gain_of_edges(const Network& network, const BlockSummary& groups) {
  double inside = 0;
  double expected = 0;
  for (const GroupSums& group : groups) {
    inside += group.weight / network.net_weight;
    expected += std::pow(group.mass / network.mass, 2);
  }
  inside = std::min(inside, 1 - 1e-12);
  if (network.net_weight <= 0 || inside <= expected) return 0;
  return network.edges * (inside * std::log(inside / expected) +
                          (1 - inside) * std::log((1 - inside) / (1 - expected)));
}

// With q given, each group must be the first choice of some node.
void fill_empty_groups(Tall& beliefs, std::uint32_t groups) {
  const auto first_choice = [&](std::size_t node) {
    return std::max_element(beliefs[node], beliefs[node] + groups) - beliefs[node];
  };
  Array<NodeId> sizes = count_by_key<NodeId>(beliefs.rows(), groups, {}, first_choice);
  for (std::uint32_t group = 0; group < groups; ++group) {
    std::optional<std::size_t> best;
    for (std::size_t node = 0; sizes[group] == 0 && node < beliefs.rows(); ++node) {
      if ((!best || beliefs[node][group] > beliefs[*best][group]) && sizes[first_choice(node)] > 1)
        best = node;
    }
    if (!best) continue;
    --sizes[first_choice(*best)];
    sizes[group] = 1;
    std::fill_n(beliefs[*best], groups, 0.F);
    beliefs[*best][group] = 1;
  }
}

class FeatureContest {
 public:
  FeatureContest(Workers& workers, const Graph& graph, const Options& options)
      : workers_(workers),
        graph_(graph),
        options_(options),
        context_(workers, alone_, Adjacency::of(graph), options),
        walk_(context_, graph, options.simd) {}

  Result run() && {
    Result result = choose();
    result.warnings.insert(result.warnings.begin(), warnings_.begin(), warnings_.end());
    Statistics& statistics = result.statistics;
    statistics.phases = context_.phase_times();
    // The solves ran within this clock's phase for the features.
    for (std::size_t at = 0; at < statistics.phases.size(); ++at) {
      PhaseTime& phase = statistics.phases[at];
      phase.seconds += spent_.phases[at].seconds - (phase.name == "features" ? spent_.seconds : 0);
    }
    statistics.sweeps = spent_.sweeps;
    statistics.message_updates = spent_.message_updates;
    return result;
  }

 private:
  Result choose() {
    context_.report(Phase::features);
    const std::optional<Tall> points = embed(walk_, options_.features, options_.seed, warnings_);
    Result plain = counted(search_by_edges(workers_, graph_, options_));
    if (!points) return plain;
    const Likeness likeness = measure_likeness(walk_, *points, options_.seed);
    const bool edges_show_groups = plain.status != Status::no_structure;
    if (likeness.evidence == 0 && edges_show_groups) {
      warnings_.emplace_back(
          "The features are not used: neighbours are no more alike in them than any two nodes.");
      return plain;
    }
    const bool clustered = plain.plan == SearchPlan::clustered;
    const Network network(context_, Adjacency::of(graph_), ModelChoice::of(Request{}));
    std::optional<Blended> blended = blend(network, *points, likeness.step_weight);
    // Profiles blur groups that the edges do not tell apart. Only where the evidence of the edges
    // can be taken at its word may a node's own features compete with them.
    if (likeness.step_weight > 0 && !clustered) {
      std::optional<Blended> own = blend(network, *points, 0);
      if (own && (!blended || beats(own->merits, blended->merits, false))) blended = std::move(own);
    }
    if (!blended) return plain;
    const Merits merits = blended->merits;
    // Any cloud of points has tiles, but those do not pay for their labels.
    const double evidence = std::max(merits.evidence(), likeness.evidence);
    if (evidence <= 0) return plain;
    if (edges_show_groups && !beats(merits, merits_of(network, *points, plain.labels), clustered)) {
      plain.adjustments.emplace_back(
          "The communities of the edges alone are kept, since the features do not improve them.");
      return plain;
    }
    return with_start_held(network, *points,
                           result_of(std::move(*blended), evidence, plain.plan, options_.level),
                           merits.evidence(), likeness.evidence);
  }

  // A warm start stands if it differs from what was found as two searches do, and has evidence.
  // The likeness of neighbours is evidence whatever the labels are.
  Result with_start_held(const Network& network, const Tall& points, Result found,
                         double evidence_of_labels, double evidence_of_likeness) {
    std::optional<Answer> start = answer_of_start(options_, found);
    if (!start) return found;
    const Merits own = merits_of(network, points, start->labels);
    const Merits other = merits_of(network, points, found.labels);
    const double gain = other.evidence() - own.evidence();
    const double chance = tuning::chance_gain_with_features * (other.features + other.edges);
    const double evidence = std::max(evidence_of_labels - gain, evidence_of_likeness);
    if (std::abs(gain) > chance || evidence <= 0) return found;
    return result_of({std::move(*start), found.trust, own}, evidence, found.plan, std::nullopt);
  }

  struct Blended {
    Answer answer;
    Trust trust;
    Merits merits;
  };

  // A search among a sample of the profiles gives the groups, and a field on each node their
  // members.
  std::optional<Blended> blend(const Network& network, const Tall& points, double step_weight) {
    const Profiles profiles = make_profiles(walk_, points, step_weight, options_.seed);
    const auto nodes = indices_where<NodeId>(points.rows(), context_.stop, [&](std::size_t node) {
      return Random(options_.seed + 4, node).uniform() * static_cast<double>(points.rows()) <
             std::max(tuning::sampled_profiles, 8.0 * options_.q.value_or(0));
    });
    Tall sample(nodes.size(), point_width);
    for_each_index(nodes.size(), context_.stop, [&](std::size_t at) {
      std::copy_n(profiles.points[nodes[at]], point_width, sample[at]);
    });
    const std::optional<Mixture> mixture = groups_in(sample);
    if (!mixture) return std::nullopt;
    Field field = settle_field(walk_, profiles.points, *mixture);
    if (options_.q) fill_empty_groups(field.beliefs, mixture->groups);
    Answer answer{.labels = Labels::unwritten(points.rows()),
                  .bound = mixture->groups,
                  .marginals = list_beliefs(field.beliefs, mixture->groups, {}, context_.stop)};
    for_each_index(points.rows(), context_.stop, [&](std::size_t node) {
      answer.labels[node] = answer.marginals.communities[answer.marginals.offsets[node]];
    });
    if (count_distinct(answer.labels) < 2) return std::nullopt;
    const double features = profiles.trust.features * field.share_of_points;
    const Merits merits = merits_of(network, points, answer.labels);
    return Blended{std::move(answer), {1 - features, features}, merits};
  }

  // The natural level of their graph, or a coarser one that fits them better.
  std::optional<Mixture> groups_in(const Tall& sample) {
    Options options = options_;
    options.init.clear();
    options.level = options.max_size = options.min_size = std::nullopt;
    const Result found =
        counted(search_by_edges(workers_, cell_graph(walk_, sample, options_.seed), options));
    if (found.community_count < 2) return std::nullopt;
    const std::uint32_t natural = found.hierarchy.level;
    std::optional<Mixture> best;
    for (std::uint32_t level = options_.q || options_.resolution ? natural : 1; level <= natural;
         ++level) {
      Mixture mixture = fit_mixture(walk_, sample, found.hierarchy.labels(level));
      if (mixture.groups > 1 && (!best || mixture.evidence > best->evidence))
        best = std::move(mixture);
    }
    return best;
  }

  [[nodiscard]] Merits merits_of(const Network& network, const Tall& points,
                                 std::span<const CommunityId> numbers) const {
    const Labels labels = without_gaps(numbers, context_.stop);
    const double edges =
        network.edges > 0
            ? gain_of_edges(
                  network,
                  make_partition(Level::of(network, {}), labels, context_.stop).groups.summary)
            : 0;
    return {gain_of_means(walk_, points, labels), edges, cost_of_labels(labels, context_.stop)};
  }

  Result result_of(Blended blended, double evidence, SearchPlan plan,
                   std::optional<std::uint32_t> level) {
    Options options = options_;
    options.level = level;
    options.resolution.reset();
    Result result = counted(solve_with(workers_, graph_, options, 0, [&](const Search& search) {
      Answer& answer = blended.answer;
      const Network& network = search.network;
      Figures figures{.nodes = network.nodes,
                      .edges = network.edges,
                      .count = answer.bound,
                      .plan = plan,
                      .start = Start::warm,
                      .model = network.model,
                      .simd = search.instance().simd(answer.bound),
                      .chose_count = true};
      if (network.edges > 0) {
        figures = with_fit_of(
            network,
            make_partition(Level::of(network, {}), answer.labels, context_.stop).groups.summary,
            figures);
      }
      figures.evidence = evidence;
      answer.regions = {{figures}};
      answer.disconnected =
          count_disconnected(network.adjacency, answer.labels, answer.bound, context_.stop);
      answer.leaves = answer.labels;
      answer.groups = separate_labels(answer.bound);
      return choose_level(search.instance(), natural_choice(search.instance(), std::move(answer)));
    }));
    result.trust = blended.trust;
    return result;
  }

  // Adds what a solve has spent to the account.
  Result counted(Result result) {
    const Statistics& own = result.statistics;
    spent_.phases.resize(own.phases.size());
    for (std::size_t phase = 0; phase < own.phases.size(); ++phase) {
      spent_.phases[phase].seconds += own.phases[phase].seconds;
      spent_.seconds += own.phases[phase].seconds;
    }
    spent_.sweeps += own.sweeps;
    spent_.message_updates += own.message_updates;
    return result;
  }

  Workers& workers_;
  const Graph& graph_;
  const Options& options_;
  Peers alone_;
  Context context_;
  GraphWalk walk_;
  Statistics spent_;
  std::vector<std::string> warnings_;
};

}  // namespace

Result detect_with_features(Workers& workers, const Graph& graph, const Options& options) {
  return FeatureContest(workers, graph, options).run();
}

}  // namespace pottsbp
