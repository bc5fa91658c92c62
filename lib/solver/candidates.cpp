#include "solver/candidates.hpp"

#include <algorithm>
#include <array>
#include <atomic>
#include <cmath>

#include "core/border.hpp"
#include "core/lookup.hpp"
#include "core/tuning.hpp"
#include "machine/per_thread.hpp"

namespace pottsbp {
namespace {

// The log of a node's odds for one group, but for a constant.
struct GroupField {
  GroupCouplings couplings;
  float log_share;
  float mass;

  [[nodiscard]] float pull(float edges, float weight) const {
    return couplings.intercept * edges + couplings.slope * weight;
  }
  [[nodiscard]] float without_edges(float propensity, float own_mass) const {
    return log_share - couplings.repulsion * propensity * (mass - own_mass);
  }
};

Array<GroupField> fields_of(const BlockModel& model, std::span<const double> masses) {
  const GroupCouplings pooled{0, static_cast<float>(model.pooled.j),
                              static_cast<float>(model.pooled.repulsion)};
  auto fields = Array<GroupField>::unwritten(masses.size());
  for_each_index(fields.size(), tuning::groups_per_task, {}, [&](std::size_t group) {
    fields[group] = {model.own ? model.own->couplings[group] : pooled,
                     std::log(static_cast<float>(model.shares[group])),
                     static_cast<float>(masses[group])};
  });
  return fields;
}

struct Offer {
  CommunityId group;
  float field;
};
// The node's own choice, and then the best others. Unused places have no_group.
using Offers = std::array<Offer, kernel::candidates>;

// Candidates that stay keep their beliefs.
void take_offers(NodeId node, Offers offers, BeliefRows& rows) {
  std::array<bool, kernel::candidates> stays{};
  for (std::uint32_t lane = 0; lane < kernel::candidates; ++lane) {
    for (Offer& offer : offers) {
      if (offer.group == no_group || offer.group != rows.candidate(node, lane)) continue;
      offer.group = no_group;
      stays[lane] = true;
    }
  }
  const std::span<float> beliefs(rows.row(node), kernel::candidates);
  for (const Offer& offer : offers) {
    if (offer.group == no_group) continue;
    std::uint32_t weakest = kernel::candidates;
    for (std::uint32_t lane = 0; lane < kernel::candidates; ++lane) {
      if (!stays[lane] && (weakest == kernel::candidates || beliefs[lane] < beliefs[weakest]))
        weakest = lane;
    }
    rows.set_candidate(node, weakest, offer.group, belief_floor);
    stays[weakest] = true;
  }
  const float total = beliefs[0] + beliefs[1] + beliefs[2] + beliefs[3];
  for (float& belief : beliefs) belief /= total;
}

float margin_of(const CandidateSearch& search) {
  return search.instance.clustered() ? tuning::lean_candidate_margin : tuning::candidate_margin;
}

// Keeps the best of the offers that come near the node's own choice.
class Shortlist {
 public:
  Shortlist(std::span<const GroupField> fields, float margin, float propensity, CommunityId own,
            float own_pull)
      : fields_(fields), propensity_(propensity) {
    best_.fill({no_group, own_pull + fields[own].without_edges(propensity, propensity) - margin});
    best_[0].group = own;
  }

  void consider(CommunityId group, float pull) {
    Offer offer{group, pull + fields_[group].without_edges(propensity_, 0)};
    if (offer.field <= best_.back().field) return;
    for (std::uint32_t rank = 1; rank < kernel::candidates; ++rank) {
      if (offer.field > best_[rank].field) std::swap(offer, best_[rank]);
    }
  }

  void apply(NodeId node, const CandidateSearch& search) const {
    if (best_[1].group == no_group) return;
    take_offers(node, best_, search.rows);
    search.open[node] = 1;
  }

 private:
  std::span<const GroupField> fields_;
  float propensity_;
  Offers best_;
};

// A node's two most probable groups, and the share of an edge's coupling with which each pulls.
struct Voice {
  CommunityId first;
  CommunityId second = no_group;
  float first_share = 1;
  float second_share = 0;
};

Voice voice_of(const CandidateSearch& search, std::span<const GroupField> fields, NodeId node) {
  Voice voice{no_group, no_group, -1, -1};
  search.rows.for_each_belief(node, [&](CommunityId group, float belief) {
    if (belief > voice.first_share) {
      voice = {group, voice.first, belief, voice.first_share};
    } else if (belief > voice.second_share) {
      voice = {voice.first, group, voice.first_share, belief};
    }
  });
  if (voice.second_share < tuning::least_offer) return {voice.first};
  if (has_independent_ends(search.instance.network, search.model)) return voice;
  const auto share = [&](CommunityId group, float belief) {
    const float coupling = std::clamp(fields[group].pull(1, 1), 0.1F, max_coupling);
    return std::log(1 + (std::exp(coupling) - 1) * belief) / coupling;
  };
  return {voice.first, voice.second, share(voice.first, voice.first_share),
          share(voice.second, voice.second_share)};
}

void listen_to_neighbors(const CandidateSearch& search, std::span<const GroupField> fields,
                         const Buffer<Voice>& voices, NodeId node, Tally<>& pulls) {
  const Network& network = search.instance.network;
  const CommunityId own = voices[node].first;
  pulls.reserve(2 * network.degree(node) + 1);
  pulls.add(own, 0);
  const std::uint64_t end = network.offsets[node + 1];
  for (std::uint64_t edge = network.offsets[node]; edge < end; ++edge) {
    const Voice& voice = voices[network.neighbors[edge]];
    const float weight = network.weight(edge);
    if (weight == 0) continue;
    pulls.add(voice.first, voice.first_share * fields[voice.first].pull(1, weight));
    if (voice.second != no_group)
      pulls.add(voice.second, voice.second_share * fields[voice.second].pull(1, weight));
  }
  Shortlist shortlist(fields, margin_of(search), network.propensity[node], own, pulls.first_sum());
  pulls.drain([&](CommunityId group, float pull) {
    if (group != own) shortlist.consider(group, pull);
  });
  shortlist.apply(node, search);
}

}  // namespace

void find_candidates(const CandidateSearch& search, const Labels& labels) {
  const Network& network = search.instance.network;
  const Array<GroupField> fields = fields_of(search.model, search.masses);
  const Lookup lookup(labels, {}, search.instance.context.stop);
  const auto label_of = [&](NodeId node) { return lookup[node]; };
  const auto pull_of = [&](CommunityId group, float weight) {
    return weight != 0 ? fields[group].pull(1, weight) : 0;
  };
  PerThread<Border> borders(fields.size());
  search.instance.context.for_each_task([&](std::size_t /*task*/, NodeId first, NodeId last) {
    Border& border = borders.local();
    for (NodeId node = first; node < last; ++node) {
      const CommunityId own = labels[node];
      lookup.prefetch_after(network.neighbors, network.offsets[node], network.offsets[node + 1]);
      border.read(network.neighbors, network.weight_data(), network.offsets[node],
                  network.offsets[node + 1], own, label_of);
      if (border.empty() || search.instance.request.pins.holds(node)) continue;
      Shortlist shortlist(fields, margin_of(search), network.propensity[node], own,
                          fields[own].pull(border.edges_inside(), border.inside()));
      border.for_each_group(
          pull_of, [&](CommunityId group, float pull) { shortlist.consider(group, pull); });
      shortlist.apply(node, search);
    }
  });
  search.instance.context.work += 2 * network.edges * tuning::work_per_edge_visit;
}

void renew_candidates(const CandidateSearch& search, const Labels& labels) {
  const Network& network = search.instance.network;
  Context& context = search.instance.context;
  const Array<GroupField> fields = fields_of(search.model, search.masses);
  Buffer<Voice> voices(labels.size());
  Array<std::uint8_t> stirred(labels.size());
  context.for_each_task([&](std::size_t /*task*/, NodeId first, NodeId last) {
    for (NodeId node = first; node < last; ++node) {
      voices[node] = search.open[node] != 0 ? voice_of(search, fields, node) : Voice{labels[node]};
      if (voices[node].first == labels[node] && voices[node].second == no_group) continue;
      __atomic_store_n(&stirred[node], 1, __ATOMIC_RELAXED);
      for (const NodeId other :
           network.neighbors.subspan(network.offsets[node], network.degree(node))) {
        __atomic_store_n(&stirred[other], 1, __ATOMIC_RELAXED);
      }
    }
  });
  network.sharing().update_ghosts(voices.data());
  network.sharing().pass_flags_to_owners(stirred);
  std::atomic<std::uint64_t> entries = 0;
  PerThread<Tally<>> tallies(fields.size());
  context.for_each_task([&](std::size_t /*task*/, NodeId first, NodeId last) {
    Tally<>& pulls = tallies.local();
    std::uint64_t read = 0;
    for (NodeId node = first; node < last; ++node) {
      if (stirred[node] == 0 || search.instance.request.pins.holds(node)) continue;
      listen_to_neighbors(search, fields, voices, node, pulls);
      read += network.degree(node);
    }
    entries += read;
  });
  context.work += context.peers.total(static_cast<double>(entries)) * tuning::work_per_edge_visit;
}

}  // namespace pottsbp
