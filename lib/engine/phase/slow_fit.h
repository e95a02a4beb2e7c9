// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "engine/phase/phasor_law.h"
#include "engine/phase/swayed_envelope.h"
#include "support/matrix_root.h"

namespace gr::alphamu::engine {

//! What the links' slow phases are to achieve, and with which envelopes.
struct slow_goal {
    double alpha;
    gamma_law law;
    double share;         //!< the line of sight's, of the power
    double spread;        //!< the phase's, in the unit of swayed_envelope's
    square_matrix levels; //!< their correlation, which the sways' Gaussians have too
    square_matrix wanted; //!< the gains' correlation
};

//! How to make the links' slow phases.
struct slow_fit {
    //! A fit that misses by less than this is not given up for a closer one.
    static constexpr double tolerated_miss = 0.03;

    swayed_envelope envelope;
    phasor_law phasors;
    square_matrix root;         //!< mixes the links' v
    double miss;                //!< the largest error left in the gains' correlation
    bool short_of_sway = false; //!< much of it had to go, for the correlation's sake
};

/*!
 * The angle of v is independent of the swayed envelope, so the gains correlate as the
 * product of the two. This brings that product as near to the goal as a positive
 * semi-definite matrix of the v allows, with as much sway as it can afford.
 */
slow_fit fit_slow(const slow_goal& goal);

//! For links that share only their line of sight, and need no sway.
slow_fit independent_slow(const slow_goal& goal);

} // namespace gr::alphamu::engine
