// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "engine/phase/phasor_law.h"
#include "support/matrix_root.h"

namespace gr::alphamu::engine {

//! What the links' slow phases are to achieve, and with which envelopes.
struct slow_goal {
    double share;            //!< |E[u]|^2 of each link's phasor u
    square_matrix envelopes; //!< E[R_a R_b] / E[R^2]
    square_matrix sways;     //!< the real correlation that the links' sways will have
    square_matrix wanted;    //!< the gains' correlation
};

//! How to make the links' slow phases.
struct slow_fit {
    //! A fit that misses by less than this is not given up for a closer one.
    static constexpr double tolerated_miss = 0.03;

    phasor_law phasors; //!< before the sway is added
    double sway;
    square_matrix root; //!< mixes the links' v
    double miss;        //!< the largest error left in the gains' correlation
};

/*!
 * The envelope, the angle of v and the sway are independent, so the gains correlate as
 * the product of the three. This brings that product as near to the goal as a positive
 * semi-definite matrix of the v allows, with as much sway as it can afford.
 */
slow_fit fit_slow(const slow_goal& goal);

} // namespace gr::alphamu::engine
