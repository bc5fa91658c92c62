#pragma once

#include <cstdint>

#include "solver/run.hpp"

namespace pottsbp {

inline constexpr double paper_damping = 0.75;
// Each start value is within this share of 1/q.
inline constexpr double paper_noise = 0.1;

// Hastings's own procedure, in double precision on one thread: each iteration damps one random
// directed edge and then random nodes, and ρ follows at once. Nothing is learned.
//
// The rows are dense. From noise, each message has `noise` of its own; otherwise it starts as its
// sender's row. Without a given number of iterations, the run ends when it has converged.
Solution run_paper_schedule(const Instance& instance, RunState start, const RunPlan& plan,
                            std::uint64_t seed, double noise = paper_noise);

}  // namespace pottsbp
