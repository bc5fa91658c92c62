#include <gtest/gtest.h>

#include <cmath>
#include <initializer_list>

#include "harness.hpp"
#include "models.hpp"

namespace pottsbp::kernel {
namespace {

using reference::FixedPoint;
using reference::loopy_model;
using reference::Potts;
using reference::Row;
using reference::Weights;

constexpr std::initializer_list<std::uint32_t> group_counts{1, 2,  3,  4,  5,  8,
                                                            9, 13, 16, 17, 32, 44};
// One for each way in which rows map to registers.
constexpr std::initializer_list<std::uint32_t> row_shapes{3, 7, 13, 21};

std::vector<Storage> storages_for(const Potts& model) {
  if (!model.candidates.empty()) return {Storage::exact, Storage::none};
  return {Storage::exact, Storage::compact, Storage::none};
}

// Compact messages are divided with a reciprocal of 12 bits.
double tolerance_for(Storage storage) { return storage == Storage::compact ? 2e-3 : 2e-5; }

double largest_gap(const Harness& run, const std::vector<Row>& expected) {
  double largest = 0;
  for (std::uint32_t node = 0; node < expected.size(); ++node) {
    const Row found = run.beliefs(node);
    for (std::size_t r = 0; r < found.size(); ++r) {
      const double gap = std::abs(found[r] - expected[node][r]);
      if (std::isnan(gap)) return gap;
      largest = std::max(largest, gap);
    }
  }
  return largest;
}

std::vector<Row> all_beliefs(const Harness& run, const Potts& model) {
  std::vector<Row> beliefs;
  for (std::uint32_t node = 0; node < model.nodes(); ++node) beliefs.push_back(run.beliefs(node));
  return beliefs;
}

void expect_bethe_terms(const FixedPoint& found, const FixedPoint& expected, double tolerance) {
  EXPECT_NEAR(found.pair_terms, expected.pair_terms, tolerance);
  EXPECT_NEAR(found.entropy, expected.entropy, tolerance);
  EXPECT_NEAR(found.internal, expected.internal, tolerance);
  for (std::size_t r = 0; r < expected.inside_edges.size(); ++r) {
    EXPECT_NEAR(found.inside_edges[r], expected.inside_edges[r], tolerance) << "group " << r;
    EXPECT_NEAR(found.inside_weight[r], expected.inside_weight[r], tolerance) << "group " << r;
  }
}

class KernelUpdate : public EachSimd {
 protected:
  // In every storage, the fixed point and its Bethe terms are those of the reference.
  static void expect_agreement(const Potts& model) {
    const FixedPoint bp = reference::belief_propagation(model);
    const FixedPoint naive = reference::mean_field(model);
    ASSERT_TRUE(bp.converged && naive.converged) << "q " << model.q;
    for (const Storage storage : storages_for(model)) {
      SCOPED_TRACE(testing::Message() << "q " << model.q << ", J " << model.j << ", storage "
                                      << static_cast<int>(storage));
      Harness run(table(), model, storage);
      const UpdateSums sums = run.settle();
      const double tolerance = tolerance_for(storage);
      const double sum_tolerance = tolerance * static_cast<double>(model.neighbors.size()) / 4;
      if (storage == Storage::none) {
        EXPECT_LT(largest_gap(run, naive.beliefs), tolerance);
        // Without messages, the measure must recover the pairs from the beliefs.
        for (std::uint32_t node = 0; node < model.nodes(); ++node) {
          run.set_beliefs(node, bp.beliefs[node]);
        }
        expect_bethe_terms(run.measure({.rounds = 30}), bp, sum_tolerance);
        continue;
      }
      EXPECT_LT(largest_gap(run, bp.beliefs), tolerance);
      EXPECT_NEAR(sums.internal / 2, bp.internal, sum_tolerance);
      expect_bethe_terms(run.measure({.one_sided = true}), bp, sum_tolerance);
      expect_bethe_terms(run.measure({.one_sided = false}), bp, sum_tolerance);
    }
  }
};

TEST(KernelReference, IsExactOnTrees) {
  for (const Weights weights : {Weights::none, Weights::mixed}) {
    const Potts model = reference::tree_model(8, 3, 1.3F, weights);
    double log_z = 0;
    const std::vector<Row> exact = reference::enumerate(model, log_z);
    const FixedPoint bp = reference::belief_propagation(model);
    double bethe = bp.pair_terms + bp.entropy;
    for (std::uint32_t node = 0; node < model.nodes(); ++node) {
      for (std::uint32_t r = 0; r < model.q; ++r) {
        EXPECT_NEAR(bp.beliefs[node][r], exact[node][r], 1e-7);
        bethe += bp.beliefs[node][r] * std::log(model.prior[r]);
      }
    }
    EXPECT_NEAR(bethe, log_z, 1e-6);
  }
}

TEST_P(KernelUpdate, AgreesAtAnyNumberOfGroups) {
  for (const std::uint32_t q : group_counts) expect_agreement(loopy_model(q, 1.1F));
}

TEST_P(KernelUpdate, AgreesInTheWidestRows) {
  for (const std::uint32_t q : {max_width - 1, max_width}) {
    expect_agreement(reference::tree_model(12, q, 3, Weights::none));
  }
}

TEST_P(KernelUpdate, AgreesWithDegreeCorrection) {
  for (const std::uint32_t q : row_shapes) {
    Potts model = loopy_model(q, 1.1F);
    reference::correct_for_degrees(model);
    expect_agreement(model);
  }
}

TEST_P(KernelUpdate, AgreesWithoutPins) {
  for (const std::uint32_t q : row_shapes) {
    Potts model = loopy_model(q, 0.4F);
    model.pins.assign(model.nodes(), -1);
    expect_agreement(model);
  }
}

TEST_P(KernelUpdate, AgreesWithPositiveZeroAndNegativeWeights) {
  for (const std::uint32_t q : row_shapes) {
    expect_agreement(loopy_model(q, 1, Weights::positive));
    expect_agreement(loopy_model(q, 1, Weights::mixed));
  }
}

TEST_P(KernelUpdate, AgreesWhenGroupsAvoidEachOther) {
  for (const std::uint32_t q : row_shapes) {
    expect_agreement(loopy_model(q, -0.9F));
    expect_agreement(loopy_model(q, -0.7F, Weights::mixed));
  }
}

TEST_P(KernelUpdate, AgreesOnSparseRows) {
  for (const std::uint32_t q : {2U, 4U, 6U, 44U, 300U}) {
    for (const Weights weights : {Weights::none, Weights::mixed}) {
      Potts model = loopy_model(q, q == 6 ? -0.9F : 1.1F, weights);
      reference::correct_for_degrees(model);
      reference::limit_candidates(model);
      expect_agreement(model);
    }
  }
}

TEST_P(KernelUpdate, AgreesWithOwnDensities) {
  for (const std::uint32_t q : row_shapes) {
    for (const Weights weights : {Weights::none, Weights::positive, Weights::mixed}) {
      Potts model = loopy_model(q, 1, weights);
      reference::correct_for_degrees(model);
      reference::give_own_densities(model, weights);
      expect_agreement(model);
      reference::limit_candidates(model);
      expect_agreement(model);
    }
  }
}

// Checks the beliefs against the equation of independent ends, and returns the weight in each
// group.
Row expect_independent_ends(const Harness& run, const Potts& model) {
  const std::vector<Row> beliefs = all_beliefs(run, model);
  const Row masses = run.true_masses();
  Row inside(model.q);
  std::vector<Row> expected(model.nodes(), Row(model.q));
  for (std::uint32_t node = 0; node < model.nodes(); ++node) {
    const double propensity = model.propensity[node];
    double total = 0;
    for (std::uint32_t r = 0; r < model.q; ++r) {
      const Potts::Own& own = model.own[r];
      double field = -own.repulsion * propensity * (masses[r] - propensity * beliefs[node][r]);
      for (std::uint64_t edge = model.offsets[node]; edge < model.offsets[node + 1]; ++edge) {
        const double weight = model.weights[edge];
        const double theirs = beliefs[model.neighbors[edge]][r];
        if (weight != 0) field += (own.intercept + own.slope * weight) * theirs;
        inside[r] += weight * beliefs[node][r] * theirs / 2;
      }
      total += expected[node][r] = model.allows(node, r) ? model.prior[r] * std::exp(field) : 0;
    }
    for (double& belief : expected[node]) belief /= total;
  }
  EXPECT_LT(largest_gap(run, expected), 2e-5);
  return inside;
}

TEST_P(KernelUpdate, TakesTheEndsOfEdgesForIndependentOnRequest) {
  for (const std::uint32_t q : row_shapes) {
    for (const Weights weights : {Weights::none, Weights::mixed}) {
      Potts model = loopy_model(q, 1, weights);
      reference::correct_for_degrees(model);
      reference::give_own_densities(model, weights);
      if (q == 13) reference::limit_candidates(model);
      Harness run(table(), model, Storage::none);
      run.independent_ends = true;
      run.settle();
      const Row inside = expect_independent_ends(run, model);
      const FixedPoint found = run.measure({});
      EXPECT_EQ(found.pair_terms, 0);
      for (std::uint32_t r = 0; r < q; ++r) EXPECT_NEAR(found.inside_weight[r], inside[r], 1e-4);
    }
  }
}

TEST_P(KernelUpdate, AGroupThatFallsBehindAtAHubCatchesUp) {
  for (const std::uint32_t q : row_shapes) {
    for (const float j : {2.F, max_coupling}) {
      const Potts model = reference::contested_star(q, j, 300);
      // The pins cancel, and leave the priors of the hub and of the free leaf.
      const auto weight_of = [&](std::uint32_t r) {
        return model.prior[r] * (1 + std::expm1(j) * model.prior[r]);
      };
      const double expected = weight_of(0) / (weight_of(0) + weight_of(q - 1));
      for (const Storage storage : {Storage::exact, Storage::compact}) {
        Harness run(table(), model, storage);
        run.damping = 0;
        for (int sweep = 0; sweep < 4; ++sweep) run.sweep();
        // Certain neighbours send exact messages, whatever the processor's estimates are.
        EXPECT_NEAR(run.beliefs(0)[0], expected, storage == Storage::exact ? 2e-4 : 4e-3)
            << "q " << q << ", J " << j << ", storage " << static_cast<int>(storage);
      }
    }
  }
}

TEST_P(KernelUpdate, IsExactOnTreesWithStrongCouplings) {
  for (const float j : {-6.F, 8.F, 16.F}) {
    const Potts model = reference::tree_model(8, 3, j, Weights::none);
    double log_z = 0;
    Harness run(table(), model, Storage::exact);
    run.damping = 0;
    for (int sweep = 0; sweep < 200; ++sweep) run.sweep();
    EXPECT_LT(largest_gap(run, reference::enumerate(model, log_z)), 1e-4) << "J " << j;
  }
}

TEST_P(KernelUpdate, StaysNormalisedUnderExtremeCouplings) {
  for (const std::uint32_t q : {1U, 2U, 7U, 13U, 21U}) {
    for (const float j : {-1e6F, min_coupling, 0.F, 1e-9F, max_coupling, 1e6F}) {
      const Potts model = loopy_model(q, j, q % 3 == 1 ? Weights::mixed : Weights::none);
      for (const Storage storage : storages_for(model)) {
        SCOPED_TRACE(testing::Message()
                     << "q " << q << ", J " << j << ", storage " << static_cast<int>(storage));
        Harness run(table(), model, storage);
        UpdateSums sums;
        for (int sweep = 0; sweep < 25; ++sweep) sums = run.sweep();
        double total = 0;
        for (const Row& row : all_beliefs(run, model)) {
          for (const double belief : row) total += std::abs(belief);
        }
        EXPECT_NEAR(total, model.nodes(), 1e-4);
        const FixedPoint bethe = run.measure({.rounds = 3});
        EXPECT_TRUE(
            std::isfinite(sums.internal + bethe.pair_terms + bethe.entropy + bethe.internal));
      }
    }
  }
}

INSTANTIATE_TEST_SUITE_P(Simd, KernelUpdate, testing::ValuesIn(supported_simd()), simd_name);

class KernelBookkeeping : public EachSimd {
 protected:
  static std::vector<Potts> models() {
    std::vector<Potts> all;
    for (const std::uint32_t q : row_shapes) all.push_back(loopy_model(q, 1.1F));
    all.push_back(loopy_model(13, 1, Weights::mixed));
    all.push_back(loopy_model(44, 1.1F));
    reference::limit_candidates(all.back());
    for (Potts& model : all) reference::correct_for_degrees(model);
    return all;
  }
};

TEST_P(KernelBookkeeping, SumsDescribeTheSweep) {
  for (const Potts& model : models()) {
    for (const Storage storage : storages_for(model)) {
      Harness run(table(), model, storage);
      const std::vector<Row> before = all_beliefs(run, model);
      const UpdateSums sums = run.sweep();
      UpdateSums expected;
      Row sizes(model.q);
      for (std::uint32_t node = 0; node < model.nodes(); ++node) {
        const Row after = run.beliefs(node);
        for (std::uint32_t r = 0; r < model.q; ++r) {
          const double mass = model.propensity[node] * after[r];
          expected.movement += std::abs(after[r] - before[node][r]);
          expected.purity += mass * after[r];
          expected.self_mass += mass * mass;
          sizes[r] += model.offsets[node] != model.offsets[node + 1] ? after[r] : 0;
        }
      }
      EXPECT_EQ(sums.edges, model.neighbors.size());
      EXPECT_NEAR(sums.movement, expected.movement, 1e-5 * expected.movement);
      EXPECT_NEAR(sums.purity, expected.purity, 1e-5 * expected.purity);
      EXPECT_NEAR(sums.self_mass, expected.self_mass, 1e-5 * expected.self_mass);
      for (std::uint32_t r = 0; r < model.q; ++r) {
        EXPECT_NEAR(run.reported_masses()[r], run.true_masses()[r], 1e-4);
        if (model.candidates.empty()) {
          EXPECT_NEAR(run.reported_sizes[r], sizes[r], 1e-4);
        }
      }
    }
  }
}

TEST_P(KernelBookkeeping, StagedRowsGiveTheSameBeliefs) {
  for (const Potts& model : models()) {
    for (const Storage storage : storages_for(model)) {
      Harness direct(table(), model, storage);
      Harness staged(table(), model, storage);
      staged.staged = true;
      for (int sweep = 0; sweep < 4; ++sweep) {
        direct.sweep();
        staged.sweep();
      }
      EXPECT_LT(largest_gap(staged, all_beliefs(direct, model)), tolerance_for(storage));
    }
  }
}

TEST_P(KernelBookkeeping, DampingIsTheShareOfTheOldValueThatIsKept) {
  Potts model(2, {{0, 1}}, 3, 2);
  model.pins[1] = 2;
  model.prior = {1. / 3, 1. / 3, 1. / 3};
  const double gain = std::expm1(2.0);
  for (const Storage storage : storages_for(model)) {
    Harness run(table(), model, storage);
    run.damping = 0.75F;
    run.sweep();
    // BP damps the message, from saying nothing, and mean field damps the belief.
    const double expected = storage == Storage::none ? 0.75 / 3 + 0.25 * (1 + gain) / (3 + gain)
                                                     : (1 + 0.25 * gain) / (3 + 0.25 * gain);
    EXPECT_NEAR(run.beliefs(0)[2], expected, tolerance_for(storage));
  }
}

TEST_P(KernelBookkeeping, SparseMassesNeverDrift) {
  Potts model = models().back();
  model.j = -4;  // Frustrated, so that the beliefs move for long.
  Harness run(table(), model, Storage::exact);
  for (int sweep = 0; sweep < 300; ++sweep) run.sweep();
  EXPECT_TRUE(run.masses_are_exact());
}

TEST_P(KernelBookkeeping, SleepingNodesAreNeitherUpdatedNorCounted) {
  const Potts model = models().back();
  Harness run(table(), model, Storage::exact);
  const Row before = run.beliefs(20);
  run.awake[20] = 0;
  EXPECT_EQ(run.sweep().edges, model.neighbors.size() - (model.offsets[21] - model.offsets[20]));
  EXPECT_EQ(run.beliefs(20), before);

  run.awake[20] = 2;
  run.sleep_below = 1e-5F;
  EXPECT_EQ(run.settle().edges, 0);
  EXPECT_LT(largest_gap(run, reference::belief_propagation(model).beliefs), 1e-3);
}

INSTANTIATE_TEST_SUITE_P(Simd, KernelBookkeeping, testing::ValuesIn(supported_simd()), simd_name);

}  // namespace
}  // namespace pottsbp::kernel
