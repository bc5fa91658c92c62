#pragma once

#include <cstdint>
#include <vector>

#include "core/context.hpp"
#include "kernel/dispatch.hpp"
#include "walk/tall.hpp"

namespace pottsbp {

// Products of a graph with tall matrices. It sees only the edges of positive weight, scaled to a
// mean of 1. The arguments must outlive it.
class GraphWalk {
 public:
  GraphWalk(Context& context, const Graph& graph, Simd simd);

  [[nodiscard]] Context& context() const { return context_; }
  [[nodiscard]] const Graph& graph() const { return graph_; }
  [[nodiscard]] NodeId node_count() const { return graph_.node_count(); }
  [[nodiscard]] float weight(std::uint64_t edge) const {
    return weights_.empty() ? 1.F : weights_[edge];
  }
  // The sum of the node's weights, and the factor that turns a sum over them into a mean.
  [[nodiscard]] float strength(NodeId node) const { return strengths_[node]; }
  [[nodiscard]] float per_strength(NodeId node) const {
    return strengths_[node] > 0 ? 1 / strengths_[node] : 0;
  }
  [[nodiscard]] double total_strength() const { return total_strength_; }
  [[nodiscard]] std::uint64_t repulsive_edges() const { return repulsive_edges_; }

  [[nodiscard]] const kernel::Table& kernels(std::size_t width) const {
    return kernel::table_for(width < kernel::wide_row ? narrow_simd_ : simd_);
  }
  [[nodiscard]] const kernel::PointTable& point_kernels() const {
    return kernel::point_table_for(simd_);
  }

  // Room for the rows of one strip.
  [[nodiscard]] static Buffer<float> strip_of(const Tall& rows) {
    return Buffer<float>(strip_rows * rows.width());
  }
  // For each node of [first, last), the weighted sum of its neighbours' rows.
  void sum_neighbors(const Tall& rows, NodeId first, NodeId last, float* sums) const;

  // sum_over_strips(), in tasks that are balanced by edges.
  template <typename Body>
  std::vector<double> over_strips(std::size_t count, const Body& body) const {
    context_.report_step();
    return sum_over_strips(context_.first_node, count, context_.stop, body);
  }
  // The same with body(node, the sum of its neighbours' rows, sums).
  template <typename Body>
  std::vector<double> step(const Tall& rows, std::size_t count, const Body& body) const {
    return over_strips(count, [&](NodeId first, NodeId last, float* sums) {
      Buffer<float> around = strip_of(rows);
      sum_neighbors(rows, first, last, around.data());
      for (NodeId node = first; node < last; ++node)
        body(node, &around[(node - first) * rows.width()], sums);
    });
  }

 private:
  Context& context_;
  const Graph& graph_;
  Simd simd_;
  Simd narrow_simd_;
  Array<float> weights_;  // Empty when all are 1.
  Array<float> strengths_;
  double total_strength_ = 0;
  std::uint64_t repulsive_edges_ = 0;
};

}  // namespace pottsbp
