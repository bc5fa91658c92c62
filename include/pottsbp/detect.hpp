#pragma once

#include "pottsbp/error.hpp"
#include "pottsbp/export.hpp"
#include "pottsbp/graph.hpp"
#include "pottsbp/options.hpp"
#include "pottsbp/result.hpp"

namespace pottsbp {

/// Finds the communities of `graph` by belief propagation on a Potts model.
///
/// Any number of threads may call this at once. It runs in the caller's TBB arena unless
/// `options.threads` asks for another size. On one thread, or with `options.deterministic`, the
/// same seed gives the same result.
///
/// Throws OptionError, MemoryError before the work that would not fit, and Cancelled.
/// A sweep takes O(edges · q) time and memory for small q, and O(edges) for large q.
POTTSBP_API Result detect(const Graph& graph, const Options& options = {});

/// Cuts the tree of `earlier`, a result for the same graph, at the `q`, `resolution` or `max_size`
/// of `options`, or else at its natural level. BP refines another cut, but there is no new search.
///
/// Throws what detect() throws. It is an OptionError to give another graph, a level, which
/// `earlier` already has, or pins, a warm start, group sizes, couplings or the paper's schedule.
POTTSBP_API Result cut(const Graph& graph, const Result& earlier, const Options& options);

}  // namespace pottsbp
