#include "search/ritz.hpp"

#include <Eigen/Eigenvalues>

namespace pottsbp {

RitzPairs solve_ritz(std::size_t size, const double* gram, const double* form) {
  using Matrix = Eigen::MatrixXd;
  const auto side = static_cast<Eigen::Index>(size);
  const auto symmetric_part = [&](const double* values) -> Matrix {
    const Eigen::Map<const Matrix> matrix(values, side, side);
    return (matrix + matrix.transpose()) / 2;
  };
  Eigen::SelfAdjointEigenSolver<Matrix> solver(symmetric_part(gram));
  // The vectors are floats, so directions much shorter than the longest are rounding.
  const double shortest = 1e-5 * solver.eigenvalues().maxCoeff() + 1e-30;
  const Matrix basis =
      solver.eigenvectors() *
      solver.eigenvalues().cwiseMax(shortest).cwiseSqrt().cwiseInverse().asDiagonal();
  const Matrix half = symmetric_part(form).lazyProduct(basis);
  solver.compute(Matrix(basis.transpose().lazyProduct(half)));
  const Matrix vectors = basis.lazyProduct(solver.eigenvectors());
  return {{solver.eigenvalues().begin(), solver.eigenvalues().end()},
          {vectors.data(), vectors.data() + vectors.size()}};
}

}  // namespace pottsbp
