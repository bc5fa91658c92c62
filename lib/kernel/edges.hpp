// How the kernels read the beliefs of a node's neighbours.
#pragma once

#include "kernel/rows.hpp"

namespace pottsbp::kernel::POTTSBP_ISA {

inline constexpr float log2_e = 1.44269504F;

// In edges: enough to cover a read from memory. The narrowest dense rows pass fastest.
inline constexpr std::uint64_t farthest_prefetch = 96;
template <typename Shape>
inline constexpr std::uint64_t prefetch_distance =
    !Shape::sparse && Shape::max_registers * Shape::slot == 4 ? farthest_prefetch : 40;
inline constexpr std::uint64_t longest_stretch = 192;

// Kept apart from Neighbors, whose members can then live in registers.
struct SpareIds {
  std::uint32_t ids[longest_stretch + farthest_prefetch + 16];  // NOLINT(*-avoid-c-arrays)
};

// Reads the neighbours' rows, in the lanes of the node at hand. This is the only random access.
template <typename Shape, bool MayBeStaged>
class Neighbors {
 public:
  Neighbors(const Block& block, const Shape& shape, const float* staged, SpareIds& spare)
      : shape_(shape),
        ids_(block.neighbors),
        count_(block.neighbor_count),
        beliefs_(block.beliefs),
        staged_(staged),
        first_(block.first),
        staged_count_(staged != nullptr ? block.last - block.first : 0),
        last_ids_(spare.ids) {}

  void start_node(const float* own_row) {
    if constexpr (Shape::sparse) own_groups_ = Shape::load(own_row + candidates);
  }

  // Prepares for the edges in [begin, end), at most `longest_stretch` of them. Registers and
  // prefetches run past their end, so the graph's last edges are read from a padded copy.
  void start_stretch(std::uint64_t begin, std::uint64_t end, bool look_ahead = true) {
    next_ = ids_ + begin;
    ahead_ = look_ahead ? distance : 0;
    if (end + distance + Shape::edges <= count_) return;
    for (std::uint64_t at = 0; at < end - begin + distance + Shape::edges; ++at) {
      last_ids_[at] = begin + at < count_ ? next_[at] : first_;
    }
    next_ = last_ids_;
  }

  // Unless this is inlined early, GCC takes it for a function without effect and drops the calls.
  [[gnu::always_inline]] void prefetch(std::uint32_t node) const {
    const float* row = beliefs_ + node * shape_.stride();
    for (std::size_t line = 0; line < shape_.stride(); line += 16) __builtin_prefetch(row + line);
  }

  // For a node whose edges do not follow those that are read now: the first of its rows.
  [[gnu::always_inline]] void prefetch_edges(std::uint64_t begin, std::uint64_t end) const {
    if (end > begin + distance) end = begin + distance;
    for (std::uint64_t edge = begin; edge < end; ++edge) prefetch(ids_[edge]);
  }

  // Loads the next register of the stretch. Slots past its end get other nodes' rows.
  // `outside` gets, for sparse rows, the beliefs in groups that are no candidates of this node.
  void load_next(typename Shape::Row& beliefs, Floats& outside) {
    const float* rows[Shape::edges];  // NOLINT(*-avoid-c-arrays)
#pragma GCC unroll 4
    for (unsigned k = 0; k < Shape::edges; ++k) {
      prefetch(next_[ahead_ + k]);
      rows[k] = row_of(next_[k]);
    }
    next_ += Shape::edges;
    const auto part_at = [&](std::size_t offset) {
      return join_rows<Shape::slot>([&](unsigned k) { return rows[k] + offset; });
    };
    if constexpr (Shape::sparse) {
      project(part_at(0), as_words(part_at(candidates)), beliefs[0], outside);
    } else {
      shape_.each([&](unsigned part) { beliefs[part] = part_at(std::size_t{part} * lanes); });
    }
  }

 private:
  static constexpr std::uint64_t distance = prefetch_distance<Shape>;

  [[nodiscard]] const float* row_of(std::uint32_t node) const {
    const float* shared = beliefs_ + node * shape_.stride();
    if constexpr (MayBeStaged) {
      const std::uint32_t local = node - first_;
      if (local < staged_count_) return staged_ + local * shape_.stride();
    }
    return shared;
  }

  // Compares all four rotations of our candidates with theirs.
  void project(Floats theirs, Words their_groups, Floats& inside, Floats& outside) const {
    const auto matches = [&](Floats own) {
      return as_floats(xsimd::select(as_words(own) == their_groups, as_words(theirs), Words(0)));
    };
    const Floats same = matches(own_groups_);
    const Floats next = matches(rotate<1>(own_groups_));
    const Floats opposite = matches(rotate<2>(own_groups_));
    const Floats previous = matches(rotate<3>(own_groups_));
    inside = (same | rotate<3>(next)) | (rotate<2>(opposite) | rotate<1>(previous));
    outside = theirs ^ ((same | next) | (opposite | previous));
  }

  Shape shape_;
  const std::uint32_t* ids_;
  std::uint64_t count_;
  const float* beliefs_;
  const float* staged_;
  std::uint32_t first_;
  std::uint32_t staged_count_;
  const std::uint32_t* next_ = nullptr;
  std::uint64_t ahead_ = 0;
  std::uint32_t* last_ids_;
  Floats own_groups_ = Floats(0.F);
};

// Floats of message storage for a node with `degree` edges.
template <typename Shape, typename Store>
std::size_t message_floats(const Shape& shape, std::uint64_t degree) {
  return (degree + Shape::edges - 1) / Shape::edges * shape.registers() * Store::floats;
}

}  // namespace pottsbp::kernel::POTTSBP_ISA
