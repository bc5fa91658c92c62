#include "solver/paper_schedule.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <utility>

#include "machine/random.hpp"
#include "solver/relaxation.hpp"

namespace pottsbp {
namespace {

// Rows are padded to whole chunks of groups, whose products the compiler keeps in registers.
constexpr std::size_t chunk = 4;
using Chunk = std::array<double, chunk>;

class PaperState {
 public:
  PaperState(const Instance& instance, const RunState& start, double noise, Random& random)
      : instance_(instance),
        network_(instance.network),
        model_(start.model),
        q_(start.rows.groups()),
        stride_((q_ + chunk - 1) / chunk * chunk),
        node_pace_(node_pace()),
        beliefs_(network_.node_count() * stride_),
        masses_(q_),
        fresh_(stride_),
        logarithms_(stride_) {
    for (NodeId node = 0; node < network_.node_count(); ++node) {
      start.rows.for_each_belief(node, [&](CommunityId group, double belief) {
        beliefs_[node * stride_ + group] = belief;
        masses_[group] += network_.propensity[node] * belief;
      });
    }
    gains_.resize(network_.neighbors.size());
    for (std::uint64_t edge = 0; edge < gains_.size(); ++edge) {
      gains_[edge] = std::expm1(
          std::clamp<double>(model_.pooled.j * network_.weight(edge), min_coupling, max_coupling));
    }
    if (instance.request.method == Method::bp) start_messages(start.growing, noise, random);
  }

  // The paper's equation for p_ij, for the message that arrives over `edge`.
  void update_edge(std::uint64_t edge, double damping) {
    const NodeId sender = network_.neighbors[edge];
    if (instance_.request.pins.holds(sender)) return;
    solve(sender, receivers_[edge]);
    for (std::size_t group = 0; group < q_; ++group) {
      double& message = messages_[edge * stride_ + group];
      message = damping * message + (1 - damping) * fresh_[group];
    }
  }

  // Its equation for p_i, by BP or mean field. Returns the distance to the solution.
  double update_node(NodeId node, double damping) {
    if (instance_.request.pins.holds(node)) return 0;
    solve(node, node);
    const double step = node_pace_ * (1 - damping);
    double distance = 0;
    for (std::size_t group = 0; group < q_; ++group) {
      double& belief = beliefs_[node * stride_ + group];
      const double gap = fresh_[group] - belief;
      belief += step * gap;
      masses_[group] += network_.propensity[node] * step * gap;
      distance += std::abs(gap) / 2;
    }
    return distance;
  }

  void copy_to(BeliefRows& rows) const {
    for (NodeId node = 0; node < network_.node_count(); ++node) {
      for (std::size_t group = 0; group < q_; ++group) {
        rows.row(node)[group] = static_cast<float>(beliefs_[node * stride_ + group]);
      }
      rows.normalize(node);
    }
  }

  // The variance of the beliefs between nodes.
  [[nodiscard]] double order() const {
    double sum = 0;
    for (NodeId node = 0; node < network_.node_count(); ++node) {
      for (std::size_t group = 0; group < q_; ++group) {
        sum += std::pow(beliefs_[node * stride_ + group] - masses_[group] / network_.mass, 2);
      }
    }
    return sum / network_.nodes;
  }

 private:
  // With J' > 0, which the paper does not treat, ρ feeds itself, and only the messages hold it
  // back. If the nodes moved faster than those, all would rush from one group to the next.
  [[nodiscard]] double node_pace() const {
    const Request& request = instance_.request;
    if (model_.pooled.repulsion >= 0 || request.method != Method::bp) return 1;
    const double lead = 2 * network_.edges * request.node_updates / network_.nodes;
    return 1 / std::max(1.0, 2 * lead);
  }

  void start_messages(bool from_noise, double noise, Random& random) {
    messages_.reserve(gains_.size() * stride_);
    receivers_.reserve(gains_.size());
    for (NodeId node = 0; node < network_.node_count(); ++node) {
      receivers_.insert(receivers_.end(), network_.degree(node), node);
    }
    for (const NodeId sender : network_.neighbors) {
      for (std::size_t group = 0; group < q_; ++group) {
        fresh_[group] = from_noise && !instance_.request.pins.holds(sender)
                            ? 1 + noise * (2 * random.uniform() - 1)
                            : beliefs_[sender * stride_ + group];
      }
      normalize_fresh();
      messages_.insert(messages_.end(), fresh_.begin(), fresh_.end());
    }
  }

  void normalize_fresh() {
    const double scale = 1 / std::accumulate(fresh_.data(), fresh_.data() + q_, 0.0);
    for (std::size_t group = 0; group < q_; ++group) fresh_[group] *= scale;
  }

  // Sets the chunk of fresh_ that begins at `first` to the product of the node's factors. What a
  // double could not hold goes to logarithms_.
  void multiply_factors(NodeId node, NodeId left_out, std::size_t first) {
    constexpr std::uint64_t safe_edges = 20;  // Their factors stay within 1e220.
    const bool cavity = !messages_.empty();
    const double* rows = (cavity ? messages_ : beliefs_).data() + first;
    Chunk product;
    product.fill(1);
    const std::uint64_t end = network_.offsets[node + 1];
    for (std::uint64_t edge = network_.offsets[node]; edge < end;) {
      for (const std::uint64_t pause = std::min(end, edge + safe_edges); edge < pause; ++edge) {
        const NodeId other = network_.neighbors[edge];
        const double gain = gains_[edge] * static_cast<double>(other != left_out);
        const double* message = rows + (cavity ? edge : other) * stride_;
        for (std::size_t k = 0; k < chunk; ++k) product[k] *= 1 + gain * message[k];
      }
      for (std::size_t k = 0; k < chunk; ++k) {
        if (product[k] < 1e50 && product[k] > 1e-50) continue;
        logarithms_[first + k] += std::log(std::exchange(product[k], 1));
      }
    }
    std::copy(product.begin(), product.end(), &fresh_[first]);
  }

  // Sets fresh_ to the node's probabilities without the edge to `left_out`.
  void solve(NodeId node, NodeId left_out) {
    const double propensity = network_.propensity[node];
    for (std::size_t group = 0; group < q_; ++group) {
      const double others = masses_[group] - propensity * beliefs_[node * stride_ + group];
      logarithms_[group] = -model_.pooled.repulsion * propensity * others;
    }
    for (std::size_t first = 0; first < q_; first += chunk) multiply_factors(node, left_out, first);
    const double top = *std::max_element(logarithms_.data(), logarithms_.data() + q_);
    for (std::size_t group = 0; group < q_; ++group) {
      fresh_[group] *= std::max(model_.shares[group], 1e-200) * std::exp(logarithms_[group] - top);
    }
    normalize_fresh();
  }

  const Instance& instance_;
  const Network& network_;
  const BlockModel& model_;
  std::size_t q_;
  std::size_t stride_;
  double node_pace_;
  std::vector<double> beliefs_;
  std::vector<double> messages_;  // What each node receives. Empty for mean field.
  std::vector<NodeId> receivers_;
  std::vector<double> gains_;
  std::vector<double> masses_;
  std::vector<double> fresh_;
  std::vector<double> logarithms_;
};

// Returns the mean distance of the updated nodes from their equations.
double iterate(const Instance& instance, PaperState& state, std::uint64_t iterations,
               double damping, Random& random) {
  const Network& network = instance.network;
  const bool edges = instance.request.method == Method::bp && !network.neighbors.empty();
  double distance = 0;
  for (std::uint64_t iteration = 0; iteration < iterations; ++iteration) {
    if (edges) state.update_edge(random.below(network.neighbors.size()), damping);
    for (std::uint32_t turn = 0; turn < instance.request.node_updates; ++turn) {
      instance.context.check_stop();
      distance +=
          state.update_node(static_cast<NodeId>(random.below(network.node_count())), damping);
    }
  }
  const std::uint64_t pass = edges ? network.neighbors.size() : network.node_count();
  instance.context.spent.sweeps += (iterations + pass - 1) / pass;
  instance.context.spent.message_updates += edges ? iterations : 0;
  return distance / static_cast<double>(iterations) / instance.request.node_updates;
}

}  // namespace

Solution run_paper_schedule(const Instance& instance, RunState start, const RunPlan& plan,
                            std::uint64_t seed, double noise) {
  BeliefRows& rows = start.rows;
  apply_pins(instance, rows);
  Random random(seed, ~std::uint64_t{0});
  PaperState state(instance, start, noise, random);
  Relaxation relaxation(instance, paper_damping);
  Solution solution;
  solution.model = start.model;
  RunRecord& record = solution.record;

  // Four passes give each message about one whole update, so they count as one sweep of the plan.
  const std::uint64_t per_sweep =
      4 * std::max<std::uint64_t>(instance.network.neighbors.size(), instance.network.node_count());
  const std::optional<std::uint64_t> given = instance.request.iterations;
  const std::uint64_t total = given.value_or(per_sweep * plan.max_sweeps);
  const auto sweeps =
      static_cast<std::uint32_t>(std::min<std::uint64_t>(total / per_sweep + 1, ~0U));
  for (std::uint64_t done = 0; done < total;) {
    // A short last stretch would say little about convergence, so it joins the one before.
    const std::uint64_t count = total - done < 2 * per_sweep ? total - done : per_sweep;
    // Nodes that are updated more often than messages have less far to go each time.
    const double residual = iterate(instance, state, count, relaxation.damping(), random) *
                            instance.request.node_updates;
    done += count;
    record.residuals.push_back(residual);
    instance.context.report(plan.phase, {.q = rows.groups(),
                                         .sweep = static_cast<std::uint32_t>(done / per_sweep),
                                         .max_sweeps = sweeps,
                                         .residual = residual});
    state.copy_to(rows);
    solution.order = state.order();
    const bool steady =
        solution.symmetric() || residual < tuning::steady_below / 2 * std::sqrt(solution.order);
    record.converged = residual < instance.request.tolerance && steady;
    if (given) continue;
    if (!record.converged) relaxation.observe(rows, residual);
    if ((residual < plan.tolerance && steady) || relaxation.hopeless()) break;
  }
  record.oscillating = !record.converged && relaxation.oscillating();
  record.damping = relaxation.damping();
  solution.rows = std::move(rows);
  measure_beliefs(instance, solution);
  return solution;
}

}  // namespace pottsbp
