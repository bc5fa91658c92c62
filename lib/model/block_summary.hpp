// All that the models need to know of a partition, hard or soft.
#pragma once

#include <span>
#include <vector>

#include "model/network.hpp"

namespace pottsbp {

// Sums over the nodes, where p is a node's probability of being in the group.
struct GroupSums {
  double mass = 0;       // Σ θ·p
  double self_mass = 0;  // Σ (θ·p)²
  double size = 0;       // Σ p, over the nodes with edges.
  double members = 0;    // The nodes with edges whose first choice it is.
  double edges = 0;      // Those expected inside the group,
  double weight = 0;     // and their weight.

  // `linked` is 1 for a node with edges, and otherwise 0.
  static GroupSums of_node(double propensity, double linked) {
    return {.mass = propensity,
            .self_mass = propensity * propensity,
            .size = linked,
            .members = linked};
  }

  // Σ θ_i·θ_j over its pairs i ≠ j.
  [[nodiscard]] double pairs() const {
    return mass * mass > self_mass ? mass * mass - self_mass : 0;
  }

  GroupSums& operator+=(const GroupSums& other) {
    mass += other.mass;
    self_mass += other.self_mass;
    size += other.size;
    members += other.members;
    edges += other.edges;
    weight += other.weight;
    return *this;
  }
  GroupSums& operator-=(const GroupSums& other) {
    return *this += {-other.mass,    -other.self_mass, -other.size,
                     -other.members, -other.edges,     -other.weight};
  }
};

using BlockSummary = Array<GroupSums>;

// What lies inside any group.
struct PooledSums {
  double pair_share = 0;  // t: the share of Σ θ_i·θ_j.
  double weight = 0;
};

// t, from the sum of the groups' masses and that of their pairs.
double pair_share(const Network& network, double mass, double pairs);

GroupSums total_of(const BlockSummary& summary);
PooledSums pool(const Network& network, const BlockSummary& summary);
// The groups that are the first choice of two or more nodes with edges. A lone node is no
// community.
std::size_t count_communities(const BlockSummary& summary);
std::vector<double> sizes_of(const BlockSummary& summary);

// Replaces each value with its sum over all processes.
void sum_over_peers(Peers& peers, BlockSummary& summary);
// The start of such a sum, from a summary that all processes have.
BlockSummary counted_once(const Peers& peers, BlockSummary summary);

}  // namespace pottsbp
