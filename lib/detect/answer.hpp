// What the search has found in a graph, once it no longer needs BP's rows. What goes by node is
// that of this process's own, and all else is the same on all processes.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "detect/communities.hpp"
#include "hierarchy/linkage.hpp"

namespace pottsbp {

// Of the search of one region.
struct Figures {
  double nodes = 0;  // Without those that were passed on to a search of their own.
  double edges = 0;
  // For its communities, of which the parts that were passed on count as one each.
  double evidence = 0;
  double free_energy = 0;
  double j = 0;
  double j_prime = 0;
  double damping = 0;
  double bytes_per_sweep = 0;
  // Its communities are numbered from `first`, and no other region's lie between.
  CommunityId first = 0;
  std::uint32_t count = 0;
  SearchPlan plan = SearchPlan::none;
  Start start = Start::random;
  Model model = Model::degree_corrected;
  Simd simd = Simd::automatic;
  bool converged = true;
  bool oscillating = false;
  bool faded = false;
  bool forced = false;
  bool chose_count = false;
  bool faint_and_planted = false;
  bool clustered = false;
  bool smooth = false;
};

struct Region {
  Figures figures;
  std::vector<double> residuals{};
};

struct Answer {
  // Over all regions.
  [[nodiscard]] double evidence() const;
  // The largest region with structure, or else the largest. There must be one.
  [[nodiscard]] const Region& lead() const;

  Labels labels{};
  std::uint32_t bound = 0;  // Above all labels, and all groups in the marginals.
  std::uint32_t disconnected = 0;
  Marginals marginals{};
  // The finest groups, and for each of those the group that BP found. Both refine the labels, are
  // below the size of `groups`, and may have gaps.
  Labels leaves{};
  Labels groups{};
  std::optional<Level> contracted{};     // Of the leaves, if they have no gaps and it is at hand.
  std::optional<Partition> unpatched{};  // Takes its place once some leaves have changed.
  std::optional<std::vector<Join>> joins{};  // link_to_roots() of the communities, if at hand.
  std::vector<Region> regions{};
};

// With one region, whose labels are its leaves too.
Answer answer_from(const Instance& instance, Grouping grouping);

// With the evidence, the free energy and the couplings of hard labels.
Figures with_fit_of(const Network& network, const BlockSummary& summary, Figures figures);

// Each node is certain of its label. It has no region.
Answer certain_answer(Labels labels, std::uint32_t bound, const std::stop_token& stop);

// The answer for some of the own nodes, which are numbered in this order.
struct Patch {
  std::span<const NodeId> nodes;
  Answer answer;
};

// Gives the patches' nodes their new communities, under new numbers.
void apply_patches(std::vector<Patch> patches, Answer& answer, const std::stop_token& stop);

}  // namespace pottsbp
