#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "pottsbp/export.hpp"
#include "pottsbp/graph.hpp"
#include "pottsbp/options.hpp"

namespace pottsbp {

enum class Status : std::uint8_t {
  converged,
  not_converged,  ///< The marginals were still moving at the end.
  no_structure,   ///< The labels beat chance by no more than the connected components do.
};

/// Where the winning run started.
enum class Start : std::uint8_t { random, multilevel, warm };

/// Which steps the search took. It follows from what the graph looks like.
enum class SearchPlan : std::uint8_t {
  none,       ///< There was nothing to search, such as in a graph of small cliques.
  tree_like,  ///< It has hardly any short cycles, so the groups grow from noise.
  faint,      ///< Hard labels show no groups, so these grow from noise first.
  blocks,     ///< Hard labels show groups that follow the model.
  clustered,  ///< It has more triangles, or more uneven nodes, than its groups explain.
};

POTTSBP_API std::string_view to_string(SearchPlan plan);
POTTSBP_API std::string_view to_string(Status status);
POTTSBP_API std::string_view to_string(Start start);

/// Each node's probabilities of 1e-6 and more, in CSR form: node i's entries are the range
/// [offsets[i], offsets[i + 1]), the most probable first. A group that is no node's first choice
/// has a number above those in Result::labels.
struct Marginals {
  std::vector<std::uint64_t> offsets;
  std::vector<CommunityId> communities;
  std::vector<float> probabilities;
};

/// Nested partitions of the nodes, no two of them equal. Levels are numbered from 1, coarsest
/// first.
struct POTTSBP_API Hierarchy {
  struct Level {
    /// This level's community for each of the finest groups.
    std::vector<CommunityId> communities;
    std::uint32_t community_count = 0;
    double modularity = 0;
  };

  /// Each node's group in a partition at least as fine as every level, as an index into
  /// Level::communities.
  std::vector<std::uint32_t> finest_groups;
  /// Level n is levels[n - 1].
  std::vector<Level> levels;
  /// The level that Result::labels has.
  std::uint32_t level = 0;

  /// The tree that cut() cuts. Its mergers, in their order, make each of the levels.
  struct Tree {
    /// Joins the communities that hold these two of the finest groups.
    struct Merger {
      std::uint32_t one = 0;
      std::uint32_t other = 0;
      double height = 0;  ///< The resolution below which modularity gains by it.
    };
    std::vector<Merger> mergers;
    /// How many mergers give the groups that BP found, and how many the natural level.
    std::uint32_t to_groups = 0;
    std::uint32_t to_natural_level = 0;
  };
  Tree tree{};

  /// Each node's community at a level, or at finest_level. Throws OptionError for any other number.
  [[nodiscard]] std::vector<CommunityId> labels(std::uint32_t number) const;
};

struct PhaseTime {
  std::string name;  ///< As in the summary, such as "multilevel".
  double seconds = 0;
};

struct Statistics {
  std::uint64_t sweeps = 0;           ///< Over all runs of the search.
  std::uint64_t message_updates = 0;  ///< Directed edges really updated, over all runs.
  std::vector<double> residuals;      ///< One per sweep of the winning run.
  double damping = 0;                 ///< At the end of the winning run.
  double seconds = 0;
  std::uint32_t threads = 0;
  Simd simd = Simd::automatic;  ///< The instruction set of the final run.
  std::uint32_t regions = 0;    ///< The parts of the graph that had a search of their own.
  /// Where `seconds` went. Every result has the same phases, of which a later release may add more.
  std::vector<PhaseTime> phases{};
};

struct Result {
  /// Each node's most probable community. They are numbered from 0 without gaps, largest first,
  /// unless pins or a warm start give the numbers.
  std::vector<CommunityId> labels;
  /// The marginal probability of each node's label. A cut-off piece that became its own community
  /// keeps the probability that it had in its group. On a graph that is more clustered than the
  /// model, it is lowered by how easily a short walk leaves the community.
  std::vector<float> confidence;
  Marginals marginals;
  /// Distinct values in `labels`.
  std::uint32_t community_count = 0;
  /// Communities that fall into pieces with no path between them inside the community.
  std::uint32_t disconnected_communities = 0;

  Status status = Status::no_structure;
  Start start = Start::random;
  Model model = Model::degree_corrected;  ///< The one that ran: never Model::automatic.
  /// The log of how much better these communities explain the graph than none do, in nats, after
  /// paying for their parameters.
  double evidence = 0;

  /// Where groups have their own densities: the one pair of couplings that fits all best.
  double j = 0;
  double j_prime = 0;
  double modularity = 0;
  /// The log-probability of the graph's edges given `labels`, by Hastings's first equation, with
  /// edge probabilities `p_in` and `p_out`. These are the given ones, or those that given couplings
  /// of the uniform model stand for, or else the densities within and between the communities.
  double log_likelihood = 0;
  double p_in = 0;
  double p_out = 0;
  /// The Bethe free energy of the marginals, in nats, relative to the model without communities.
  double free_energy = 0;

  /// Sentences for people: what the solver changed by itself, and what the caller should know.
  std::vector<std::string> adjustments;
  std::vector<std::string> warnings;
  Statistics statistics;
  Hierarchy hierarchy{};
  /// That of the largest region with structure, as are the start, the model and the couplings.
  SearchPlan plan = SearchPlan::none;

  Trust trust{};
};

}  // namespace pottsbp
