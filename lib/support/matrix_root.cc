// SPDX-License-Identifier: GPL-3.0-or-later
#include "support/matrix_root.h"

#include <Eigen/Eigenvalues>

namespace gr::alphamu {
namespace {

using solver = Eigen::SelfAdjointEigenSolver<Eigen::MatrixXcd>;

solver decomposed(const square_matrix& matrix)
{
    const auto n = static_cast<Eigen::Index>(matrix.size);
    Eigen::MatrixXcd copy(n, n);
    for (Eigen::Index k = 0; k < n * n; ++k) {
        copy(k / n, k % n) = matrix.entries[k];
    }
    return solver(copy);
}

} // namespace

double least_eigenvalue(const square_matrix& matrix)
{
    return decomposed(matrix).eigenvalues()[0];
}

square_matrix unit_root(const square_matrix& matrix)
{
    const solver parts = decomposed(matrix);
    const Eigen::MatrixXcd& vectors = parts.eigenvectors();
    const Eigen::Index n = vectors.rows();
    square_matrix root{ matrix.size,
                        std::vector<std::complex<double>>(matrix.entries.size()) };
    for (Eigen::Index row = 0; row < n; ++row) {
        double power = 0;
        for (Eigen::Index k = 0; k < n; ++k) {
            power += std::max(parts.eigenvalues()[k], 0.0) * std::norm(vectors(row, k));
        }
        for (Eigen::Index k = 0; k < n; ++k) {
            const std::complex<double> part =
                vectors(row, k) *
                std::sqrt(std::max(parts.eigenvalues()[k], 0.0) / power);
            for (Eigen::Index column = 0; column < n; ++column) {
                root.at(row, column) += part * std::conj(vectors(column, k));
            }
        }
    }
    return root;
}

} // namespace gr::alphamu
