// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "engine/gaussians/gaussians.h"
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
    link_weights weights(std::size_t link, double shape) const;

private:
    bool d_independent;
    square_matrix d_real;
    square_matrix d_root;
    square_matrix d_real_root;
};

} // namespace gr::alphamu::engine
