#include "graph/csr_check.hpp"

#include <unistd.h>

#include <algorithm>
#include <bit>
#include <chrono>
#include <cmath>
#include <limits>
#include <string>

#include "graph/rows.hpp"
#include "machine/parallel.hpp"
#include "machine/random.hpp"
#include "pottsbp/error.hpp"

namespace pottsbp {
namespace {

[[noreturn]] void throw_bad_entry(NodeId node, NodeId neighbor, const std::string& fault) {
  throw InputError("node " + std::to_string(node) + " has the neighbour " +
                   std::to_string(neighbor) + ", " + fault);
}

// Checks one row, and returns the hashes of its edges to higher nodes less those to lower ones.
std::uint64_t check_row(const CsrView& csr, NodeId row, NodeId node, std::uint64_t node_count,
                        std::uint64_t key) {
  const std::uint64_t begin = csr.offsets[row];
  std::uint64_t balance = 0;
  for (std::uint64_t entry = begin; entry < csr.offsets[row + 1]; ++entry) {
    const NodeId other = csr.neighbors[entry];
    if (other >= node_count) throw_bad_entry(node, other, "which is past the last node");
    if (other == node) throw_bad_entry(node, other, "which is itself");
    if (entry > begin && other <= csr.neighbors[entry - 1]) {
      throw_bad_entry(node, other, "which is repeated or out of order");
    }
    const std::uint64_t ends = std::uint64_t{std::min(node, other)} << 32 | std::max(node, other);
    std::uint64_t hash = mix_bits(ends ^ key);
    if (!csr.weights.empty()) {
      const double weight = csr.weights[entry];
      if (!std::isfinite(weight)) throw_bad_entry(node, other, "with a weight that is not finite");
      // Adding 0 gives both zeros the same bits.
      hash = mix_bits(hash ^ std::bit_cast<std::uint64_t>(weight + 0.0));
    }
    balance += node < other ? hash : 0 - hash;
  }
  return balance;
}

void check_mirror_images(const CsrView& csr, NodeId node) {
  const NodeId* const neighbors = csr.neighbors.data();
  for (std::uint64_t entry = csr.offsets[node]; entry < csr.offsets[node + 1]; ++entry) {
    const NodeId other = neighbors[entry];
    const NodeId* const end = neighbors + csr.offsets[other + 1];
    const NodeId* const mirror = std::lower_bound(neighbors + csr.offsets[other], end, node);
    if (mirror == end || *mirror != node) throw_bad_entry(node, other, "but not the reverse");
    if (!csr.weights.empty() && csr.weights[entry] != csr.weights[mirror - neighbors]) {
      throw_bad_entry(node, other, "but the reverse has another weight");
    }
  }
}

}  // namespace

void check_weight_count(std::span<const double> weights, std::uint64_t entry_count) {
  if (weights.empty() || weights.size() == entry_count) return;
  throw InputError("there are " + std::to_string(weights.size()) + " weights, expected none or " +
                   std::to_string(entry_count));
}

void check_shape(const CsrView& csr, const std::stop_token& stop) {
  if (csr.offsets.empty()) throw InputError("there are no offsets, expected one more than nodes");
  const std::size_t node_count = csr.offsets.size() - 1;
  constexpr NodeId max_nodes = std::numeric_limits<NodeId>::max();
  if (node_count > max_nodes) {
    throw InputError("there are " + std::to_string(node_count) + " nodes, but the limit is " +
                     std::to_string(max_nodes));
  }
  if (csr.offsets.front() != 0 || csr.offsets.back() != csr.neighbors.size()) {
    throw InputError("the offsets run from " + std::to_string(csr.offsets.front()) + " to " +
                     std::to_string(csr.offsets.back()) + ", expected 0 to " +
                     std::to_string(csr.neighbors.size()));
  }
  check_weight_count(csr.weights, csr.neighbors.size());
  for_each_index(node_count, stop, [&](std::size_t node) {
    if (csr.offsets[node] <= csr.offsets[node + 1]) return;
    throw InputError("the row of node " + std::to_string(node) + " ends before it begins");
  });
}

std::uint64_t check_row_range(const CsrView& csr, NodeId first_node, std::uint64_t node_count,
                              std::uint64_t key, const std::stop_token& stop) {
  return sum_over_rows<std::uint64_t>(csr.offsets, stop, [&](NodeId row) {
    return check_row(csr, row, first_node + row, node_count, key);
  });
}

void check_rows(const CsrView& csr, const std::stop_token& stop) {
  // Looking up each reverse edge would miss the cache once per edge. In a symmetric matrix the
  // hashes cancel instead; a fresh key keeps any given matrix from making them cancel otherwise.
  std::uint64_t key = 0;
  if (getentropy(&key, sizeof key) != 0)
    key = mix_bits(std::chrono::steady_clock::now().time_since_epoch().count());
  if (check_row_range(csr, 0, csr.offsets.size() - 1, key, stop) == 0) return;
  for_each_row(csr.offsets, stop, [&](NodeId node) { check_mirror_images(csr, node); });
}

}  // namespace pottsbp
