#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string_view>

#include "io/growing_array.hpp"
#include "io/reading.hpp"

namespace pottsbp::io {

// The edges that a reader has found so far.
class EdgeStore {
 public:
  struct Part {
    std::span<const Edge> edges;
    std::span<const double> weights;
  };

  explicit EdgeStore(Reading& reading) : reading_(reading) {}

  [[nodiscard]] std::uint64_t size() const { return edges_.size(); }
  [[nodiscard]] std::span<Edge> edges() { return edges_.items(); }
  // Up to the last edge that has one.
  [[nodiscard]] std::span<const double> weights() const { return weights_.items(); }

  // Spares moving the edges while up to so many are added.
  void expect(std::uint64_t count) { edges_.expect(size() + count); }
  // Once any edge has a weight, those without one have weight 1.
  void add(Edge edge, std::optional<double> weight = std::nullopt);
  // `weights` is empty or has one value for each edge.
  void append(std::span<const Edge> edges, std::span<const double> weights);
  // The same for parts that all have weights or all have none, in parallel.
  void append(std::span<const Part> parts);
  void erase_first();
  void drop_weights();

  // Throws InputError for a graph without nodes, and for repeats if the options say so.
  GraphFile build(NodeNames names, Format format);

 private:
  [[noreturn]] void report_repeat(const Graph& graph, const NodeNames& names) const;

  Reading& reading_;
  GrowingArray<Edge> edges_;
  GrowingArray<double> weights_;
  std::uint64_t weighted_count_ = 0;
};

// These check what a header claims, and throw InputError. Nothing is allocated on its word.
NodeId read_node_count(std::string_view text, const Reading& reading, std::uint64_t line);
std::uint64_t read_edge_count(std::string_view text, const Reading& reading, std::uint64_t line);
// `mentions` bounds the nodes that the file's lines can have named.
void check_unmentioned_nodes(std::uint64_t nodes, std::uint64_t mentions, const Reading& reading,
                             std::uint64_t line);
// Turns a number from 1 to `count` into an index from 0.
NodeId read_node_number(std::string_view text, NodeId count, const Reading& reading,
                        std::uint64_t line);

}  // namespace pottsbp::io
