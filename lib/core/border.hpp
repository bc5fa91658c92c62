#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <span>
#include <vector>

#include "core/tally.hpp"

namespace pottsbp {

// The edges that lead from one node out of its group. Most edges stay inside, and most nodes can
// be judged by the two sums alone, so picking these out first spares most of the tallying.
class Border {
 public:
  explicit Border(std::size_t groups) : tally_(groups) {}

  // Reads the edges in [begin, end). `weights` is null when all are 1.
  template <typename GroupOf>
  void read(std::span<const NodeId> neighbors, const float* weights, std::uint64_t begin,
            std::uint64_t end, CommunityId own, const GroupOf& group_of) {
    if (links_.size() < end - begin) links_.resize(2 * (end - begin));
    Link* const first = links_.data();
    Link* next = first;
    if (weights == nullptr) {
      for (std::uint64_t edge = begin; edge < end; ++edge) {
        *next = {group_of(neighbors[edge]), 1};
        next += next->group != own ? 1 : 0;
      }
      attraction_ = static_cast<float>(next - first);
      inside_ = edges_inside_ =
          static_cast<float>(static_cast<std::int64_t>(end - begin) - (next - first));
    } else {
      float inside = 0;
      float attraction = 0;
      std::int64_t edges = 0;
      for (std::uint64_t edge = begin; edge < end; ++edge) {
        *next = {group_of(neighbors[edge]), weights[edge]};
        inside += weights[edge];
        edges += is_edge(weights[edge]);
        next += next->group != own ? 1 : 0;
      }
      for (const Link* link = first; link < next; ++link) {
        inside -= link->weight;
        edges -= is_edge(link->weight);
        attraction += std::max(link->weight, 0.F);
      }
      inside_ = inside;
      edges_inside_ = static_cast<float>(edges);
      attraction_ = attraction;
    }
    count_ = static_cast<std::size_t>(next - first);
  }

  [[nodiscard]] bool empty() const { return count_ == 0; }
  // The edges that stay inside, and their weight.
  [[nodiscard]] float edges_inside() const { return edges_inside_; }
  [[nodiscard]] float inside() const { return inside_; }
  // The positive weight of the others, which no one group exceeds.
  [[nodiscard]] float attraction() const { return attraction_; }

  // Calls visit(group, sum) for each other group, with the sum of value_of(group, weight) over the
  // node's edges to it.
  template <typename ValueOf, typename Visit>
  void for_each_group(const ValueOf& value_of, const Visit& visit) {
    if (count_ == 1) return visit(links_[0].group, value_of(links_[0].group, links_[0].weight));
    tally_.reserve(count_);
    for (const Link link : std::span(links_).first(count_))
      tally_.add(link.group, value_of(link.group, link.weight));
    tally_.drain(visit);
  }

 private:
  struct Link {
    CommunityId group;
    float weight;
  };

  static int is_edge(float weight) {
    return std::bit_cast<std::uint32_t>(weight) << 1 != 0 ? 1 : 0;
  }

  std::vector<Link> links_;
  std::size_t count_ = 0;
  float edges_inside_ = 0;
  float inside_ = 0;
  float attraction_ = 0;
  Tally<> tally_;
};

}  // namespace pottsbp
