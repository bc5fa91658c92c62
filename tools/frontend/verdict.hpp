#pragma once

// The lines that tell what was read and what was found.

#include <cstdint>
#include <span>
#include <string>
#include <utility>

#include "frontend/arguments.hpp"
#include "frontend/console.hpp"
#include "pottsbp/io.hpp"
#include "pottsbp/options.hpp"
#include "pottsbp/result.hpp"

namespace pottsbp::cli {

// Sums over nodes, so that the tallies of several parts of a graph add up.
struct Tally {
  std::vector<std::pair<CommunityId, std::uint64_t>> sizes;  // Of the communities that have nodes.
  double confidence_sum = 0;
  std::uint64_t uncertain_nodes = 0;
};

Tally tally(std::span<const CommunityId> labels, std::span<const float> confidence);

void warn_about(const Console& console, const std::string& path,
                const std::vector<std::string>& warnings);

// "Read WHAT from PATH (NOTES).", and the warnings.
void say_read(const Console& console, const std::string& what, const std::string& path,
              const std::vector<std::string>& notes, const std::vector<std::string>& warnings);
// Says nothing without features.
void say_trust(const Console& console, const Options& options, const Trust& trust);

void say_what_was_read(const Console& console, const std::string& path, std::uint64_t nodes,
                       std::uint64_t edges, const ReadReport& report);

// Looks at none of the arrays of `result` that have an entry per node.
void say_what_was_found(const Console& console, const Options& options, const Result& result,
                        const Tally& all);

// The names that the CSV tables among the outputs guard.
std::uint64_t count_guarded_names(const DetectArguments& arguments, const NodeNames& names);
// Warns where a table is not what its name promises, or has changed names.
void warn_about_table(const Console& console, const std::string& path, std::uint64_t guarded_names);
void warn_about_outputs(const Console& console, const DetectArguments& arguments,
                        std::uint64_t guarded_names);

void say_warm_start(Console& console, const std::string& path, std::uint64_t known_nodes,
                    const WarmStart& start);

}  // namespace pottsbp::cli
