#include "detect/sentences.hpp"

#include <cmath>
#include <sstream>

#include "core/constants.hpp"
#include "core/tuning.hpp"

namespace pottsbp {
namespace {

template <typename... Parts>
std::string sentence(const Parts&... parts) {
  std::ostringstream text;
  text.precision(3);
  (text << ... << parts);
  return text.str();
}

struct NoteWriter {
  Result& result;

  template <typename... Parts>
  void adjust(const Parts&... parts) const {
    result.adjustments.push_back(sentence(parts...));
  }
  template <typename... Parts>
  void warn(const Parts&... parts) const {
    result.warnings.push_back(sentence(parts...));
  }

  void operator()(note::DampingRaised note) const {
    adjust("The beliefs oscillated, so the damping was raised from ", note.from, " to ", note.to,
           ".");
  }
  void operator()(note::NodesCalmed note) const {
    adjust("Nodes that oscillated between communities were damped until they came to rest (",
           std::llround(note.count), " of them).");
  }
  void operator()(note::WeightsCapped note) const {
    adjust(std::llround(note.count), " outlying weights, of more than ", tuning::weight_cap,
           " times the mean, were capped.");
  }
  void operator()(note::CouplingsClamped /*note*/) const {
    adjust("The strongest couplings were held within [", min_coupling, ", ", max_coupling, "].");
  }
  void operator()(note::CouplingsRaised note) const {
    adjust("The groups' symmetry did not break, so the couplings were raised, from J = ", note.from,
           " to ", note.to,
           ". The confidences are those of the raised couplings, and overstate what is known.");
  }
  void operator()(note::DegreesNotCorrected /*note*/) const {
    adjust("The communities themselves explain the degrees, so these were not corrected for.");
  }
  void operator()(note::WeightsNotBalanced /*note*/) const {
    adjust(
        "The communities themselves explain the nodes' mean weights, so these were not "
        "corrected for.");
  }
  void operator()(note::WeightsLeftOut /*note*/) const {
    adjust("The heavy edges form no more than chance does, so the weights were left out.");
  }
  void operator()(note::SparseRowsForMemory /*note*/) const {
    adjust(
        "Memory was short, so each node weighed only a few communities. With more memory the "
        "result may differ.");
  }
  void operator()(note::NoRandomStartForMemory /*note*/) const {
    adjust(
        "Memory was short, so the random start was left out. With more memory, fainter "
        "communities may be found.");
  }

  void operator()(note::Oscillating note) const {
    warn("The beliefs oscillate at a damping of ", note.damping, ". ",
         note.damping_given ? "Raise the damping, or leave it unset so that it rises by itself."
                            : "Try weaker couplings, or fewer communities.");
  }
  void operator()(note::Unsettled note) const {
    warn("The beliefs had not settled: the last sweep moved them by ", note.residual,
         ", and the tolerance is ", note.tolerance, ". Allow more ",
         note.iterations_given ? "iterations" : "sweeps",
         ", or raise the damping if they oscillate.");
  }
  void operator()(note::SymmetryUnbroken note) const {
    warn("The groups' symmetry did not break, so the labels mean little. ",
         note.j_given
             ? "Give stronger couplings (raise J), or leave them unset so that they are learned."
             : "Stronger couplings did not help; try fewer communities.");
  }
  void operator()(note::MoreGroupsThanNodes note) const {
    warn("q is ", note.q, ", but the graph has only ", std::llround(note.nodes),
         " nodes, so no more communities than that were sought.");
  }
  void operator()(note::GroupsUnused note) const {
    warn("Only ", note.used, " of the ", note.q, " communities are any node's first choice.");
  }
  void operator()(note::GroupsNotBacked note) const {
    warn("Only ", note.backed, " of the ", note.q,
         " communities are backed by the evidence; the others were split off to make up the "
         "number.");
  }
  void operator()(note::GroupsSpentOnComponents note) const {
    warn(
        "Very small connected components take ", note.spent, " of the ", note.q,
        " communities, so large communities had to merge. Remove those components, or ask for more "
        "communities.");
  }
  void operator()(note::StructureLostInCut /*note*/) const {
    warn(
        "The graph has structure, but not at the count or resolution that was asked for. "
        "Leave that out to see the structure.");
  }
  void operator()(note::NoSuchLevel note) const {
    warn("There is no level ", note.level, ", so the finest was taken, which is level ",
         note.levels, ".");
  }
  void operator()(note::LevelAboveMaxQ note) const {
    warn("The level that was asked for has ", note.communities, " communities, but max_q allows ",
         note.max_q, ". So a coarser level was taken.");
  }
  void operator()(note::MoreGroupsPossible note) const {
    warn("There may be more than ", note.sought,
         " communities, the most that are sought in so large a graph without max_q.");
  }
  void operator()(note::Disconnected note) const {
    warn("The graph has ", note.components,
         " connected components, which is no more structure than chance explains.");
  }
  void operator()(note::RepeatsCollapsed note) const {
    warn(note.count,
         " repeated edges were merged, and their counts may hold the structure. "
         "--duplicates sum keeps them as weights (in a program, set duplicates to sum).");
  }
};

}  // namespace

void write_notes(const Notes& notes, Result& result) {
  for (const Note& note : notes.all()) std::visit(NoteWriter{result}, note);
}

}  // namespace pottsbp
