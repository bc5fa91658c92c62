#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "classify/known.hpp"
#include "walk/walk.hpp"

namespace pottsbp {

// The nodes as points: their own features, or their profiles.
struct FeatureView {
  Tall points;
  double share_of_features;  // The rest of it comes from the edges.
};

// All that a classification works with.
struct Setting {
  const GraphWalk& walk;
  const KnownNodes& known;
  Labels components;
  std::vector<FeatureView> views;

  // The sources without those of a fold.
  [[nodiscard]] std::vector<Source> without(std::uint32_t fold) const {
    std::vector<Source> kept = known.sources;
    std::erase_if(kept, [&](const Source& source) { return source.fold == fold; });
    return kept;
  }

  // From the share of each clue, of which the views are the last.
  [[nodiscard]] Trust trust(std::span<const double> shares) const {
    double features = 0;
    for (std::size_t view = 0; view < views.size(); ++view)
      features += shares[shares.size() - views.size() + view] * views[view].share_of_features;
    features = std::clamp(features, 0.0, 1.0);
    return {1 - features, features};
  }
};

// Each node's probability of each class, and how these were checked.
struct ClassBeliefs {
  Tall rows;
  Trust trust{};
  NodeId held_out = 0;
  NodeId right = 0;
};

// For two classes and more.
ClassBeliefs weigh_classes(const Setting& setting);
// How much each node looks like those of the one class.
ClassBeliefs rank_by_one_class(const Setting& setting, std::uint64_t seed);

}  // namespace pottsbp
