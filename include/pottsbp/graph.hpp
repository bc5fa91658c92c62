#pragma once

#include <concepts>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <stop_token>

#include "pottsbp/error.hpp"
#include "pottsbp/export.hpp"

namespace pottsbp {

using NodeId = std::uint32_t;
using CommunityId = std::uint32_t;

/// An undirected edge: the order of its ends does not matter.
struct Edge {
  NodeId source;
  NodeId target;
};

/// What becomes of an edge that is given more than once, in either direction.
enum class Duplicates : std::uint8_t {
  automatic,  ///< Unweighted repeats collapse, and repeated weights add up.
  sum,        ///< Weights add up; unweighted repeats are counted into a weight.
  first,      ///< The weight that is given first stands.
  min,
  max,
  error,  ///< A repeat is an InputError.
};

struct BuildOptions {
  Duplicates duplicates = Duplicates::automatic;
  std::stop_token stop{};
};

/// An array of `float`, which each way to build a Graph takes in place of its `double` weights.
template <typename Array>
concept FloatWeights = std::convertible_to<const Array&, std::span<const float>>;

/// An immutable undirected graph in CSR form, with sorted rows and no self-loops or repeats.
/// Copies are cheap and share their arrays, and any number of threads may read one graph.
class POTTSBP_API Graph {
 public:
  /// A graph with no nodes.
  Graph();

  /// Builds a graph in parallel, in the caller's TBB arena. `weights` is empty or has one finite
  /// value per edge. Self-loops are dropped.
  /// Throws InputError for an id of `node_count` or more or a bad weight, and Cancelled.
  /// Takes O(nodes + edges · log(largest degree)) time.
  static Graph from_edges(NodeId node_count, std::span<const Edge> edges,
                          std::span<const double> weights = {}, const BuildOptions& options = {});

  /// Copies an adjacency matrix of `offsets.size() - 1` nodes, whose rows need not be sorted.
  /// An edge may be stored in one direction or in both. Where their weights agree to five digits
  /// they are one edge, with the weight above the diagonal; otherwise they are repeats. Errors and
  /// cost are those of from_edges.
  static Graph from_csr(std::span<const std::uint64_t> offsets, std::span<const NodeId> neighbors,
                        std::span<const double> weights = {}, const BuildOptions& options = {});

  /// Reads the caller's arrays in place. They must stay alive and unchanged while the graph or a
  /// copy of it is in use; a Result does not need them. Each row must ascend, without self-loops or
  /// repeats, and each edge must stand in both of its rows with the same finite weight.
  /// Throws InputError for the first fault, and Cancelled. The check takes O(nodes + edges) time.
  static Graph borrow_csr(std::span<const std::uint64_t> offsets, std::span<const NodeId> neighbors,
                          std::span<const double> weights = {}, const BuildOptions& options = {});

  /// Builds a graph whose edge i joins sources[i] and targets[i], which may be any 64-bit ids. Its
  /// nodes are the ids that occur, in ascending order; see ids(). The rest is as for from_edges.
  static Graph from_ids(std::span<const std::uint64_t> sources,
                        std::span<const std::uint64_t> targets,
                        std::span<const double> weights = {}, const BuildOptions& options = {});

  /// The same four for `float` weights. A graph holds them as `double`, so borrow_csr copies them.
  template <FloatWeights Array>
  static Graph from_edges(NodeId node_count, std::span<const Edge> edges, const Array& weights,
                          const BuildOptions& options = {}) {
    return from_edges(node_count, edges, Widened(weights, options).values, options);
  }
  template <FloatWeights Array>
  static Graph from_csr(std::span<const std::uint64_t> offsets, std::span<const NodeId> neighbors,
                        const Array& weights, const BuildOptions& options = {}) {
    return from_csr(offsets, neighbors, Widened(weights, options).values, options);
  }
  template <FloatWeights Array>
  static Graph borrow_csr(std::span<const std::uint64_t> offsets, std::span<const NodeId> neighbors,
                          const Array& weights, const BuildOptions& options = {}) {
    return borrow(offsets, neighbors, Widened(weights, options), options);
  }
  template <FloatWeights Array>
  static Graph from_ids(std::span<const std::uint64_t> sources,
                        std::span<const std::uint64_t> targets, const Array& weights,
                        const BuildOptions& options = {}) {
    return from_ids(sources, targets, Widened(weights, options).values, options);
  }

  [[nodiscard]] NodeId node_count() const noexcept;
  /// Undirected edges; each stands twice in neighbors().
  [[nodiscard]] std::uint64_t edge_count() const noexcept;
  [[nodiscard]] bool weighted() const noexcept;

  /// Node i's row is the range [offsets()[i], offsets()[i + 1]) of neighbors() and weights().
  [[nodiscard]] std::span<const std::uint64_t> offsets() const noexcept;
  [[nodiscard]] std::span<const NodeId> neighbors() const noexcept;
  /// Empty when the graph is unweighted.
  [[nodiscard]] std::span<const double> weights() const noexcept;

  /// Each node's id, for a graph that from_ids built. Otherwise it is empty.
  [[nodiscard]] std::span<const std::uint64_t> ids() const noexcept;
  /// The node that has this one of ids(), if any. Takes O(log(nodes)) time.
  [[nodiscard]] std::optional<NodeId> node_of(std::uint64_t id) const noexcept;

  /// How many of the given edges were self-loops, and how many repeated another.
  [[nodiscard]] std::uint64_t self_loops_dropped() const noexcept;
  [[nodiscard]] std::uint64_t duplicates_merged() const noexcept;

 private:
  friend struct GraphAccess;
  struct Storage;
  struct POTTSBP_API Widened {
    Widened(std::span<const float> weights, const BuildOptions& options);
    std::shared_ptr<const void> owner;
    std::span<const double> values;
  };
  static Graph borrow(std::span<const std::uint64_t> offsets, std::span<const NodeId> neighbors,
                      const Widened& weights, const BuildOptions& options);
  explicit Graph(std::shared_ptr<const Storage> storage);
  std::shared_ptr<const Storage> storage_;
};

}  // namespace pottsbp
