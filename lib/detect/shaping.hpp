// Steps that fit what the search found to what the caller asked for. Each leaves a finding alone
// where it does not apply, and otherwise gives a new one with its own figures.
#pragma once

#include "search/verdict.hpp"

namespace pottsbp {

// With q given the caller wants a split, so where learned couplings let it fade, stronger ones
// hold it.
Finding hold_split(const Instance& instance, Finding finding);

// Converges a small graph's beliefs far beyond the tolerance, since that costs next to nothing.
Finding polish(const Instance& instance, Finding finding);

}  // namespace pottsbp
