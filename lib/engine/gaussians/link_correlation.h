// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "engine/gaussians/matrix_root.h"

namespace gr::alphamu::engine {

//! The weights with which one link sums each link's own independent Gaussians.
struct link_weights {
    std::vector<std::complex<float>> first_pair{ 1 };
    std::vector<std::complex<float>> other_pairs{ 1 };
};

/*!
 * Gives the links' Gaussians a correlation, and so their levels its squared magnitude.
 *
 * The first pairs, which carry the phase, get the matrix itself. The others get its
 * magnitudes, because a Gaussian that stands without its partner would keep only the real
 * part.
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
    square_matrix d_magnitudes;
    square_matrix d_root;
    square_matrix d_magnitudes_root;
};

} // namespace gr::alphamu::engine
