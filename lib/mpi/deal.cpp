#include "mpi/deal.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>

#include "graph/csr_check.hpp"
#include "machine/parallel.hpp"
#include "mpi/id_codes.hpp"

namespace pottsbp::mpi {
namespace {

struct Survey {
  std::uint64_t edges = 0;
  std::uint64_t weights = 0;
  std::uint64_t self_loops = 0;
  std::uint64_t most_edges = 0;  // On one rank.
  GlobalId lowest = std::numeric_limits<GlobalId>::max();
  GlobalId highest = 0;
};

void check_weights(std::size_t rank, std::span<const GlobalEdge> edges,
                   std::span<const double> weights) {
  check_weight_count(weights, edges.size());
  for (std::size_t index = 0; index < weights.size(); ++index) {
    if (std::isfinite(weights[index])) continue;
    throw InputError("edge " + std::to_string(index) + " of rank " + std::to_string(rank) +
                     " joins nodes " + std::to_string(edges[index].source) + " and " +
                     std::to_string(edges[index].target) + " with a weight that is not finite");
  }
}

Survey survey_edges(Communicator& comm, std::span<const GlobalEdge> edges,
                    std::span<const double> weights) {
  Survey own{edges.size(), weights.size()};
  for (const GlobalEdge& edge : edges) {
    own.self_loops += edge.source == edge.target ? 1 : 0;
    own.lowest = std::min(own.lowest, std::min(edge.source, edge.target));
    own.highest = std::max(own.highest, std::max(edge.source, edge.target));
  }
  Survey all;
  for (const Survey& part : comm.gather(own)) {
    all = {all.edges + part.edges,
           all.weights + part.weights,
           all.self_loops + part.self_loops,
           std::max(all.most_edges, part.edges),
           std::min(all.lowest, part.lowest),
           std::max(all.highest, part.highest)};
  }
  if (all.weights > 0 && own.weights < own.edges) {
    throw InputError("rank " + std::to_string(comm.rank()) +
                     " has edges without weights, but another rank has weights");
  }
  all.lowest = std::min(all.lowest, all.highest);
  return all;
}

// Bisects for all bounds at once, on a sample of the edges' ends that stays where it is.
Owners choose_owners(Communicator& comm, std::span<const GlobalEdge> edges, const Survey& all) {
  const std::uint64_t step = (all.most_edges >> 16) | 1;
  std::vector<GlobalId> sample;
  for (std::size_t index = 0; index < edges.size(); index += step) {
    sample.insert(sample.end(), {edges[index].source, edges[index].target});
  }
  std::sort(sample.begin(), sample.end());
  const std::uint64_t sampled = comm.total(sample.size());

  const std::size_t ranks = comm.size();
  std::vector<GlobalId> low(ranks, all.lowest);
  std::vector<GlobalId> high(ranks, all.highest);
  std::vector<std::uint64_t> below(ranks);
  while (low != high) {
    for (std::size_t rank = 0; rank < ranks; ++rank) {
      const GlobalId middle = std::midpoint(low[rank], high[rank]);
      below[rank] = static_cast<std::uint64_t>(
          std::lower_bound(sample.begin(), sample.end(), middle) - sample.begin());
    }
    comm.sum(below);
    for (std::size_t rank = 0; rank < ranks; ++rank) {
      const GlobalId middle = std::midpoint(low[rank], high[rank]);
      if (below[rank] * ranks >= sampled * rank) {
        high[rank] = middle;
      } else if (middle < high[rank]) {
        low[rank] = middle + 1;
      }
    }
  }
  low[0] = 0;
  return {low};
}

// ItemsByRank::first for the edges, each of which goes once to each owner of an end.
std::vector<std::uint64_t> count_by_owner(const Owners& owners, std::span<const GlobalEdge> edges) {
  std::vector<std::uint64_t> first(owners.first.size() + 1);
  for (const GlobalEdge& edge : edges) {
    const std::size_t one = owners.of(edge.source);
    const std::size_t other = owners.of(edge.target);
    first[one + 1] += 1;
    first[other + 1] += one != other ? 1 : 0;
  }
  std::partial_sum(first.begin(), first.end(), first.begin());
  return first;
}

class Dealer {
 public:
  Dealer(Communicator& comm, const Survey& all, std::span<const GlobalEdge> edges, Hand& hand)
      : comm_(comm),
        hand_(hand),
        weighted_(all.weights > 0),
        next_(comm.announce(count_by_owner(hand.owners, edges))),
        codes_(all.lowest, all.highest, next_.back()) {
    hand.edges = Buffer<Edge>(next_.back());
    hand.weights = Buffer<double>(weighted_ ? next_.back() : 0);
  }

  void deal(std::span<const GlobalEdge> edges, std::span<const double> weights) {
    pack(edges, weights);
    comm_.exchange(sent_edges_, edges_);
    if (weighted_) comm_.exchange(sent_weights_, weights_);
    for (std::size_t rank = 0; rank < comm_.size(); ++rank) {
      if (weighted_) std::ranges::copy(weights_.of(rank), hand_.weights.data() + next_[rank]);
      Edge* place = hand_.edges.data() + next_[rank];
      for (const GlobalEdge& edge : edges_.of(rank)) {
        *place++ = {codes_.code_of(edge.source), codes_.code_of(edge.target)};
      }
      next_[rank] += edges_.of(rank).size();
    }
  }

  void finish(const std::stop_token& stop) {
    hand_.ids = std::move(codes_).number(hand_.edges, stop);
  }

 private:
  void pack(std::span<const GlobalEdge> edges, std::span<const double> weights) {
    std::vector<std::uint64_t> next = count_by_owner(hand_.owners, edges);
    sent_edges_.first = sent_weights_.first = next;
    // An edge within one rank puts its second copy in a spare place, which saves a branch.
    const std::uint64_t spare = next.back();
    sent_edges_.items.resize(spare + 1);
    sent_weights_.items.resize(weighted_ ? spare + 1 : 0);
    for (std::size_t index = 0; index < edges.size(); ++index) {
      const std::size_t one = hand_.owners.of(edges[index].source);
      const std::size_t other = hand_.owners.of(edges[index].target);
      const std::uint64_t twice = one != other ? 1 : 0;
      const std::uint64_t place = next[one]++;
      const std::uint64_t second_place = spare + twice * (next[other] - spare);
      next[other] += twice;
      sent_edges_.items[place] = sent_edges_.items[second_place] = edges[index];
      if (weighted_)
        sent_weights_.items[place] = sent_weights_.items[second_place] = weights[index];
    }
  }

  Communicator& comm_;
  Hand& hand_;
  bool weighted_;
  std::vector<std::uint64_t> next_;  // Where each rank's next edge goes in the hand.
  IdCodes codes_;
  ItemsByRank<GlobalEdge> sent_edges_;
  ItemsByRank<double> sent_weights_;
  ItemsByRank<GlobalEdge> edges_;
  ItemsByRank<double> weights_;
};

}  // namespace

Hand deal_edges(Communicator& comm, std::span<const GlobalEdge> edges,
                std::span<const double> weights, const std::stop_token& stop) {
  check_weights(comm.rank(), edges, weights);
  const Survey all = survey_edges(comm, edges, weights);
  Hand hand{.owners = choose_owners(comm, edges, all),
            .records = all.edges,
            .self_loops = all.self_loops};
  Dealer dealer(comm, all, edges, hand);
  // All ranks may send their whole chunk to one.
  const std::size_t chunk = std::clamp<std::size_t>((1U << 22) / comm.size(), 1U << 12, 1U << 17);
  for (std::uint64_t next = 0; next < all.most_edges; next += chunk) {
    if (stop.stop_requested()) throw Cancelled();
    const std::size_t begin = std::min<std::size_t>(next, edges.size());
    const std::size_t count = std::min(chunk, edges.size() - begin);
    dealer.deal(edges.subspan(begin, count),
                weights.empty() ? weights : weights.subspan(begin, count));
  }
  dealer.finish(stop);
  return hand;
}

}  // namespace pottsbp::mpi
