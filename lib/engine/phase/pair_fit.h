// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "engine/process/process.h"

#include <optional>

namespace gr::alphamu::engine {

/*!
 * The phase of the envelope's own first pair, pulled towards the line of sight until that
 * has its share of the power. With p for the pair's phasor against the line of sight, the
 * gain's is (p + pull) / (1 + pull p). So it still turns where the envelope has its
 * nulls.
 */
struct pair_fit {
    double pull; //!< 0 leaves Rice's phase as it is, and a negative one widens it

    // Parts of the gain's power. Only the one that is linear in the scattered Gaussian w
    // correlates between links just as w does.
    double mirrored;  //!< linear in conj(w)
    double nonlinear; //!< neither linear nor constant
    double dominant;  //!< the law's

    //! About how far the gains' correlation misses, if that of w is rho.
    double miss(std::complex<double> rho) const;
};

//! For at most three Gaussians. There is no fit if it would take so strong a pull that
//! the phase spins on the far side.
std::optional<pair_fit> fit_pair(double alpha, const level_recipe& levels, double share);

} // namespace gr::alphamu::engine
