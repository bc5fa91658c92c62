// Every field of Options that has a plain value, for the front ends. A new option needs a row here
// to become a flag, a name in C and Python, and a matter on which ranks must agree.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "pottsbp/options.hpp"

namespace pottsbp {

// The heading under which an option is explained.
enum class Topic : std::uint8_t { threads, search, knowledge, model, solver, machine };

struct OptionInfo {
  std::string_view name;  // As in Options.
  Topic topic;
  std::string_view value_name;  // For the help. Empty for choices and switches.
  std::string_view help;
  // Why ranks cannot take any other value than the default. Empty when they can.
  std::string_view needs_one_machine{};
  // Whether each rank may have its own value.
  bool per_rank = false;

  [[nodiscard]] bool serves_classify() const {
    return topic == Topic::threads || topic == Topic::machine || name == "seed";
  }
  [[nodiscard]] std::string flag() const {
    std::string spelled(name == "q" ? "-" : "--");
    for (const char letter : name) spelled += letter == '_' ? '-' : letter;
    return spelled;
  }
};

// All values of one of the options' enumerations.
template <typename Enum>
std::vector<Enum> choices_of() {
  std::vector<Enum> values;
  while (to_string(static_cast<Enum>(values.size())) != "unknown") {
    values.push_back(static_cast<Enum>(values.size()));
  }
  return values;
}

// The value of Options::level that a word stands for.
inline std::optional<std::uint32_t> named_level(std::string_view word) {
  if (word == "coarsest") return coarsest_level;
  return word == "finest" ? std::optional(finest_level) : std::nullopt;
}

// Calls row(pointer to the field, its OptionInfo) for each option.
template <typename Row>
void for_each_option(const Row& row) {
  using Info = OptionInfo;
  constexpr std::string_view on_schedule = "it belongs to the paper's schedule";
  row(&Options::threads, Info{.name = "threads",
                              .topic = Topic::threads,
                              .value_name = "T",
                              .help = "Threads for all of the work",
                              .per_rank = true});

  row(&Options::q, Info{"q", Topic::search, "N",
                        "The number of communities (default: chosen by statistical evidence)"});
  row(&Options::max_q,
      Info{"max_q", Topic::search, "N", "The most communities to consider, without -q"});
  row(&Options::resolution,
      Info{"resolution", Topic::search, "X",
           "Multiplies the resolution of the natural level: above 1 gives finer groups, "
           "and below 1 coarser ones (default: 1)"});
  row(&Options::level, Info{"level", Topic::search, "N|coarsest|finest",
                            "The level of the hierarchy to write, from 1 for the coarsest "
                            "(default: the natural one)"});
  row(&Options::max_size,
      Info{"max_size", Topic::search, "N", "Split communities of more nodes than this"});
  row(&Options::min_size,
      Info{"min_size", Topic::search, "N",
           "Join communities of fewer nodes to their best neighbours", "run on one machine"});
  row(&Options::restarts, Info{"restarts", Topic::search, "N", "Further starts to try"});
  row(&Options::seed, Info{"seed", Topic::search, "S", "The seed of all random choices"});

  row(&Options::group_sizes, Info{"group_sizes", Topic::knowledge, "A,B,...",
                                  "Prior shares of the communities, in any unit; implies -q"});

  row(&Options::model,
      Info{"model", Topic::model, "",
           "Whether edges are expected in proportion to degrees; uniform is the paper's, and "
           "auto is degree-corrected unless the communities explain the degrees"});
  row(&Options::j, Info{"j", Topic::model, "X",
                        "The coupling J along an edge; below 0 for groups that avoid each other "
                        "(default: learned)"});
  row(&Options::j_prime,
      Info{"j_prime", Topic::model, "X", "The coupling J' between all pairs (default: learned)"});
  row(&Options::p_in,
      Info{"p_in", Topic::model, "P",
           "The probability of an edge within a group; with --p-out it gives J and J'"});
  row(&Options::p_out,
      Info{"p_out", Topic::model, "P", "The probability of an edge between groups"});

  row(&Options::method,
      Info{"method", Topic::solver, "", "Belief propagation, or naive mean field"});
  row(&Options::schedule,
      Info{"schedule", Topic::solver, "",
           "Parallel sweeps, or the paper's one random edge and node per iteration",
           "it updates one edge at a time"});
  row(&Options::iterations,
      Info{"iterations", Topic::solver, "N", "Iterations of the paper's schedule", on_schedule});
  row(&Options::node_updates,
      Info{"node_updates", Topic::solver, "N", "Node updates per iteration of the paper's schedule",
           on_schedule});
  row(&Options::damping, Info{"damping", Topic::solver, "D",
                              "The share of the old value that an update keeps, from 0 to below 1 "
                              "(default: adjusted as needed)"});
  row(&Options::max_sweeps,
      Info{"max_sweeps", Topic::solver, "K", "The most sweeps in one run of BP"});
  row(&Options::tolerance,
      Info{"tolerance", Topic::solver, "X",
           "Stop when a sweep moves the marginals by less than this, on average"});

  row(&Options::deterministic, Info{"deterministic", Topic::machine, "",
                                    "Give the same bytes for the same seed at any thread count"});
  row(&Options::simd, Info{.name = "simd",
                           .topic = Topic::machine,
                           .value_name = "",
                           .help = "The instruction set",
                           .per_rank = true});
  row(&Options::numa,
      Info{.name = "numa",
           .topic = Topic::machine,
           .value_name = "",
           .help = "Give each NUMA domain its own nodes, spread pages evenly, or do neither",
           .per_rank = true});
  row(&Options::memory_limit,
      Info{.name = "memory_limit",
           .topic = Topic::machine,
           .value_name = "SIZE",
           .help = "Refuse a solve that needs more, as in 512M or 16G (default: what the machine, "
                   "the cgroup and ulimit allow)",
           .per_rank = true});
}

}  // namespace pottsbp
