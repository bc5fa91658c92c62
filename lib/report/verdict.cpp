#include <fmt/format.h>

#include <algorithm>

#include "report/markup.hpp"
#include "report/sections.hpp"

namespace pottsbp::report {
namespace {

struct Wording {
  std::string_view tone;
  std::string headline;
  std::string explanation;
};

// The share of edges that would be inside communities if their ends were paired at random.
double inner_share_by_chance(const Digest& digest) {
  double sum = 0;
  for (const Community& community : digest.communities) {
    const double share =
        static_cast<double>(community.edge_ends) / static_cast<double>(digest.edge_ends);
    sum += share * share;
  }
  return sum;
}

std::string describe_split(const Digest& digest) {
  std::string text;
  if (digest.result.j < 0) text += "The members of each group avoid one another. ";
  if (digest.edge_ends > 0) {
    text += fmt::format(
        "{} of the edges lie inside a community, against {} if they fell at random. ",
        percent(digest.inner_edge_ends, digest.edge_ends), percent(inner_share_by_chance(digest)));
  }
  return text + fmt::format("The confidence is {:.0f}% or more for {} of {}.", 100 * certain_from,
                            grouped(digest.certain_nodes),
                            counted(digest.graph.node_count(), "node", "nodes"));
}

Wording one_community(const Digest& digest) {
  if (digest.options.q == 1U || digest.options.max_q == 1U) {
    return {"none", "One community, as asked", "No split of the graph was tried."};
  }
  if (digest.graph.edge_count() == 0) {
    return {"none", "No communities found", "The graph has no edges."};
  }
  return {"none", "No communities found",
          fmt::format("No split that was tried explains the edges better than chance, so all "
                      "nodes are in one group.{}",
                      digest.options.q ? ""
                                       : " To get the best split all the same, give the number of "
                                         "communities, q.")};
}

bool shows_components(const Digest& digest) {
  return !digest.options.q && digest.inner_edge_ends == digest.edge_ends;
}

Wording wording_of(const Digest& digest) {
  const bool undivided = digest.communities.size() < 2;
  if (undivided && digest.result.status == Status::no_structure) return one_community(digest);
  if (undivided) {
    return {"unsettled", "All nodes ended in one community",
            "That does not mean that there are none to find. Allow more sweeps, or a finer "
            "resolution."};
  }
  const std::string count = grouped(digest.communities.size());
  if (digest.result.status == Status::no_structure && shows_components(digest)) {
    return {"none", "No communities found",
            fmt::format("Nothing beyond the graph's {} connected components explains the edges "
                        "better than chance, so each of them is one group.",
                        count)};
  }
  if (digest.result.status == Status::no_structure) {
    return {"none", fmt::format("This split into {} groups is no better than chance", count),
            "It is the best that was found, but a random graph splits as well. Do not read "
            "meaning into the groups below."};
  }
  if (digest.result.status == Status::not_converged) {
    return {"unsettled", fmt::format("Found {} communities, but the run did not settle", count),
            "The probabilities were still moving at the end, so take them "
            "as rough; more sweeps or more damping may help. " +
                describe_split(digest)};
  }
  return {"found", fmt::format("Found {} communities", count),
          "The split is clearer than chance would make it. " + describe_split(digest)};
}

std::string key_figures(const Digest& digest) {
  std::string out;
  const auto add = [&out](std::string_view value, std::string_view label) {
    out += fmt::format("<div><b>{}</b>{}</div>", value, label);
  };
  add(grouped(digest.graph.node_count()), "nodes");
  add(grouped(digest.graph.edge_count()), digest.graph.weighted() ? "weighted edges" : "edges");
  if (digest.communities.size() > 1) {
    add(grouped(digest.communities.size()), "communities");
    add(percent(std::min(digest.mean_confidence, 1.0)), "mean confidence");
    add(fmt::format("{:.3f}", digest.result.modularity), "modularity");
  }
  return "<div class='figures'>" + out + "</div>\n";
}

std::string remarks(const Digest& digest) {
  std::string out;
  const auto add = [&out](std::string_view kind, std::span<const std::string> sentences) {
    for (const std::string& text : sentences.first(std::min<std::size_t>(sentences.size(), 20))) {
      out += fmt::format("<li><b>{}:</b> {}</li>\n", kind, escaped(text, 1000));
    }
  };
  add("Warning", digest.result.warnings);
  add("Adjusted", digest.result.adjustments);
  if (const std::uint64_t others = digest.graph.edge_count() - digest.edge_ends / 2; others > 0) {
    out += fmt::format(
        "<li><b>Note:</b> the drawing, the densities and the shares of edges leave out {} of "
        "zero or negative weight.</li>\n",
        counted(others, "edge", "edges"));
  }
  return out.empty() ? out : "<ul>" + out + "</ul>\n";
}

}  // namespace

std::string verdict(const Digest& digest) {
  const Wording wording = wording_of(digest);
  return fmt::format("<header id='verdict' class='{}'><h1>{}</h1><p>{}</p>\n{}{}</header>\n",
                     wording.tone, wording.headline, wording.explanation, remarks(digest),
                     key_figures(digest));
}

}  // namespace pottsbp::report
