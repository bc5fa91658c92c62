#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "kernel/kernel.hpp"
#include "solver/instance.hpp"

namespace pottsbp {

struct TaskGroups;

// The graph that sweeps cover: the network, or a part of it with numbers of its own.
struct SweptNodes {
  std::span<const std::uint64_t> offsets{};
  std::span<const NodeId> neighbors{};
  const float* weights = nullptr;
  const float* propensity = nullptr;
  const std::uint8_t* pinned = nullptr;
  const kernel::SettledLinks* settled_links = nullptr;
  const TaskGroups* groups = nullptr;  // For sparse rows.
  float* beliefs = nullptr;
  const Boundary* boundary = nullptr;  // Null on one process.
  std::vector<NodeId> first_node{};    // Of each task, and then the node count.

  [[nodiscard]] std::size_t task_count() const { return first_node.size() - 1; }
};

// Room for the messages of a region, task by task. It is not yet written.
class MessageStore {
 public:
  MessageStore() = default;
  MessageStore(const Instance& instance, const kernel::Layout& layout, const SweptNodes& region);

  [[nodiscard]] std::span<float> of_task(std::size_t task) {
    return {values_.data() + first_[task], values_.data() + first_[task + 1]};
  }

 private:
  std::vector<std::uint64_t> first_;
  Buffer<float> values_;
};

// The messages of sparse rows, and the network's id for each node of their region.
struct SparseMessages {
  const SweptNodes& region;
  std::span<const NodeId> nodes;
  MessageStore& store;
};

// Writes all of `to`, whose nodes include those of `from`. A message is kept where its edge and its
// candidate are, and otherwise says nothing.
void carry_messages(const Instance& instance, const SparseMessages& from, const SparseMessages& to);

}  // namespace pottsbp
