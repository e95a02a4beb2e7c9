// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <complex>
#include <cstddef>
#include <vector>

namespace gr::alphamu {

//! A square matrix, row after row.
struct square_matrix {
    std::size_t size = 0;
    std::vector<std::complex<double>> entries;

    std::complex<double>& at(std::size_t row, std::size_t column)
    {
        return entries[row * size + column];
    }
    std::complex<double> at(std::size_t row, std::size_t column) const
    {
        return entries[row * size + column];
    }
    bool is_identity() const
    {
        for (std::size_t k = 0; k < entries.size(); ++k) {
            if (entries[k] != (k % (size + 1) == 0 ? 1.0 : 0.0)) {
                return false;
            }
        }
        return true;
    }
    bool operator==(const square_matrix& other) const { return entries == other.entries; }
};

//! Of a Hermitian matrix.
double least_eigenvalue(const square_matrix& matrix);

//! The square root of a Hermitian matrix, with each row scaled to a length of 1. It comes
//! from the eigenvalues, negative ones taken as 0, so the matrix may be singular.
square_matrix unit_root(const square_matrix& matrix);

} // namespace gr::alphamu
