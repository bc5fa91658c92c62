#pragma once

#include <vector>

#include "core/hosting.hpp"
#include "detect/answer.hpp"

namespace pottsbp {

// The families of a shared graph's nodes that this process hosts, as one graph of its own.
class Guests {
 public:
  Guests(const Adjacency& graph, const Labels& families, const std::stop_token& stop);

  [[nodiscard]] Adjacency adjacency() const;
  // The families that are here, in ascending order, and each guest's place among those.
  [[nodiscard]] const Labels& families() const { return families_; }
  [[nodiscard]] const Labels& lists() const { return lists_; }

  // From a value for each own node, one for each guest.
  [[nodiscard]] Labels fetch(const Labels& values) const {
    return hosting_.fetch_by_node([&](NodeId node) { return values[node]; });
  }

  // From each host's answer for its guests, one for own nodes. Guests with the label 0 are left
  // out. The patch refers to `nodes`.
  [[nodiscard]] Patch bring_home(Answer hosted, std::vector<NodeId>& nodes) const;

 private:
  Peers& peers_;
  Hosting hosting_;
  std::vector<double> weights_;
  Labels lists_;
  Labels families_;
};

}  // namespace pottsbp
