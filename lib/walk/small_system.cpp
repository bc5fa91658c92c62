#include "walk/small_system.hpp"

#include <Eigen/Cholesky>

namespace pottsbp {

std::vector<double> solve_symmetric(std::size_t size, const std::vector<double>& matrix,
                                    std::vector<double> right) {
  const auto side = static_cast<Eigen::Index>(size);
  const auto columns = static_cast<Eigen::Index>(right.size() / size);
  const Eigen::LDLT<Eigen::MatrixXd> factors(
      Eigen::Map<const Eigen::MatrixXd>(matrix.data(), side, side));
  Eigen::Map<Eigen::MatrixXd> transposed(right.data(), columns, side);
  for (Eigen::Index column = 0; column < columns; ++column) {
    const Eigen::VectorXd given = transposed.row(column);
    transposed.row(column) = Eigen::VectorXd(factors.solve(given));
  }
  return right;
}

double log_determinant(std::size_t size, const std::vector<double>& matrix) {
  const auto side = static_cast<Eigen::Index>(size);
  const Eigen::LDLT<Eigen::MatrixXd> factors(
      Eigen::Map<const Eigen::MatrixXd>(matrix.data(), side, side));
  return factors.vectorD().array().max(1e-300).log().sum();
}

}  // namespace pottsbp
