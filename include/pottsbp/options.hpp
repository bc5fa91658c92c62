#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <stop_token>
#include <string_view>
#include <vector>

#include "pottsbp/export.hpp"
#include "pottsbp/features.hpp"
#include "pottsbp/graph.hpp"

namespace pottsbp {

enum class Model : std::uint8_t {
  automatic,         ///< Degree-corrected, unless the communities explain the degrees.
  degree_corrected,  ///< Edges are expected in proportion to the degrees of their ends.
  uniform,           ///< Hastings's model: all pairs of nodes are alike.
};

enum class Method : std::uint8_t {
  bp,
  mean_field,  ///< Naive mean field: no state per edge, but weaker on sparse graphs.
};

enum class Schedule : std::uint8_t {
  sweep,  ///< Parallel sweeps over the nodes, until convergence.
  paper,  ///< Hastings's: one random edge and then one random node per iteration, on one thread.
};

enum class Simd : std::uint8_t { automatic, sse2, avx2, avx512, neon };

enum class Numa : std::uint8_t {
  automatic,   ///< Each NUMA domain owns a range of nodes, and their pages.
  interleave,  ///< Pages are spread evenly over the domains.
  off,
};

/// The names that the command and the summary use, such as "degree-corrected" and "auto".
POTTSBP_API std::string_view to_string(Model model);
POTTSBP_API std::string_view to_string(Method method);
POTTSBP_API std::string_view to_string(Schedule schedule);
POTTSBP_API std::string_view to_string(Simd simd);
POTTSBP_API std::string_view to_string(Numa numa);

struct Assignment {
  NodeId node;
  CommunityId community;
};

struct Progress {
  std::string_view phase{};  ///< A few words for people; not a stable name.
  std::uint32_t q = 0;
  std::uint32_t sweep = 0;  ///< Within this phase.
  std::uint32_t max_sweeps = 0;
  double residual = 0;  ///< Falls toward Options::tolerance as the phase converges.
};

/// Values for Options::level that mean the same in a hierarchy of any depth.
inline constexpr std::uint32_t coarsest_level = 1;
inline constexpr std::uint32_t finest_level = 0xffffffff;

/// Every field has a default, and releases add fields only at the end, so set fields by name:
/// `detect(graph, {.q = 4, .seed = 7})`. An empty optional means that detect() chooses.
struct Options {
  /// The number of communities. When empty it is chosen by statistical evidence. With pins, group
  /// sizes, given couplings, the uniform model or the paper's schedule, some may stay empty.
  std::optional<std::uint32_t> q{};
  /// Caps the number of communities when `q` is empty.
  std::optional<std::uint32_t> max_q{};
  /// Multiplies the resolution of the natural level: a higher one never gives fewer communities.
  /// It cannot go with `q`, given couplings or the paper's schedule.
  std::optional<double> resolution{};
  /// Further starts to try; the best result stands.
  std::uint32_t restarts = 0;
  std::uint64_t seed = 1;
  /// When empty: the caller's TBB arena, within the affinity mask and the cgroup's CPU quota.
  std::optional<std::uint32_t> threads{};

  Model model = Model::automatic;
  Method method = Method::bp;
  Schedule schedule = Schedule::sweep;

  /// The coupling along an edge and that between all pairs. A given one is never changed.
  std::optional<double> j{};
  std::optional<double> j_prime{};
  /// Edge probabilities within and between groups: both together, in place of `j` and `j_prime`.
  std::optional<double> p_in{};
  std::optional<double> p_out{};

  /// The share of the old value that an update keeps, in [0, 1). A given one is never changed.
  std::optional<double> damping{};
  /// The most sweeps in one run of BP. A search makes several runs.
  std::uint32_t max_sweeps = 500;
  /// A run has converged when a sweep moves the marginals by less than this, on average.
  double tolerance = 1e-3;
  /// For Schedule::paper: the iterations to make, and the node updates in each.
  std::optional<std::uint64_t> iterations{};
  std::uint32_t node_updates = 1;

  /// Nodes that are held in a community. Community numbers then follow the pins.
  std::vector<Assignment> pins{};
  /// A warm start, for some or all nodes. Its community numbers are kept.
  std::vector<Assignment> init{};
  /// Prior shares of the communities, in any unit. They imply `q`.
  std::vector<double> group_sizes{};

  Simd simd = Simd::automatic;
  Numa numa = Numa::automatic;
  /// The same seed gives the same result at any thread count, for one build and instruction set.
  bool deterministic = false;
  /// In bytes. When empty: what the machine, the cgroup and ulimit allow.
  std::optional<std::uint64_t> memory_limit{};

  /// Called between the steps of every phase, never from two threads at once. What it throws leaves
  /// detect().
  std::function<void(const Progress&)> progress{};
  std::stop_token stop{};

  /// The level of the hierarchy that becomes Result::labels, from 1 for the coarsest. When empty it
  /// is the natural one. It cannot go with `q`, `resolution`, group sizes, pins, J <= 0 or the
  /// paper's schedule.
  std::optional<std::uint32_t> level{};
  /// Communities of more nodes are split further. It cannot go with `q`, `max_q`, group sizes,
  /// pins, J <= 0 or the paper's schedule.
  std::optional<std::uint32_t> max_size{};

  /// What else is known of each node. They cannot go with pins, group sizes, given couplings or the
  /// paper's schedule.
  Features features{};

  /// Smaller communities join their best neighbours, as far as their components and `max_size`
  /// allow. It cannot go with `q`, group sizes, pins, J <= 0 or the paper's schedule.
  std::optional<std::uint32_t> min_size{};
};

}  // namespace pottsbp
