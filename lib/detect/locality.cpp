#include "detect/locality.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "core/pieces.hpp"
#include "core/subgraph.hpp"
#include "detect/guests.hpp"
#include "detect/region.hpp"
#include "machine/parallel.hpp"

namespace pottsbp {
namespace {

// A repulsive edge connects as much as any other.
Labels components_of(const Network& network, const std::stop_token& stop) {
  Adjacency graph = network.adjacency;
  Buffer<double> magnitudes;
  if (network.weights.lowest < 0) {
    magnitudes = Buffer<double>(graph.weights.size());
    for_each_index(magnitudes.size(), stop,
                   [&](std::size_t edge) { magnitudes[edge] = std::abs(graph.weights[edge]); });
    graph.weights = magnitudes;
  }
  return connected_pieces(graph, nullptr, stop);
}

BlockSummary sum_components(const Network& network, const Labels& labels, std::uint32_t count,
                            const std::stop_token& stop) {
  BlockSummary summary =
      sum_by_key(BlockSummary(count), labels.size(), stop, [&](std::size_t at, BlockSummary& part) {
        const auto node = static_cast<NodeId>(at);
        GroupSums sums = GroupSums::of_node(network.propensity[node], network.degree(node) > 0);
        if (network.weighted()) {
          for (std::uint64_t edge = network.offsets[node]; edge < network.offsets[node + 1]; ++edge)
            sums +=
                {.edges = network.weight(edge) != 0 ? 0.5 : 0, .weight = network.weight(edge) / 2};
        } else {
          sums.edges = sums.weight = static_cast<double>(network.degree(node)) / 2;
        }
        part[labels[node]] += sums;
      });
  sum_over_peers(network.peers(), summary);
  return summary;
}

// Components are known for free, so they cost no evidence where they add none.
Figures figures_of_components(const Instance& instance, const BlockSummary& summary) {
  Figures figures{.damping = instance.request.damping.value_or(tuning::default_damping),
                  .count = static_cast<std::uint32_t>(summary.size()),
                  .simd = instance.simd(1),
                  .chose_count = true};
  if (instance.network.edges == 0) return figures;
  figures = with_fit_of(instance.network, summary, figures);
  if (figures.evidence <= 0)
    figures.evidence = figures.free_energy = figures.j = figures.j_prime = 0;
  return figures;
}

// The request for some of the nodes. Its warm start has no gaps.
Request narrowed(const Request& whole, const Labels& warm, std::span<const NodeId> nodes,
                 Peers& peers) {
  Request request = whole;
  if (!whole.starts_warm) return request;
  for (const NodeId node : nodes) request.warm.push_back(warm[node]);
  request.numbers = rank_labels(request.warm, peers);
  request.starts_warm = request.numbers.size() > 1;
  if (!request.starts_warm) request.warm.clear();
  return request;
}

// The searches of some lists of a graph's nodes.
class InnerSearches {
 public:
  // `lists` has the list of each node, and `edges` those of each list, in falling order.
  InnerSearches(Context& context, Request request, const Adjacency& graph, const Labels& lists,
                std::vector<double> edges, int depth)
      : context_(context),
        warm_(std::exchange(request.warm, {})),
        request_(std::move(request)),
        graph_(graph),
        lists_(lists, static_cast<std::uint32_t>(edges.size()), context.stop),
        edges_(std::move(edges)),
        depth_(depth),
        outcomes_(edges_.size()) {
    request_.numbers.clear();
  }

  // The first so many get all threads, one after the other. The others get one each.
  void run(std::size_t large, const Resumption& resumption) {
    for (CommunityId list = 0; list < large; ++list) {
      context_.report(Phase::preparing);
      search(list, context_.workers, list == 0 ? resumption : Resumption{});
    }
    if (large == edges_.size()) return;
    Workers one_thread(1, Numa::off);
    // In turns, since only this thread reports progress. The first ones are the largest.
    for (std::size_t first = large, count = tuning::regions_per_turn; first < edges_.size();
         first += count, count *= 2) {
      context_.report(Phase::small_regions);
      run_tasks(std::min(count, edges_.size() - first), context_.stop, [&](std::size_t task) {
        run_isolated([&] { search(static_cast<CommunityId>(first + task), one_thread, {}); });
      });
    }
  }

  // The patches refer to this object. The largest search has the last word in the notes.
  std::vector<Patch> take_patches() {
    std::vector<Patch> patches;
    for (auto list = static_cast<CommunityId>(outcomes_.size()); list-- > 0;) {
      Outcome& outcome = outcomes_[list];
      context_.spent += outcome.spent;
      if (list == 0 || outcome.answer.evidence() > 0) context_.notes.add_all(outcome.notes);
      if (outcome.answer.bound > 1) {
        patches.push_back({lists_.of(list), std::move(outcome.answer)});
      } else {
        patches.push_back({{}, {.regions = std::move(outcome.answer.regions)}});
      }
    }
    return patches;
  }

 private:
  struct Outcome {
    Answer answer;
    Spending spent;
    Notes notes;
  };

  void search(CommunityId list, Workers& workers, const Resumption& resumption) {
    const Subgraph subgraph(graph_, lists_, list, context_.stop);
    const Adjacency graph = subgraph.adjacency();
    Context context(context_, workers, graph);
    const Request request = narrowed(request_, warm_, lists_.of(list), context.peers);
    if (resumption.narrow_to) resumption.narrow_to(lists_.of(list));
    Network network(context, graph, ModelChoice::of(request));
    Answer answer = search_components({context, request, network, depth_}, resumption);
    answer.contracted.reset();
    answer.unpatched.reset();
    outcomes_[list] = {std::move(answer), std::move(context.spent), std::move(context.notes)};
  }

  Context& context_;
  Labels warm_;
  Request request_;
  const Adjacency& graph_;
  NodeLists lists_;
  std::vector<double> edges_;
  int depth_;
  std::vector<Outcome> outcomes_;
};

std::vector<double> edges_of(std::span<const Candidate> candidates) {
  std::vector<double> edges;
  for (const Candidate& candidate : candidates) edges.push_back(candidate.edges);
  return edges;
}

// How many, from the largest, would keep the other workers waiting if only one took them.
std::size_t count_large(std::span<const double> edges, std::size_t workers) {
  double rest = std::accumulate(edges.begin(), edges.end(), 0.0);
  std::size_t large = 0;
  while (large < edges.size() && edges[large] * static_cast<double>(workers) >= rest)
    rest -= edges[large++];
  return large;
}

// Each node's place among the candidates, or no_group.
Labels lists_of(const Answer& answer, std::span<const Candidate> candidates,
                const std::stop_token& stop) {
  Labels places(answer.bound, no_group);
  for (CommunityId place = 0; place < candidates.size(); ++place)
    places[candidates[place].label] = place;
  return relabeled(answer.labels, places, stop);
}

// Each process searches some of the candidates alone.
void search_as_guests(const Search& search, std::span<const Candidate> candidates, Answer& answer) {
  Context& whole = search.context;
  const Guests guests(search.network.adjacency, lists_of(answer, candidates, whole.stop),
                      whole.stop);
  const Adjacency graph = guests.adjacency();
  Context context(whole, whole.workers, graph);
  Request request = search.request;
  if (request.starts_warm) request.warm = guests.fetch(search.request.warm);
  std::vector<double> edges;
  for (const CommunityId place : guests.families()) edges.push_back(candidates[place].edges);
  const std::size_t large = count_large(edges, whole.workers.thread_count());
  InnerSearches searches(context, std::move(request), graph, guests.lists(), std::move(edges),
                         search.depth + 1);
  searches.run(large, {});
  Answer found = certain_answer(Labels(graph.node_count()), 1, whole.stop);
  apply_patches(searches.take_patches(), found, whole.stop);
  std::vector<NodeId> nodes;
  std::vector<Patch> patches;
  patches.push_back(guests.bring_home(std::move(found), nodes));
  apply_patches(std::move(patches), answer, whole.stop);
  whole.spent +=
      {whole.peers.total(context.spent.searches), whole.peers.total(context.spent.sweeps),
       whole.peers.total(context.spent.message_updates)};
  for (const Note& note : whole.peers.gather(context.notes.all()).items) whole.notes.add(note);
}

}  // namespace

bool could_have_groups(const Network& network, const GroupSums& sums) {
  const bool complete = !network.weighted() && 2 * sums.edges >= sums.size * (sums.size - 1);
  const bool tree = sums.edges < sums.size;
  return !complete &&
         sums.size >= (tree ? tuning::smallest_searched_tree : tuning::smallest_searched);
}

void search_inside(const Search& search, std::vector<Candidate> candidates, Answer& answer,
                   const Resumption& resumption) {
  if (candidates.empty()) return;
  Context& context = search.context;
  std::ranges::stable_sort(candidates, std::greater(), &Candidate::edges);
  const bool alone = context.peers.alone();
  // The largest always reports its progress, and is saved.
  const std::size_t large =
      std::max<std::size_t>(count_large(edges_of(candidates), alone ? context.workers.thread_count()
                                                                    : context.peers.size()),
                            1);
  if (!alone && large < candidates.size()) {
    search_as_guests(search, std::span(candidates).subspan(large), answer);
    candidates.resize(large);
  }
  InnerSearches searches(context, search.request, search.network.adjacency,
                         lists_of(answer, candidates, context.stop), edges_of(candidates),
                         search.depth + 1);
  searches.run(large, resumption);
  context.report(Phase::results);
  apply_patches(searches.take_patches(), answer, context.stop);
}

Answer search_components(const Search& search, const Resumption& resumption) {
  const Network& network = search.network;
  const std::stop_token& stop = search.context.stop;
  Labels labels = components_of(network, stop);
  Peers& peers = search.context.peers;
  const std::uint32_t bound = label_bound(labels, peers);
  if (bound <= 1) {
    labels = {};
    return search_region(search, resumption);
  }
  const std::uint32_t count = close_gaps(labels, bound, stop, peers);
  const BlockSummary summary = sum_components(network, labels, count, stop);
  Answer answer = certain_answer(std::move(labels), count, stop);
  answer.regions.push_back({figures_of_components(search.instance(), summary)});
  std::vector<Candidate> candidates;
  for (CommunityId component = 0; component < count; ++component) {
    if (could_have_groups(network, summary[component]))
      candidates.push_back({component, summary[component].edges});
  }
  search_inside(search, std::move(candidates), answer, resumption);
  return answer;
}

}  // namespace pottsbp
