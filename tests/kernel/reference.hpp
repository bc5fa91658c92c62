// Ordinary belief propagation and naive mean field in double precision, straight from the paper's
// equations. It shares no code with the kernel.
#pragma once

#include <cstdint>
#include <vector>

namespace pottsbp::reference {

using Row = std::vector<double>;

struct Link {
  std::uint32_t one;
  std::uint32_t other;
  float weight = 1;
};

// A Potts model: an edge has the coupling j·weight, and a node the field
// log prior(r) - repulsion · propensity · (the mass of r without the node).
struct Potts {
  // The prior is uneven, which breaks the symmetry between the groups.
  Potts(std::uint32_t nodes, const std::vector<Link>& links, std::uint32_t groups, float coupling);

  [[nodiscard]] std::uint32_t nodes() const { return static_cast<std::uint32_t>(pins.size()); }
  [[nodiscard]] bool allows(std::uint32_t node, std::uint32_t group) const;

  std::vector<std::uint64_t> offsets;
  std::vector<std::uint32_t> neighbors;
  std::vector<float> weights;
  std::uint32_t q;
  float j;
  float repulsion = 0;
  // Per group, or empty. Each takes the place of j and the repulsion: an edge of a weight that is
  // not 0 has the coupling intercept + slope·weight.
  struct Own {
    float intercept;
    float slope;
    float repulsion;
  };
  std::vector<Own> own;
  Row prior;
  std::vector<float> propensity;
  std::vector<int> pins;                               // A group per node, or -1.
  std::vector<std::vector<std::uint32_t>> candidates;  // Empty when every group is open to all.
};

struct FixedPoint {
  std::vector<Row> beliefs;
  bool converged = false;
  // For BP only, over undirected edges.
  double pair_terms = 0;  // Expected coupling less mutual information.
  double internal = 0;    // Weight times the probability that both ends agree.
  Row inside_edges;       // That probability for each group, over the edges of a weight not 0,
  Row inside_weight;      // and times the weight.
  double entropy = 0;     // Of the nodes with edges.
};

// Each node is equally likely to be in any group that it may take.
std::vector<Row> undecided_beliefs(const Potts& model);

FixedPoint belief_propagation(const Potts& model);
FixedPoint mean_field(const Potts& model);

// Exact marginals and log Z, by visiting every state. Ignores the repulsion.
std::vector<Row> enumerate(const Potts& model, double& log_z);

}  // namespace pottsbp::reference
