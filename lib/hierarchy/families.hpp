#pragma once

#include <optional>
#include <stop_token>

#include "core/hosting.hpp"
#include "hierarchy/level.hpp"

namespace pottsbp {

// The network's nodes, arranged so that each family lies whole on one process, which can then link
// it without the others. A process on its own has that already.
class Families {
 public:
  // Both arguments must outlive it. Nodes of the family no_group may be left out.
  Families(const Level& base, const Labels& families, const std::stop_token& stop);

  // This process's families, with the edges inside them, and the family of each of their nodes.
  [[nodiscard]] const Level& level() const { return hosting_ ? moved_ : base_; }
  [[nodiscard]] const Labels& labels() const { return hosting_ ? moved_families_ : families_; }

  // Turns labels without gaps for the nodes of level() into such for the network's own nodes.
  // Those that were left out get 0.
  [[nodiscard]] Labels bring_home(Labels labels) const;

 private:
  const Level& base_;
  const Labels& families_;
  std::optional<Hosting> hosting_;
  Level moved_;
  Labels moved_families_;
};

}  // namespace pottsbp
