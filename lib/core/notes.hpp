// What a solve has to tell its caller, as data. detect/sentences.cpp has the words.
#pragma once

#include <cstddef>
#include <cstdint>
#include <variant>
#include <vector>

namespace pottsbp {
namespace note {

// What the solver changed by itself.

struct DampingRaised {
  double from;
  double to;
};
struct NodesCalmed {
  double count;
};
struct WeightsCapped {
  double count;
};
struct CouplingsClamped {};
struct CouplingsRaised {
  double from;
  double to;
};
struct DegreesNotCorrected {};
struct WeightsNotBalanced {};
struct WeightsLeftOut {};
struct SparseRowsForMemory {};
struct NoRandomStartForMemory {};

// What the caller should know.

struct Oscillating {
  double damping;
  bool damping_given;
};
struct Unsettled {
  double residual;
  double tolerance;
  bool iterations_given;
};
struct SymmetryUnbroken {
  bool j_given;
};
struct MoreGroupsThanNodes {
  std::uint32_t q;
  double nodes;
};
struct GroupsUnused {
  std::uint32_t used;
  std::uint32_t q;
};
struct GroupsNotBacked {
  std::uint32_t backed;
  std::uint32_t q;
};
struct GroupsSpentOnComponents {
  std::uint32_t spent;
  std::uint32_t q;
};
struct StructureLostInCut {};
struct NoSuchLevel {
  std::uint32_t level;
  std::size_t levels;
};
struct LevelAboveMaxQ {
  std::uint32_t communities;
  std::uint32_t max_q;
};
struct MoreGroupsPossible {
  std::uint32_t sought;
};
struct Disconnected {
  std::uint64_t components;
};
struct RepeatsCollapsed {
  std::uint64_t count;
};

}  // namespace note

using Note = std::variant<note::DampingRaised, note::NodesCalmed, note::WeightsCapped,
                          note::CouplingsClamped, note::CouplingsRaised, note::DegreesNotCorrected,
                          note::WeightsNotBalanced, note::WeightsLeftOut, note::SparseRowsForMemory,
                          note::NoRandomStartForMemory, note::Oscillating, note::Unsettled,
                          note::SymmetryUnbroken, note::MoreGroupsThanNodes, note::GroupsUnused,
                          note::GroupsNotBacked, note::GroupsSpentOnComponents,
                          note::StructureLostInCut, note::NoSuchLevel, note::MoreGroupsPossible,
                          note::Disconnected, note::RepeatsCollapsed, note::LevelAboveMaxQ>;

// At most one note of each kind, in the order in which the kinds first came.
class Notes {
 public:
  void add(const Note& note) {
    for (Note& known : notes_) {
      if (known.index() != note.index()) continue;
      known = note;
      return;
    }
    notes_.push_back(note);
  }

  void add_all(const Notes& others) {
    for (const Note& note : others.notes_) add(note);
  }

  [[nodiscard]] const std::vector<Note>& all() const { return notes_; }

 private:
  std::vector<Note> notes_;
};

}  // namespace pottsbp
