#include "reference.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <map>
#include <numeric>

namespace pottsbp::reference {
namespace {

constexpr int most_rounds = 3000;
constexpr double settled = 1e-8;

void normalize(Row& row) {
  const double sum = std::accumulate(row.begin(), row.end(), 0.0);
  for (double& value : row) value /= sum;
}

Row from_logarithms(Row row) {
  const double top = *std::max_element(row.begin(), row.end());
  for (double& value : row) value = std::exp(value - top);
  normalize(row);
  return row;
}

// Moves half of the way, and returns the largest gap.
double relax(Row& row, const Row& target) {
  double gap = 0;
  for (std::size_t r = 0; r < row.size(); ++r) {
    gap = std::max(gap, std::abs(target[r] - row[r]));
    row[r] = (row[r] + target[r]) / 2;
  }
  return gap;
}

// In each group.
Row coupling_of(const Potts& model, std::uint64_t edge) {
  const double weight = model.weights[edge];
  Row couplings(model.q, model.j * weight);
  for (std::size_t r = 0; r < model.own.size() && weight != 0; ++r) {
    couplings[r] = model.own[r].intercept + model.own[r].slope * weight;
  }
  return couplings;
}

std::uint64_t reverse_of(const Potts& model, std::uint32_t node, std::uint64_t edge) {
  const std::uint32_t* all = model.neighbors.data();
  const std::uint32_t other = all[edge];
  return std::lower_bound(all + model.offsets[other], all + model.offsets[other + 1], node) - all;
}

// row += sign · log(e^J·p + 1 - p)
void add_log_factor(Row& row, const Row& coupling, const Row& p, double sign) {
  for (std::size_t r = 0; r < row.size(); ++r) {
    row[r] += sign * std::log(std::exp(coupling[r]) * p[r] + (1 - p[r]));
  }
}

class Iteration {
 public:
  Iteration(const Potts& model, bool cavity)
      : model_(model), cavity_(cavity), beliefs_(undecided_beliefs(model)), masses_(model.q) {
    for (std::uint32_t node = 0; node < model.nodes(); ++node) add_mass(node, 1);
    for (const std::uint32_t sender : model.neighbors) received_.push_back(beliefs_[sender]);
  }

  FixedPoint solve() {
    FixedPoint point;
    for (int round = 0; round < most_rounds && !point.converged; ++round) {
      double gap = 0;
      for (std::uint32_t node = 0; node < model_.nodes(); ++node) gap = std::max(gap, update(node));
      point.converged = gap < settled;
    }
    point.beliefs = beliefs_;
    point.inside_edges = point.inside_weight = Row(model_.q);
    for (std::uint32_t node = 0; cavity_ && node < model_.nodes(); ++node) measure(node, point);
    return point;
  }

 private:
  void add_mass(std::uint32_t node, double sign) {
    for (std::uint32_t r = 0; r < model_.q; ++r) {
      masses_[r] += sign * model_.propensity[node] * beliefs_[node][r];
    }
  }

  double update(std::uint32_t node) {
    add_mass(node, -1);
    Row logarithms(model_.q, -std::numeric_limits<double>::infinity());
    for (std::uint32_t r = 0; r < model_.q; ++r) {
      if (!model_.allows(node, r)) continue;
      const double repulsion = model_.own.empty() ? model_.repulsion : model_.own[r].repulsion;
      logarithms[r] = std::log(model_.prior[r]) - masses_[r] * repulsion * model_.propensity[node];
    }
    const std::uint64_t end = model_.offsets[node + 1];
    for (std::uint64_t edge = model_.offsets[node]; edge < end; ++edge) {
      const Row& incoming = cavity_ ? received_[edge] : beliefs_[model_.neighbors[edge]];
      add_log_factor(logarithms, coupling_of(model_, edge), incoming, 1);
    }
    double gap = relax(beliefs_[node], from_logarithms(logarithms));
    add_mass(node, 1);
    for (std::uint64_t edge = model_.offsets[node]; cavity_ && edge < end; ++edge) {
      Row without = logarithms;
      add_log_factor(without, coupling_of(model_, edge), received_[edge], -1);
      Row& sent = received_[reverse_of(model_, node, edge)];
      gap = std::max(gap, relax(sent, from_logarithms(without)));
    }
    return gap;
  }

  // From each edge's whole q by q table of joint probabilities.
  void measure(std::uint32_t node, FixedPoint& point) const {
    const Row& own = beliefs_[node];
    if (model_.offsets[node] == model_.offsets[node + 1]) return;
    for (const double p : own) point.entropy -= p > 0 ? p * std::log(p) : 0;
    for (std::uint64_t edge = model_.offsets[node]; edge < model_.offsets[node + 1]; ++edge) {
      if (model_.neighbors[edge] > node) continue;
      const Row& theirs = beliefs_[model_.neighbors[edge]];
      const Row& sent = received_[reverse_of(model_, node, edge)];
      const Row coupling = coupling_of(model_, edge);
      Row joint;
      for (std::uint32_t r = 0; r < model_.q; ++r) {
        for (const double p : received_[edge]) joint.push_back(sent[r] * p);
        joint[r * model_.q + r] *= std::exp(coupling[r]);
      }
      normalize(joint);
      for (std::size_t at = 0; at < joint.size(); ++at) {
        const std::size_t r = at / model_.q;
        const std::size_t s = at % model_.q;
        if (joint[at] > 1e-12) {
          point.pair_terms -= joint[at] * std::log(joint[at] / (own[r] * theirs[s]));
        }
        if (r != s) continue;
        point.pair_terms += coupling[r] * joint[at];
        point.inside_edges[r] += model_.weights[edge] != 0 ? joint[at] : 0;
        point.inside_weight[r] += model_.weights[edge] * joint[at];
        point.internal += model_.weights[edge] * joint[at];
      }
    }
  }

  const Potts& model_;
  bool cavity_;
  std::vector<Row> beliefs_;
  std::vector<Row> received_;  // Per directed edge, from the neighbour.
  Row masses_;
};

}  // namespace

Potts::Potts(std::uint32_t nodes, const std::vector<Link>& links, std::uint32_t groups,
             float coupling)
    : offsets{0}, q(groups), j(coupling), propensity(nodes, 1), pins(nodes, -1) {
  std::vector<std::map<std::uint32_t, float>> rows(nodes);
  for (const Link& link : links) {
    if (link.one != link.other)
      rows[link.one][link.other] = rows[link.other][link.one] = link.weight;
  }
  for (const auto& row : rows) {
    for (const auto& [neighbor, weight] : row) {
      neighbors.push_back(neighbor);
      weights.push_back(weight);
    }
    offsets.push_back(neighbors.size());
  }
  for (std::uint32_t r = 0; r < q; ++r) prior.push_back(1 + 0.1 * (r * 3 % 7));
  normalize(prior);
}

bool Potts::allows(std::uint32_t node, std::uint32_t group) const {
  if (pins[node] >= 0) return pins[node] == static_cast<int>(group);
  if (candidates.empty()) return true;
  return std::count(candidates[node].begin(), candidates[node].end(), group) > 0;
}

std::vector<Row> undecided_beliefs(const Potts& model) {
  std::vector<Row> beliefs(model.nodes(), Row(model.q));
  for (std::uint32_t node = 0; node < model.nodes(); ++node) {
    for (std::uint32_t r = 0; r < model.q; ++r) beliefs[node][r] = model.allows(node, r) ? 1 : 0;
    normalize(beliefs[node]);
  }
  return beliefs;
}

FixedPoint belief_propagation(const Potts& model) { return Iteration(model, true).solve(); }
FixedPoint mean_field(const Potts& model) { return Iteration(model, false).solve(); }

std::vector<Row> enumerate(const Potts& model, double& log_z) {
  std::vector<Row> marginals(model.nodes(), Row(model.q));
  std::vector<std::uint32_t> state(model.nodes());
  for (std::uint32_t carry = 0; carry < model.nodes();) {
    double weight = 1;
    for (std::uint32_t node = 0; node < model.nodes(); ++node) {
      weight *= model.allows(node, state[node]) ? model.prior[state[node]] : 0;
      for (std::uint64_t edge = model.offsets[node]; edge < model.offsets[node + 1]; ++edge) {
        if (state[model.neighbors[edge]] != state[node]) continue;
        weight *= std::exp(coupling_of(model, edge)[state[node]] / 2);
      }
    }
    for (std::uint32_t node = 0; node < model.nodes(); ++node) {
      marginals[node][state[node]] += weight;
    }
    for (carry = 0; carry < model.nodes() && ++state[carry] == model.q;) state[carry++] = 0;
  }
  log_z = std::log(std::accumulate(marginals[0].begin(), marginals[0].end(), 0.0));
  for (Row& row : marginals) normalize(row);
  return marginals;
}

}  // namespace pottsbp::reference
