// Belief propagation on a Potts model (Hastings 2006), one node at a time, with mirrored messages.
//
// For each neighbour j, node i stores the message p_ji that it receives and its own copy of the
// message p_ij that it sends. With F(p) = 1 + gain·p, an update damps
//
//   p_ij toward b_i / F(p_ji),  then  p_ji toward b_j / F(p_ij),  each normalised,
//
// and sets the belief b_i to exp(h_i)·Π F(p_ji), normalised. The fixed points are those of
// ordinary BP, but a node writes only its own data and reads only its neighbours' beliefs.
// Naive mean field stores nothing, takes b_j for p_ji, and damps b_i instead.
#pragma once

#include "kernel/field.hpp"

namespace pottsbp::kernel::POTTSBP_ISA {

// `General` adds weights, own densities, repulsion, staged rows and short steps, which cost the
// common case time.
template <typename Shape, Storage Kind, bool General>
class BlockUpdate {
  using Row = typename Shape::Row;
  using Store = Messages<Kind>;

 public:
  BlockUpdate(const Block& block, const Shape& shape, const Update& update, SpareIds& spare,
              GainRows<Shape>& gain_rows)
      : block_(block),
        update_(update),
        shape_(shape),
        gains_(block, shape, 1 / Store::unit, gain_rows),
        neighbors_(block, shape, update.staged, spare),
        field_(block, shape, update),
        kept_(update.damping),
        fresh_((1 - update.damping) * Store::unit),
        safe_edges_(edges_before_overflow(block)) {}

  UpdateSums run() {
    UpdateSums sums;
    float* messages = block_.messages;
    for (std::uint32_t node = block_.first; node < block_.last; ++node) {
      const std::uint64_t degree = block_.offsets[node + 1] - block_.offsets[node];
      if (!update_.skip_sleepers || update_.awake[node] != 0) {
        if (update_.skip_sleepers) prefetch_next_awake(node);
        update_node(node, messages);
        sums.edges += degree;
      } else if constexpr (!Shape::sparse) {
        const Row belief = load_row(row_of(node));
        account_for(node, belief, belief);
      }
      messages += message_floats<Shape, Store>(shape_, degree);
    }
    for (std::uint32_t node = block_.first; update_.awake != nullptr && node < block_.last;
         ++node) {
      const std::uint64_t awake = update_.awake[node] != 0 ? 1 : 0;
      sums.awake_edges += awake * (block_.offsets[node + 1] - block_.offsets[node]);
    }
    field_.finish();
    sums.movement = first_lane(fold<1, Shape::slot>(movement_, Add{}));
    sums.purity = first_lane(fold<1, Shape::slot>(purity_, Add{}));
    sums.self_mass = first_lane(fold<1, Shape::slot>(self_mass_, Add{}));
    sums.internal = internal_ + first_lane(fold<1, lanes>(recent_internal_, Add{}));
    return sums;
  }

 private:
  // The edges that share a register.
  struct Edges {
    std::uint64_t index;  // Of the register, within its stretch.
    std::uint64_t first;
    std::uint64_t remaining;  // In the stretch, these included.
  };

  // How many edges' factors can be multiplied before a float's exponent runs out.
  static std::uint64_t edges_before_overflow(const Block& block) {
    const float strongest = block.strongest_coupling;
    const float bits = log2_e * (strongest < max_coupling ? strongest : max_coupling);
    const auto registers = static_cast<std::uint64_t>(120 / (bits + 0.1F));
    return Shape::edges * (registers < stretch_registers ? registers : stretch_registers);
  }

  static Floats factor(Floats gain, Floats message) {
    const Floats value = xsimd::fma(gain, message, Floats(1.F));
    // Under strong repulsion, rounding could give a message above 1 a negative factor.
    return General ? xsimd::max(value, Floats(1e-6F)) : value;
  }

  [[nodiscard]] float* row_of(std::uint32_t node) const {
    return General && update_.staged != nullptr
               ? update_.staged + (node - block_.first) * shape_.stride()
               : block_.beliefs + node * shape_.stride();
  }

  [[nodiscard]] Row load_row(const float* row) const {
    Row values;
    shape_.each([&](unsigned part) { values[part] = Shape::load(row, part); });
    return values;
  }

  // Among sleepers, the edges that follow a node's are not the next to be read.
  [[gnu::always_inline]] void prefetch_next_awake(std::uint32_t node) const {
    for (++node; node < block_.last && update_.awake[node] == 0;) ++node;
    if (node == block_.last) return;
    neighbors_.prefetch_edges(block_.offsets[node], block_.offsets[node + 1]);
  }

  void update_node(std::uint32_t node, float* messages) {
    float* row = row_of(node);
    const Row before = load_row(row);
    std::uint64_t begin = block_.offsets[node];
    const std::uint64_t end = block_.offsets[node + 1];
    neighbors_.start_node(row);
    gains_.start_node(row);
    Row field;
    shape_.each([&](unsigned part) {
      field[part] = field_.log2_field(node, row, part, block_.propensity[node], before[part]);
    });
    if constexpr (Shape::sparse) {
      if (block_.settled_links != nullptr)
        field[0] = xsimd::fma(pull_of_settled(node), Floats(log2_e), field[0]);
    }
    if (Kind == Storage::none && block_.independent_ends) {
      add_independent_edges(begin, end, field);
      begin = end;
    }
    // The belief is in proportion to product · 2^exponent, over all slots. Each starts with its
    // share of the field, whose arithmetic then overlaps with the first edges'.
    Row product;
    Row exponent;
    shape_.each([&](unsigned part) {
      const Floats share =
          xsimd::clip(field[part] * Floats(1.F / Shape::edges), Floats(-2e9F), Floats(2e9F));
      exponent[part] = xsimd::to_float(round_to_words(share));
      product[part] = near_power_of_two(share - exponent[part]);
    });
    for (std::uint64_t edge = begin; edge < end;) {
      const std::uint64_t pause = end - edge < safe_edges_ ? end : edge + safe_edges_;
      neighbors_.start_stretch(edge, pause,
                               !update_.skip_sleepers || end - edge > prefetch_distance<Shape>);
      gains_.start_stretch(edge, pause);
      messages = update_stretch(edge, pause, before, messages, product);
      move_exponents(product, exponent);
      edge = pause;
      if (edge < end) bank_internal();
    }
    finish_node(node, row, before, product, exponent);
  }

  // Edges to settled nodes must not outweigh those whose factors are held within a float's range.
  [[nodiscard]] Floats pull_of_settled(std::uint32_t node) const {
    const SettledLinks& links = block_.settled_links[node];
    const Floats edges = Shape::load(links.edges);
    const Floats pull = gains_.couplings(edges, Shape::load(links.weight), 0);
    if (block_.independent_ends) return pull;
    return xsimd::clip(pull, edges * Floats(min_coupling), edges * Floats(max_coupling));
  }

  void add_independent_edges(std::uint64_t edge, std::uint64_t end, Row& log2_field) {
    Row edges;
    Row weights;
    shape_.each([&](unsigned part) { edges[part] = weights[part] = Floats(0.F); });
    while (edge < end) {
      const std::uint64_t pause = end - edge < longest_stretch ? end : edge + longest_stretch;
      neighbors_.start_stretch(edge, pause);
      for (; edge < pause; edge += Shape::edges) {
        Row theirs;
        Floats outside(0.F);
        neighbors_.load_next(theirs, outside);
        const Floats weight = Shape::keep_edges(gains_.weight(edge), end - edge);
        const Floats present = presence_of(weight);
        shape_.each([&](unsigned part) {
          edges[part] = xsimd::fma(present, theirs[part], edges[part]);
          weights[part] = xsimd::fma(weight, theirs[part], weights[part]);
        });
      }
    }
    shape_.each([&](unsigned part) {
      const Floats sum =
          Shape::fold_slots(gains_.couplings(edges[part], weights[part], part), Add{});
      log2_field[part] = xsimd::fma(sum, Floats(log2_e), log2_field[part]);
    });
  }

  // Updates the edges in [begin, end), multiplies their factors into `product`, and returns the
  // messages that follow theirs. An edge's two halves form a chain of dependent steps that is too
  // long for the processor to overlap with the next edge's, so each half has its own loop.
  float* update_stretch(std::uint64_t begin, std::uint64_t end, const Row& own, float* messages,
                        Row& product) {
    const std::size_t step = shape_.registers() * Store::floats;
    const std::uint64_t count = (end - begin + Shape::edges - 1) / Shape::edges;
    Row sent[stretch_registers];  // NOLINT(*-avoid-c-arrays)
    for (std::uint64_t k = 0; k < count; ++k) {
      const std::uint64_t edge = begin + k * Shape::edges;
      send({k, edge, end - edge}, own, messages + k * step, sent[k]);
    }
    for (std::uint64_t k = 0; k < count; ++k, messages += step) {
      // The processor's own prefetching stops at each small page.
      if (Kind != Storage::none) __builtin_prefetch(messages + 512);
      const std::uint64_t edge = begin + k * Shape::edges;
      receive({k, edge, end - edge}, own, sent[k], messages, product);
    }
    return messages;
  }

  // The new outgoing messages.
  void send(Edges edges, const Row& own, const float* messages, Row& sent) {
    if constexpr (Kind != Storage::none) {
      Row cavity;
      Floats overlap(0.F);
      const Floats total = shape_.sum([&](unsigned part) {
        Floats received;
        Store::load(messages + part * Store::floats, received, sent[part]);
        cavity[part] = Store::divide(own[part], factor(gains_.gain(edges.index, part), received));
        overlap = xsimd::fma(cavity[part], received, overlap);
        return cavity[part];
      });
      count_internal(edges, total, overlap);
      const Floats scale = Store::divide(fresh_, total);
      shape_.each(
          [&](unsigned part) { sent[part] = xsimd::fma(cavity[part], scale, kept_ * sent[part]); });
    }
  }

  // Updates the incoming messages, stores both, and multiplies the factors into `product`.
  void receive(Edges edges, const Row& own, const Row& sent, float* messages, Row& product) {
    Row theirs;
    Floats outside(0.F);
    neighbors_.load_next(theirs, outside);
    const auto real_gain = [&](unsigned part) {
      return Shape::keep_edges(gains_.gain(edges.index, part), edges.remaining);
    };
    if constexpr (Kind == Storage::none) {
      Floats overlap(0.F);
      const Floats total = shape_.sum([&](unsigned part) {
        const Floats incoming = factor(real_gain(part), theirs[part]);
        const Floats cavity = own[part] / incoming;
        product[part] *= incoming;
        overlap = xsimd::fma(cavity, theirs[part], overlap);
        return cavity;
      });
      count_internal(edges, total, overlap);
    } else {
      Row cavity;
      const Floats total = shape_.sum([&](unsigned part) {
        cavity[part] =
            Store::divide(theirs[part], factor(gains_.gain(edges.index, part), sent[part]));
        return Shape::sparse ? cavity[part] + outside : cavity[part];
      });
      // An estimate would err alike for all neighbours in one state, and that adds up at a hub.
      const Floats scale = fresh_ / total;
      shape_.each([&](unsigned part) {
        Floats received;
        Floats old_sent;
        Store::load(messages + part * Store::floats, received, old_sent);
        received = xsimd::fma(cavity[part], scale, kept_ * received);
        product[part] *= factor(real_gain(part), received);
        Store::store(messages + part * Store::floats, received, sent[part]);
      });
    }
  }

  // With c = b_i / F(p_ji), an edge's ends share a group with probability 1 - Σc + Σ c·p_ji.
  // `total` has Σc in each lane of a slot, and the lanes of `overlap` add up to the last sum.
  void count_internal(Edges edges, Floats total, Floats overlap) {
    const Floats rest = xsimd::fnma(total, Floats(1.F / Shape::slot), Floats(1.F / Shape::slot));
    recent_internal_ =
        xsimd::fma(Shape::keep_edges(gains_.weight(edges.first), edges.remaining),
                   xsimd::fma(overlap, Floats(1 / Store::unit), rest), recent_internal_);
  }

  // Each lane keeps its own exponent: at a hub, a group that is far behind may still catch up.
  void move_exponents(Row& product, Row& exponent) const {
    shape_.each([&](unsigned part) {
      const Words bits = as_words(product[part]);
      exponent[part] += xsimd::to_float((bits >> 23) - Words(127));
      product[part] = as_floats((bits & Words(0x007fffff)) | Words(0x3f800000));
    });
  }

  // A float would lose the small terms of a hub's sum.
  void bank_internal() {
    internal_ += first_lane(fold<1, lanes>(recent_internal_, Add{}));
    recent_internal_ = Floats(0.F);
  }

  void finish_node(std::uint32_t node, float* row, const Row& before, Row& after, Row& exponent) {
    if (block_.pinned != nullptr && block_.pinned[node] != 0) {
      after = before;
    } else {
      to_belief(before, after, exponent);
      if (General && update_.steps != nullptr) shorten_step(update_.steps[node], before, after);
    }
    Floats moved(0.F);
    shape_.each([&](unsigned part) {
      Shape::store(row, part, after[part]);
      moved += xsimd::abs(after[part] - before[part]);
    });
    movement_ += moved;
    account_for(node, before, after);
    if (update_.awake != nullptr) {
      // A branch would be mispredicted often, and only at the end of the node's longest chain.
      const unsigned settled = first_lane(fold<1, Shape::slot>(moved, Add{})) < update_.sleep_below;
      const unsigned halved = update_.awake[node] / 2U;
      update_.awake[node] =
          static_cast<std::uint8_t>(settled * halved + (1 - settled) * update_.wakefulness);
    }
  }

  void shorten_step(float& step, const Row& before, Row& after) const {
    const Floats distance =
        shape_.sum([&](unsigned part) { return xsimd::abs(after[part] - before[part]); });
    if (first_lane(distance) > update_.jump) step *= update_.step_shrink;
    if (step >= 1) return;
    shape_.each([&](unsigned part) {
      after[part] = xsimd::fma(Floats(step), after[part], Floats(1 - step) * before[part]);
    });
  }

  void account_for(std::uint32_t node, const Row& before, const Row& after) {
    const float propensity = block_.propensity[node];
    shape_.each([&](unsigned part) {
      const Floats mass = after[part] * Floats(propensity);
      purity_ = xsimd::fma(mass, after[part], purity_);
      self_mass_ = xsimd::fma(mass, mass, self_mass_);
    });
    const bool has_edges = block_.offsets[node] != block_.offsets[node + 1];
    field_.record(node, row_of(node), propensity, has_edges, before, after);
  }

  // Turns product · 2^exponent into probabilities, in place.
  void to_belief(const Row& before, Row& product, Row& exponent) const {
    Floats top = Floats(log2_impossible);
    shape_.each([&](unsigned part) {
      exponent[part] = Shape::fold_slots(exponent[part], Add{});
      top = xsimd::max(top, exponent[part]);
    });
    top = fold<1, Shape::slot>(top, Larger{});
    const Floats total = shape_.sum([&](unsigned part) {
      const Words power =
          round_to_words(xsimd::max(exponent[part] - top, Floats(log2_belief_floor)));
      const Floats mantissa = Shape::fold_slots(product[part], Multiply{});
      return product[part] = as_floats(as_words(mantissa) + (power << 23));
    });
    const Floats scale = (Kind == Storage::none ? fresh_ : Floats(1.F)) / total;
    shape_.each([&](unsigned part) {
      product[part] *= scale;
      if (Kind == Storage::none) product[part] = xsimd::fma(kept_, before[part], product[part]);
    });
  }

  const Block block_;
  const Update update_;
  const Shape shape_;
  Gains<Shape, General> gains_;
  Neighbors<Shape, General> neighbors_;
  BlockField<Shape> field_;
  Floats kept_;
  Floats fresh_;
  std::uint64_t safe_edges_;
  Floats movement_ = Floats(0.F);
  Floats purity_ = Floats(0.F);
  Floats self_mass_ = Floats(0.F);
  Floats recent_internal_ = Floats(0.F);
  double internal_ = 0;
};

}  // namespace pottsbp::kernel::POTTSBP_ISA
