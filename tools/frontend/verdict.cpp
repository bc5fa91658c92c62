#include "frontend/verdict.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <map>
#include <vector>

#include "core/labels.hpp"
#include "io/output/file_warnings.hpp"
#include "io/text.hpp"

namespace pottsbp::cli {
namespace {

constexpr float sure_enough = 0.9F;

std::string size_range(const Tally& all) {
  const auto [smallest, largest] = std::minmax_element(
      all.sizes.begin(), all.sizes.end(),
      [](const auto& one, const auto& other) { return one.second < other.second; });
  std::string most = counted(largest->second, "node");
  if (smallest->second == largest->second) return most;
  return fmt::format("{} {} {}", fmt::group_digits(smallest->second),
                     all.sizes.size() == 2 ? "and" : "to", most);
}

std::string split_line(const Result& result, const Tally& all) {
  return fmt::format("{} {} of {} in {:.2f} s; modularity {:.3f}.",
                     result.status == Status::no_structure ? "The best split has" : "Found",
                     counted(all.sizes.size(), "community", "communities"), size_range(all),
                     result.statistics.seconds, result.modularity);
}

std::string confidence_line(const Result& result, const Tally& all) {
  std::uint64_t nodes = 0;
  for (const auto& [community, size] : all.sizes) nodes += size;
  return fmt::format("Mean confidence {:.3f}, with {} below {}; evidence {:.1f} nats.",
                     all.confidence_sum / static_cast<double>(nodes),
                     counted(all.uncertain_nodes, "node"), sure_enough, result.evidence);
}

// No edge joins two communities, and none falls into pieces. A given p_out says nothing of that.
bool shows_components(const Options& options, const Result& result) {
  return !options.p_out && result.p_out == 0 && result.disconnected_communities == 0;
}

std::string levels_line(const Hierarchy& hierarchy) {
  const auto& levels = hierarchy.levels;
  std::vector<std::string> others;
  if (hierarchy.level > 1) {
    others.push_back(
        fmt::format("coarser ones go down to {}",
                    counted(levels.front().community_count, "community", "communities")));
  }
  if (hierarchy.level < levels.size()) {
    others.push_back(fmt::format("finer ones go up to {}", counted(levels.back().community_count,
                                                                   "community", "communities")));
  }
  return fmt::format(
      "This is level {} of {}: {}. --levels FILE writes all, and --level N picks one.",
      hierarchy.level, levels.size(), fmt::join(others, ", and "));
}

}  // namespace

Tally tally(std::span<const CommunityId> labels, std::span<const float> confidence) {
  Tally sums;
  // Pins may give any number, but nearly all are small enough for an array.
  const std::size_t small = std::min<std::size_t>(labels.size(), label_bound(labels));
  const auto counts = count_by_key<NodeId>(labels.size(), small + 1, {}, [&](std::size_t node) {
    return std::min<std::size_t>(labels[node], small);
  });
  sums.sizes.reserve(small);
  for (CommunityId label = 0; label < small; ++label) {
    if (counts[label] > 0) sums.sizes.emplace_back(label, counts[label]);
  }
  std::map<CommunityId, std::uint64_t> others;
  for (std::size_t node = 0; counts[small] > 0 && node < labels.size(); ++node) {
    if (labels[node] >= small) ++others[labels[node]];
  }
  sums.sizes.insert(sums.sizes.end(), others.begin(), others.end());
  const auto [sum, uncertain] =
      sum_of(labels.size(), [&](std::size_t node) {
        return Sums<2>{{confidence[node], confidence[node] < sure_enough ? 1.0 : 0.0}};
      }).values;
  sums.confidence_sum = sum;
  sums.uncertain_nodes = static_cast<std::uint64_t>(uncertain);
  return sums;
}

void warn_about(const Console& console, const std::string& path,
                const std::vector<std::string>& warnings) {
  for (const std::string& warning : warnings) console.warn(input_name(path) + ": " + warning);
}

void say_read(const Console& console, const std::string& what, const std::string& path,
              const std::vector<std::string>& notes, const std::vector<std::string>& warnings) {
  console.say(fmt::format("Read {} from {}{}.", what, input_name(path),
                          notes.empty() ? "" : fmt::format(" ({})", fmt::join(notes, "; "))));
  warn_about(console, path, warnings);
}

void say_trust(const Console& console, const Options& options, const Trust& trust) {
  if (options.features.empty()) return;
  console.say(fmt::format("Trust: {:.2f} in the edges, and {:.2f} in the features.", trust.edges,
                          trust.features));
}

void say_what_was_read(const Console& console, const std::string& path, std::uint64_t nodes,
                       std::uint64_t edges, const ReadReport& report) {
  std::vector<std::string> notes{std::string(to_string(report.format))};
  notes.insert(notes.end(), report.notes.begin(), report.notes.end());
  if (report.self_loops_dropped > 0) {
    notes.push_back(counted(report.self_loops_dropped, "self-loop") + " dropped");
  }
  if (report.duplicates_merged > 0) {
    notes.push_back(counted(report.duplicates_merged, "repeated edge") + " merged");
  }
  say_read(console, counted(nodes, "node") + " and " + counted(edges, "edge"), path, notes,
           report.warnings);
}

void say_what_was_found(const Console& console, const Options& options, const Result& result,
                        const Tally& all) {
  if (all.sizes.empty()) {
    console.say("No structure: the graph has no nodes.");
  } else if (result.status != Status::no_structure) {
    console.say(split_line(result, all));
    console.say(confidence_line(result, all));
  } else if (options.q == 1U || options.max_q == 1U) {
    console.say("One community, as asked: no split was tried.");
  } else if (all.sizes.size() == 1 && !options.q && !options.resolution) {
    console.say("No structure: no split is better than chance, so all nodes are in one community.");
    console.say("-q N gives the best split into N communities anyway.");
  } else if (shows_components(options, result) && !options.q && !options.max_q &&
             !options.resolution) {
    console.say(fmt::format(
        "No structure: nothing beyond the {} is better than chance, so each is one community.",
        counted(all.sizes.size(), "connected component")));
  } else {
    console.say(split_line(result, all));
    console.say(
        "No structure in this split: it is no better than chance, whatever its confidence.");
  }
  if (result.status != Status::no_structure) say_trust(console, options, result.trust);
  if (result.hierarchy.levels.size() > 1 && result.status != Status::no_structure) {
    console.say(levels_line(result.hierarchy));
  }
  if (result.status == Status::not_converged) {
    console.say("Not converged: the probabilities were still changing at the end.");
  }
  if (result.status != Status::no_structure && result.disconnected_communities > 0 &&
      result.trust.features == 0) {
    console.say(counted(result.disconnected_communities, "community is", "communities are") +
                " not connected: some members reach each other only through other communities.");
  }
  for (const std::string& adjustment : result.adjustments) console.say("Adjusted: " + adjustment);
  for (const std::string& warning : result.warnings) console.warn(warning);
}

std::uint64_t count_guarded_names(const DetectArguments& arguments, const NodeNames& names) {
  const bool any = io::is_csv(arguments.output) || io::is_csv(arguments.marginals) ||
                   io::is_csv(arguments.levels);
  return any ? io::count_guarded_names(names, arguments.sides) : 0;
}

void warn_about_table(const Console& console, const std::string& path,
                      std::uint64_t guarded_names) {
  if (const auto guard = io::guard_warning(path, guarded_names)) console.warn(*guard);
  if (const auto other = io::extension_warning(path)) console.warn(*other);
}

void warn_about_outputs(const Console& console, const DetectArguments& arguments,
                        std::uint64_t guarded_names) {
  if (format_by_extension(arguments.output) != Format::graphml)
    warn_about_table(console, arguments.output, guarded_names);
  warn_about_table(console, arguments.marginals, guarded_names);
  warn_about_table(console, arguments.levels, guarded_names);
  warn_about_table(console, arguments.communities, 0);
  if (const auto other = io::extension_warning(arguments.summary, io::Written::json))
    console.warn(*other);
  if (const auto other = io::extension_warning(arguments.report, io::Written::html))
    console.warn(*other);
}

void say_warm_start(Console& console, const std::string& path, std::uint64_t known_nodes,
                    const WarmStart& start) {
  warn_about(console, path, start.warnings);
  console.say("Starting from the labels of " + counted(known_nodes, "node") +
              (start.unknown_nodes == 0
                   ? "."
                   : "; skipped " + counted(start.unknown_nodes, "node") + " not in the graph."));
}

}  // namespace pottsbp::cli
