#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "pottsbp/error.hpp"
#include "pottsbp/export.hpp"
#include "pottsbp/graph.hpp"
#include "pottsbp/options.hpp"
#include "pottsbp/result.hpp"

namespace pottsbp {

/// The label of a node that no known one can reach.
inline constexpr std::uint32_t no_class = 0xffffffff;

struct KnownLabel {
  NodeId node = 0;
  std::uint32_t label = 0;  ///< Any number but no_class.
  double probability = 1;   ///< That the label is right. One below 1 can be overruled.
};

struct Classification {
  /// Each node's most probable class, or no_class.
  std::vector<std::uint32_t> labels;
  /// The probability of each label, or 0 for no_class. With only one class known, it says how much
  /// a node looks like the known ones: at 0.5, as much as it looks like any other node.
  std::vector<float> confidence;
  /// Marginals::communities has the classes. A node without a class has no entries.
  Marginals marginals;
  std::uint32_t class_count = 0;
  NodeId known_nodes = 0;
  /// So many known nodes were left out in turn, and this share of them got their own label. It is
  /// empty where there is one class, or no class has two known nodes.
  NodeId held_out_nodes = 0;
  std::optional<double> held_out_accuracy;
  Trust trust;
  /// Sentences for people.
  std::vector<std::string> warnings;
  double seconds = 0;
  std::uint32_t threads = 0;
};

/// Gives every node one of the classes that some are known to have. Edges of weight 0 or less are
/// left out. The same seed gives the same result at any thread count.
///
/// It takes these of the options: features, seed, threads, simd, numa, deterministic, memory_limit,
/// progress and stop. Any other that is set is an OptionError. Throws InputError for no labels, an
/// unknown node, a node with two labels or a probability outside [0, 1]; MemoryError and Cancelled.
/// Takes O(edges · classes) time, and O(nodes · classes) memory.
POTTSBP_API Classification classify(const Graph& graph, std::span<const KnownLabel> known,
                                    const Options& options = {});

}  // namespace pottsbp
