#pragma once

#include <cstddef>
#include <vector>

namespace pottsbp {

struct RitzPairs {
  std::vector<double> values;  // Ascending.
  // By rows, one for each value. Each combines the vectors into one of unit length, or less where
  // rounding has taken over. They are orthogonal.
  std::vector<double> basis;
};

// The eigenvalues of a symmetric form within the span of `size` vectors. `gram` has the vectors'
// products with each other, and `form` the same through the form, both as square matrices.
RitzPairs solve_ritz(std::size_t size, const double* gram, const double* form);

}  // namespace pottsbp
