#pragma once

#include <cstddef>
#include <vector>

namespace pottsbp {

// The X for which matrix · X = right. `matrix` is symmetric and positive definite, with `size`
// rows. All three are stored by rows.
std::vector<double> solve_symmetric(std::size_t size, const std::vector<double>& matrix,
                                    std::vector<double> right);

// Of such a matrix.
double log_determinant(std::size_t size, const std::vector<double>& matrix);

}  // namespace pottsbp
