// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "engine/process/process.h"
#include "support/matrix_root.h"

namespace gr::alphamu::engine {

/*!
 * Gives the links' Gaussians a correlation, and so their levels its squared magnitude.
 *
 * Whole pairs get the matrix itself. A Gaussian that stands without its partner would
 * keep only the real part, so it gets a real matrix with the same magnitudes. Not every
 * complex matrix has one that is positive semi-definite; its negative eigenvalues are
 * then dropped.
 */
class link_correlation
{
public:
    explicit link_correlation(const square_matrix& wanted);

    bool independent() const { return d_independent; }

    //! `shape` is that of the level. Below 1/2 the map to it would weaken the
    //! correlation, which is therefore raised beforehand.
    link_weights weights(std::size_t link, double shape, shared_pool pool) const;

    //! The weights that give whole pairs the correlation with one root, and split pairs
    //! that with another, which is real.
    link_weights weights(std::size_t link,
                         const square_matrix& root,
                         const square_matrix& real_root,
                         shared_pool pool) const;

    //! The matrix, with each link taken against the phasor of its line of sight.
    square_matrix against(const std::vector<std::complex<double>>& sights) const;

    //! The correlation coefficients of the levels, given against()'s matrix.
    square_matrix of_levels(const level_recipe& levels, square_matrix scatter) const;

private:
    bool d_independent;
    square_matrix d_wanted;
    square_matrix d_real;
    square_matrix d_root;
    square_matrix d_real_root;
};

} // namespace gr::alphamu::engine
