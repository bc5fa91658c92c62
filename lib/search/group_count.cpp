// With t = tanh(J·w/2) at the neutral coupling, the Hessian is Δ - A, where A_ij = t/(1 - t²) and
// Δ_i = 1 + Σ_j t²/(1 - t²). Noise keeps the eigenvalues of Δ⁻¹A within [-1, 1], which is just
// where Chebyshev's recurrence does not grow, so iterating it on a block of random vectors leaves
// the patterns. Ritz values never overshoot, so the count errs only downward.
#include "search/group_count.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "core/tuning.hpp"
#include "machine/random.hpp"
#include "model/one_coupling.hpp"
#include "search/ritz.hpp"
#include "solver/belief_rows.hpp"

namespace pottsbp {
namespace {

// Rows that are handled together, to stay in cache between the steps of one pass.
constexpr NodeId strip = 256;

struct BetheHessian {
  explicit BetheHessian(const Instance& instance)
      : diagonal(instance.network.node_count()), strength(instance.network.node_count()) {
    const Network& network = instance.network;
    const double j = neutral_coupling(network, 2);
    // t/(1 - t²) = sinh(J·w)/2, and t²/(1 - t²) = (cosh(J·w) - 1)/2.
    const auto link_of = [&](double weight) {
      return static_cast<float>(
          std::sinh(std::clamp(j * weight, -tuning::strongest_counted_coupling,
                               tuning::strongest_counted_coupling)) /
          2);
    };
    const float plain_link = link_of(1);
    if (network.weight_data() != nullptr) {
      links = Buffer<float>(network.weights.values.size());
      std::fill(links.begin() + network.neighbors.size(), links.end(), 0.F);
    } else {
      common_link = plain_link;
    }
    const auto stiffness = [](float link) { return std::sqrt(0.25F + link * link) - 0.5F; };
    instance.context.for_each_task([&](std::size_t /*task*/, NodeId first, NodeId last) {
      for (NodeId node = first; node < last; ++node) {
        const float plain_edges = links.empty() ? static_cast<float>(network.degree(node)) : 0;
        diagonal[node] = 1 + plain_edges * stiffness(plain_link);
        strength[node] = plain_edges * plain_link;
        if (links.empty()) continue;
        for (std::uint64_t edge = network.offsets[node]; edge < network.offsets[node + 1]; ++edge) {
          links[edge] = link_of(network.weight(edge));
          diagonal[node] += stiffness(links[edge]);
          strength[node] += std::abs(links[edge]);
        }
      }
    });
    double net = 0;
    double absolute = 0;
    for (const WeightClass& group : network.weights.classes) {
      net += 2 * group.edges * link_of(group.weight);
      absolute += 2 * group.edges * std::abs(link_of(group.weight));
    }
    field = net / (absolute * absolute);
  }

  Buffer<float> links;  // Empty when all equal common_link.
  float common_link = 1;
  Buffer<float> diagonal;
  // The mean field takes field · strength · strengthᵀ from A.
  Buffer<float> strength;
  double field = 0;
};

class Subspace {
 public:
  Subspace(const Instance& instance, const BetheHessian& hessian, std::uint32_t width,
           std::uint64_t seed)
      : instance_(instance),
        hessian_(hessian),
        width_(width),
        current_(BeliefRows::dense(instance, width)),
        previous_(BeliefRows::dense(instance, width)) {
    projection_ = sum_over_strips(width, [&](NodeId first, NodeId last, float* sums) {
      Random random(instance.context.peers.own_seed(seed), first);
      for (NodeId node = first; node < last; ++node) {
        for (std::uint32_t lane = 0; lane < width; ++lane) {
          current_.row(node)[lane] = static_cast<float>(random.uniform() - 0.5);
          previous_.row(node)[lane] = 0;
          sums[lane] += hessian.strength[node] * current_.row(node)[lane];
        }
      }
    });
  }

  // One step of the recurrence. With `examine`, also returns the Ritz values from before the step,
  // and makes the vectors independent again.
  std::vector<double> step(bool examine) {
    instance_.context.work +=
        instance_.network.edges * width_ + (examine ? tuning::ritz_work * std::pow(width_, 3) : 0);
    instance_.network.sharing().update_ghosts(current_.row(0), width_);
    const std::size_t square = std::size_t{width_} * width_;
    const std::vector<double> sums = sum_over_strips(
        width_ + (examine ? 2 * square : 0), [&](NodeId first, NodeId last, float* part) {
          step_strip(first, last, part, examine ? part + width_ : nullptr);
        });
    std::swap(current_, previous_);
    projection_.assign(sums.begin(), sums.begin() + width_);
    if (!examine) return {};
    RitzPairs ritz = solve_ritz(width_, &sums[width_], &sums[width_ + square]);
    change_basis(ritz.basis);
    return std::move(ritz.values);
  }

  // Rows for one group more than `count`, which begin with the vectors that grew fastest at the
  // last look.
  [[nodiscard]] BeliefRows leading(std::uint32_t count) const {
    BeliefRows rows = BeliefRows::dense(instance_, count + 1);
    instance_.context.for_each_task([&](std::size_t /*task*/, NodeId first, NodeId last) {
      for (NodeId node = first; node < last; ++node)
        std::copy_n(previous_.row(node) + width_ - count, count, rows.row(node));
    });
    return rows;
  }

 private:
  template <typename Body>
  std::vector<double> sum_over_strips(std::size_t count, const Body& body) const {
    // Tasks share their sums in fixed batches, since those can be large.
    const std::size_t batches =
        std::min<std::size_t>(instance_.context.task_count(), count > 1024 ? 64 : 1024);
    std::vector<std::vector<double>> parts(batches);
    instance_.context.workers.for_each_task(
        batches, [&](std::size_t batch, std::uint32_t /*domain*/) {
          const auto bound = [&](std::size_t index) {
            return instance_.context.first_node[index * instance_.context.task_count() / batches];
          };
          parts[batch].resize(count);
          Buffer<float> sums(count);
          for (NodeId first = bound(batch); first < bound(batch + 1);) {
            instance_.context.check_stop();
            const NodeId last = first + std::min(strip, bound(batch + 1) - first);
            std::fill(sums.begin(), sums.end(), 0.F);
            body(std::exchange(first, last), last, sums.data());
            for (std::size_t index = 0; index < count; ++index) parts[batch][index] += sums[index];
          }
        });
    std::vector<double> total(count);
    for (const std::vector<double>& part : parts) {
      for (std::size_t index = 0; index < count; ++index) total[index] += part[index];
    }
    instance_.context.peers.sum(total);
    return total;
  }

  // `grams`, unless null, gets xᵀΔx and then xᵀAx.
  void step_strip(NodeId first, NodeId last, float* projection, float* grams) {
    const Network& network = instance_.network;
    const std::size_t width = width_;
    Buffer<float> product((last - first) * width);
    instance_.kernels(width_).sum_neighbors(
        {.layout = {.width = width_},
         .first = first,
         .last = last,
         .offsets = network.offsets.data(),
         .neighbors = network.neighbors.data(),
         .neighbor_count = network.neighbors.size(),
         .weights = hessian_.links.empty() ? nullptr : hessian_.links.data(),
         .beliefs = current_.row(0)},
        product.data());
    std::array<float, kernel::max_width> field{};
    for (std::size_t lane = 0; lane < width; ++lane) {
      field[lane] = static_cast<float>(hessian_.field * projection_[lane]);
    }
    const float link = hessian_.common_link;
    for (NodeId node = first; node < last; ++node) {
      float* sum = &product[(node - first) * width];
      float* next = previous_.row(node);
      const float strength = hessian_.strength[node];
      const float scale = 2 / hessian_.diagonal[node];
      for (std::size_t lane = 0; lane < width; ++lane) {
        sum[lane] = link * sum[lane] - strength * field[lane];
        next[lane] = scale * sum[lane] - next[lane];
        projection[lane] += strength * next[lane];
      }
    }
    if (grams == nullptr) return;
    const float* vectors = current_.row(first);
    instance_.kernels(width_).add_gram(vectors, product.data(), last - first, width_,
                                       grams + width * width);
    for (NodeId node = first; node < last; ++node) {
      const float diagonal = hessian_.diagonal[node];
      const std::size_t row = (node - first) * width;
      for (std::size_t at = row; at < row + width; ++at) product[at] = diagonal * vectors[at];
    }
    instance_.kernels(width_).add_gram(vectors, product.data(), last - first, width_, grams);
  }

  void change_basis(const std::vector<double>& basis) {
    Buffer<float> matrix(basis.size());
    std::vector<double> projection(width_);
    for (std::size_t to = 0; to < width_; ++to) {
      for (std::size_t from = 0; from < width_; ++from) {
        matrix[from * width_ + to] = static_cast<float>(basis[to * width_ + from]);
        projection[to] += basis[to * width_ + from] * projection_[from];
      }
    }
    projection_ = projection;
    instance_.context.for_each_task([&](std::size_t /*task*/, NodeId first, NodeId last) {
      instance_.kernels(width_).transform_rows(current_.row(first), last - first, width_,
                                               matrix.data());
      instance_.kernels(width_).transform_rows(previous_.row(first), last - first, width_,
                                               matrix.data());
    });
  }

  const Instance& instance_;
  const BetheHessian& hessian_;
  std::uint32_t width_;
  BeliefRows current_;
  BeliefRows previous_;
  std::vector<double> projection_;  // strengthᵀ · current_
};

struct Patterns {
  std::uint32_t count = 0;
  bool crowded = false;  // Every vector has grown, so there may be more.
};

Patterns count_patterns(const Instance& instance, Subspace& subspace, std::uint32_t enough) {
  const auto patience = static_cast<std::uint32_t>(tuning::growth_patience(instance.network.nodes));
  Patterns patterns;
  std::uint32_t last_step = patience;
  std::uint32_t next_look = 2;
  for (std::uint32_t step = 1; step <= last_step; ++step) {
    instance.context.report(Phase::counting_groups,
                            {.q = patterns.count + 1, .sweep = step, .max_sweeps = patience});
    const std::vector<double> values = subspace.step(step == next_look || step == last_step);
    if (values.empty()) continue;
    std::uint32_t growing = 0;
    double fastest = 1;
    patterns.crowded = true;
    for (const double value : values) {
      growing += value > 1 ? 1 : 0;
      patterns.crowded &= std::abs(value) > 1;
      fastest = std::max(fastest, std::abs(value));
    }
    if (growing > patterns.count) {
      patterns.count = growing;
      last_step = std::min(patience, step + step / 3 + 2);
    }
    if (patterns.crowded || patterns.count >= enough) break;
    const double steps_apart =
        std::log(tuning::most_growth_between_looks) / std::acosh(fastest + 0.01);
    next_look = step + static_cast<std::uint32_t>(std::clamp(steps_apart, 1.0, 2.0 + step / 4.0));
  }
  return patterns;
}

}  // namespace

GroupCount count_groups(const Instance& instance, std::uint32_t most, std::uint64_t seed) {
  instance.context.report(Phase::counting_groups);
  const BetheHessian hessian(instance);
  for (const std::uint32_t width : tuning::counting_widths) {
    instance.context.require_memory(8.0 * width * static_cast<double>(instance.network.row_count()),
                                    "give q, or a smaller max_q");
    Subspace subspace(instance, hessian, width, seed);
    const Patterns patterns = count_patterns(instance, subspace, most - 1);
    if (patterns.crowded && width + 1 < most && width != tuning::counting_widths.back()) continue;
    const std::uint32_t groups = std::min(patterns.count + 1, most);
    const bool usable =
        groups > 1 && groups <= tuning::dense_limit && instance.network.sharing().has_positions();
    return {groups, usable ? std::optional(subspace.leading(groups - 1)) : std::nullopt};
  }
  return {};
}

}  // namespace pottsbp
