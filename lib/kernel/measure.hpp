// The Bethe free energy as a function of the beliefs alone.
//
// An edge contributes its expected coupling less the mutual information of its ends, which is the
// minimum over the factors f and g of
//
//   log(Σu·Σv + Σ gain·u·v) + Σ b_i log f + Σ b_j log g,  where u = b_i / f and v = b_j / g.
//
// BP's own factors are at that minimum, so their rounding and lag are errors of second order only.
#pragma once

#include "kernel/gains.hpp"

namespace pottsbp::kernel::POTTSBP_ISA {

template <typename Shape>
class BlockMeasure {
  using Row = typename Shape::Row;

 public:
  BlockMeasure(const Block& block, const Shape& shape, const Measure& measure, SpareIds& spare,
               GainRows<Shape>& gain_rows)
      : block_(block),
        measure_(measure),
        shape_(shape),
        gains_(block, shape, 1, gain_rows),
        neighbors_(block, shape, nullptr, spare) {
    shape_.each([&](unsigned part) { inside_edges_[part] = inside_weight_[part] = Floats(0.F); });
  }

  template <Storage Kind>
  BetheSums run() {
    const float* messages = block_.messages;
    std::uint64_t next_end = measured_end(block_.first);
    for (std::uint32_t node = block_.first; node < block_.last; ++node) {
      const std::uint64_t degree = block_.offsets[node + 1] - block_.offsets[node];
      const std::uint64_t end = next_end;
      next_end = measured_end(node + 1);
      neighbors_.prefetch_edges(block_.offsets[node + 1], next_end);
      __builtin_prefetch(messages + 512);
      if (degree > 0 || block_.settled_links != nullptr)
        measure_node<Messages<Kind>>(node, end, messages);
      messages += message_floats<Shape, Messages<Kind>>(shape_, degree);
    }
    if constexpr (!Shape::sparse) bank_inside(0, nullptr);
    if (!measure_.one_sided) sums_.pair_terms /= 2;
    return sums_;
  }

 private:
  // For a positive normal x; xsimd's log spends twice as long on the other cases.
  static Floats log_of(Floats x) {
    const Words power = (as_words(x) - Words(0x3f3504f3)) >> 23;  // The bits of √½.
    const Floats near_one = as_floats(as_words(x) - (power << 23));
    const Floats s = (near_one - Floats(1.F)) / (near_one + Floats(1.F));
    const Floats square = s * s;
    Floats series = xsimd::fma(square, Floats(2.F / 7), Floats(2.F / 5));
    series = xsimd::fma(square, xsimd::fma(square, series, Floats(2.F / 3)), Floats(2.F));
    return xsimd::fma(s, series, xsimd::to_float(power) * Floats(1 / log2_e));
  }

  static Floats factor(Floats gain, Floats message) {
    return xsimd::max(xsimd::fma(gain, message, Floats(1.F)), Floats(1e-6F));
  }

  static double total_of(Floats x) { return first_lane(fold<1, lanes>(x, Add{})); }

  // Where the edges end that this node measures.
  [[nodiscard]] std::uint64_t measured_end(std::uint32_t node) const {
    std::uint64_t end = block_.offsets[node];
    if (node == block_.last) return end;
    if (!measure_.one_sided) return block_.offsets[node + 1];
    for (std::uint64_t edge = end; edge < block_.offsets[node + 1]; ++edge) {
      end += block_.neighbors[edge] < node ? 1 : 0;
    }
    return end;
  }

  template <typename Store>
  void measure_node(std::uint32_t node, std::uint64_t end, const float* messages) {
    const float* row = block_.beliefs + node * shape_.stride();
    Row own;
    Floats entropy(0.F);
    shape_.each([&](unsigned part) {
      own[part] = Shape::load(row, part);
      entropy = xsimd::fnma(own[part], log_of(own[part]), entropy);
    });
    sums_.entropy += first_lane(fold<1, Shape::slot>(entropy, Add{}));

    if (block_.offsets[node] == end) return;
    neighbors_.start_node(row);
    gains_.start_node(row);
    for (std::uint64_t edge = block_.offsets[node]; edge < end;) {
      const std::uint64_t pause = end - edge < stretch_registers ? end : edge + stretch_registers;
      neighbors_.start_stretch(edge, pause, end - edge > prefetch_distance<Shape>);
      if (!block_.independent_ends) gains_.start_stretch(edge, pause);
      unbanked_edges_ += pause - edge;
      Floats terms(0.F);
      for (std::uint64_t index = 0; edge < pause; edge += Shape::edges, ++index) {
        Row together;
        Floats outside(0.F);
        neighbors_.load_next(together, outside);
        if (block_.independent_ends) {
          shape_.each([&](unsigned part) { together[part] *= own[part]; });
        } else {
          terms += Shape::keep_edges(pair_term<Store>(index, own, outside, messages, together),
                                     end - edge);
        }
        count_inside(Shape::keep_edges(gains_.weight(edge), end - edge), together);
        messages += shape_.registers() * Store::floats;
      }
      sums_.pair_terms += total_of(terms);
      if (Shape::sparse || unbanked_edges_ > 256) bank_inside(node, row);
    }
  }

  // Replaces `theirs` with the probability that both ends are in each group.
  template <typename Store>
  Floats pair_term(std::uint64_t index, const Row& own, Floats outside, const float* messages,
                   Row& theirs) const {
    const auto gain = [&](unsigned part) { return gains_.gain(index, part); };
    Row f;
    Row g;
    Row u;
    Row v;
    shape_.each([&](unsigned part) {
      Store::load(messages + part * Store::floats, f[part], g[part]);
      f[part] = factor(gain(part) * Floats(1 / Store::unit), f[part]);
    });
    Floats u_scale;
    for (std::uint32_t round = 1;; ++round) {
      u_scale =
          Floats(1.F) / shape_.sum([&](unsigned part) { return u[part] = own[part] / f[part]; });
      shape_.each([&](unsigned part) {
        g[part] = factor(gain(part), u[part] * u_scale);
        v[part] = theirs[part] / g[part];
      });
      if (round >= measure_.rounds) break;
      const Floats v_scale = Floats(1.F) / shape_.sum([&](unsigned part) {
        return Shape::sparse ? v[part] + outside : v[part];
      });
      shape_.each([&](unsigned part) { f[part] = factor(gain(part), v[part] * v_scale); });
    }
    // g is 1 + gain·u/Σu, so Σu·Σv + Σ gain·u·v = Σu · Σ g·v = Σu.
    Floats sum = log_of(u_scale) * Floats(-1.F / Shape::slot);
    shape_.each([&](unsigned part) {
      sum = xsimd::fma(own[part], log_of(f[part]), xsimd::fma(theirs[part], log_of(g[part]), sum));
      theirs[part] = (gain(part) + Floats(1.F)) * u[part] * u_scale * v[part];
    });
    return sum;
  }

  void count_inside(Floats weight, const Row& together) {
    const Floats is_edge = presence_of(weight);
    shape_.each([&](unsigned part) {
      inside_edges_[part] = xsimd::fma(is_edge, together[part], inside_edges_[part]);
      inside_weight_[part] = xsimd::fma(weight, together[part], inside_weight_[part]);
    });
  }

  // Dense rows ignore the arguments.
  void bank_inside(std::uint32_t node, const float* row) {
    shape_.each([&](unsigned part) {
      const Floats edges = Shape::fold_slots(inside_edges_[part], Add{}) * Floats(Inside::unit);
      const Floats weight = Shape::fold_slots(inside_weight_[part], Add{}) * Floats(Inside::unit);
      for (unsigned lane = 0; lane < Shape::slot; ++lane) {
        const std::uint32_t group = Shape::sparse ? candidate_in(row, lane) : part * lanes + lane;
        if (group >= block_.groups) continue;
        Inside& inside =
            measure_.inside[Shape::sparse ? block_.places[std::size_t{node} * candidates + lane]
                                          : group];
        inside.edges += static_cast<std::int64_t>(edges.data[lane]);
        inside.weight += static_cast<std::int64_t>(weight.data[lane]);
      }
      inside_edges_[part] = inside_weight_[part] = Floats(0.F);
    });
    unbanked_edges_ = 0;
  }

  const Block block_;
  const Measure measure_;
  const Shape shape_;
  Gains<Shape, true> gains_;
  Neighbors<Shape, false> neighbors_;
  BetheSums sums_;
  Row inside_edges_;
  Row inside_weight_;
  std::uint64_t unbanked_edges_ = 0;
};

}  // namespace pottsbp::kernel::POTTSBP_ISA
