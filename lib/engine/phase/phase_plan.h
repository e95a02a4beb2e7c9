// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "engine/phase/slow_phase.h"
#include "engine/process/process.h"
#include "support/matrix_root.h"

#include <tuple>

namespace gr::alphamu::engine {

//! All that the phase of one path's links depends on. kappa is finite.
struct phase_goal {
    double alpha;
    level_recipe levels;
    //! The line of sight's shift over the RMS spread of the Doppler spectrum.
    double motion;
    //! The scattered waves' correlation, each link's taken against its line of sight.
    square_matrix scatter;
    //! The correlation coefficients of the links' levels.
    square_matrix level_correlation;

    bool operator==(const phase_goal& other) const
    {
        const auto all = [](const phase_goal& of) {
            return std::tie(
                of.alpha, of.levels, of.motion, of.scatter, of.level_correlation);
        };
        return all(*this) == all(other);
    }
};

/*!
 * The phase that gives a line of sight kappa / (1 + kappa) of the power, and the links'
 * gains the correlation (kappa + scatter) / (1 + kappa), or comes nearest to that.
 *
 * Up to about mu = 1 that is the phase of the envelope's own pair, as in Rice's channel,
 * and above it a slow_phase. Below mu = 1.3, each gives way to the other if that carries
 * the correlation better.
 */
struct phase_plan {
    bool slow = false;
    double pull = 0; //!< pair_fit's, if it is not slow

    slow_recipe recipe;
    square_matrix root;      //!< mixes the links' v
    square_matrix sway_root; //!< is real, and mixes their sways

    // What is expected to come out.
    double share = 0;
    double correlation_miss = 0;
    bool often_singular = false; //!< the links' matrix is, for want of sway
};

phase_plan plan_phase(const phase_goal& goal);

} // namespace gr::alphamu::engine
