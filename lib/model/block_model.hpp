// The models side by side, and the one score under which they compete.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "model/one_coupling.hpp"
#include "model/own_densities.hpp"

namespace pottsbp {

struct BlockModel {
  // J and J'. Beside own densities, they are the one pair that fits all groups best.
  Couplings pooled;
  std::vector<double> shares;  // π
  std::optional<OwnDensities> own{};
};

// Own densities on a dense graph take the two ends of an edge for independent. The pairs without an
// edge are always taken so, and there the two kinds of pair must cancel almost exactly.
inline bool has_independent_ends(const Network& network, const BlockModel& model) {
  return model.own && network.dense();
}

// The model that needs no knowledge of the groups: equal shares and the neutral coupling.
BlockModel neutral_model(const Network& network, std::uint32_t groups);

// The shares that best fit the groups' sizes. None is 0.
std::vector<double> shares_of(std::vector<double> sizes);

// The best model with one J, of the sign of `near`.
BlockModel fit_one_j(const Network& network, const BlockSummary& summary, double near = 1);

// Of the models that the network allows, the one with the highest score().
BlockModel fit_model(const Network& network, const BlockSummary& summary, double near = 1);

// The log-likelihood against the model without groups, less the cost of the couplings.
double score(const Network& network, const BlockModel& model, const BlockSummary& summary);

// The expected sum of the couplings along edges.
double energy(const BlockModel& model, const BlockSummary& summary);

// The terms of the Bethe free energy that beliefs add to their summary.
struct BeliefTerms {
  double pair_terms = 0;  // The energy, less the mutual information between the ends of each edge.
  double entropy = 0;
};

// The log of the factor by which a partition beats having none, after paying for its labels, the
// group sizes and the couplings.
double evidence(const Network& network, const BlockModel& model, const BlockSummary& summary,
                const BeliefTerms& terms);

// The same free energy with the model's shares and nothing paid for parameters; lower is better.
double free_energy(const Network& network, const BlockModel& model, const BlockSummary& summary,
                   const BeliefTerms& terms);

// Hard labels under the model that fits them best.
struct Fit {
  BlockModel model;
  double evidence = 0;
};
Fit fit_labels(const Network& network, const BlockSummary& summary);

// The figures of that fit alone, which take a third of the time.
struct Rating {
  Couplings pooled;
  double evidence = 0;
};
Rating rate_labels(const Network& network, const BlockSummary& summary);

// About that of two groups, of which this is one, from their numbers of edges alone.
double evidence_against_rest(const Network& network, const GroupSums& group);

// The evidence of hard labels near a fitted partition, as a sum over their groups. A merger gains
// the value of the new group less those of the old ones.
class GroupValue {
 public:
  GroupValue(const Network& network, const BlockModel& model);

  [[nodiscard]] double operator()(const GroupSums& group) const;

 private:
  const Network& network_;
  Couplings pooled_;
  std::optional<Outside> outside_;
  double price_;  // Of one group more, in the prior.
};

double log_factorial(double value);

}  // namespace pottsbp
