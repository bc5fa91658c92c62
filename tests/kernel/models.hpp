// Small Potts models with one stable fixed point each, so that any schedule must find the same.
#pragma once

#include <algorithm>
#include <cmath>
#include <random>

#include "reference.hpp"

namespace pottsbp::reference {

enum class Weights { none, positive, mixed };

inline float draw_weight(Weights kind, std::mt19937& random) {
  const float size = 0.25F + static_cast<float>(random() % 100) / 80;
  if (kind != Weights::mixed) return kind == Weights::none ? 1 : size;
  const auto sign = random() % 6;
  return sign == 0 ? 0 : (sign < 3 ? -size : size);
}

// A graph with loops, degrees from 0 to over 20, and a third of its nodes pinned.
inline Potts loopy_model(std::uint32_t q, float j, Weights weights = Weights::none) {
  constexpr std::uint32_t nodes = 45;
  std::mt19937 random(q);
  const auto any_node = [&] { return 1 + static_cast<std::uint32_t>(random() % (nodes - 2)); };
  std::vector<Link> links;
  for (int link = 0; link < 90; ++link) {
    links.push_back({link < 28 ? 20 : any_node(), any_node(), draw_weight(weights, random)});
  }
  Potts model(nodes, links, q, j);
  for (std::uint32_t node = 2; node < nodes; node += 3) {
    // The last groups lie next to the padding.
    if (node != 20) model.pins[node] = static_cast<int>(q - 1 - random() % std::min(q, 9U));
  }
  model.repulsion = j / nodes;
  return model;
}

inline void correct_for_degrees(Potts& model) {
  for (std::uint32_t node = 0; node < model.nodes(); ++node) {
    model.propensity[node] = static_cast<float>(model.offsets[node + 1] - model.offsets[node]);
  }
  model.repulsion = model.j / static_cast<float>(model.neighbors.size());
}

// Groups differ in density, and in how much the weights matter.
inline void give_own_densities(Potts& model, Weights weights) {
  for (std::uint32_t r = 0; r < model.q; ++r) {
    const float slope = weights == Weights::none ? 0 : 0.2F * static_cast<float>(r % 4);
    const float density = 0.3F + 0.2F * static_cast<float>(r % 5);
    model.own.push_back({density - slope / 4, slope, density * model.repulsion});
  }
}

// Each node keeps one to four of the last nine groups, in any order.
inline void limit_candidates(Potts& model) {
  std::mt19937 random(7);
  model.candidates.resize(model.nodes());
  for (std::uint32_t node = 0; node < model.nodes(); ++node) {
    std::vector<std::uint32_t>& own = model.candidates[node];
    if (model.pins[node] >= 0) own.push_back(static_cast<std::uint32_t>(model.pins[node]));
    while (own.size() < std::min(model.q, node % 2 == 0 ? 4 : 1 + node / 2 % 3)) {
      const auto group = static_cast<std::uint32_t>(model.q - 1 - random() % std::min(model.q, 9U));
      if (std::find(own.begin(), own.end(), group) == own.end()) own.push_back(group);
    }
  }
}

// Node 0 is the hub, and node 1 a free leaf. `side` leaves are pinned to group 0, and then as many
// to the last group, which therefore falls far behind before it catches up.
inline Potts contested_star(std::uint32_t q, float j, std::uint32_t side) {
  std::vector<Link> links;
  for (std::uint32_t leaf = 1; leaf < 2 + 2 * side; ++leaf) links.push_back({0, leaf});
  Potts model(2 + 2 * side, links, q, j);
  std::fill_n(model.pins.begin() + 2, side, 0);
  std::fill_n(model.pins.begin() + 2 + side, side, q - 1);
  return model;
}

inline Potts tree_model(std::uint32_t nodes, std::uint32_t q, float j, Weights weights) {
  std::mt19937 random(nodes);
  std::vector<Link> links;
  for (std::uint32_t node = 1; node < nodes; ++node) {
    links.push_back(
        {node, static_cast<std::uint32_t>(random() % node), draw_weight(weights, random)});
  }
  Potts model(nodes, links, q, j);
  model.pins[nodes - 1] = 0;
  model.pins[nodes - 2] = static_cast<int>(q - 1);
  return model;
}

}  // namespace pottsbp::reference
