// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "engine/phase/phasor_law.h"
#include "support/matrix_root.h"

namespace gr::alphamu::engine {

//! How to mix the Gaussians of the links' slow phases.
struct slow_fit {
    square_matrix root;
    double miss; //!< the largest error left in the gains' correlation
};

/*!
 * The slow phase is independent of the envelope, so the gains correlate as the product of
 * `envelopes`, E[R_a R_b] / E[R^2], and the phasors' correlation. This brings that
 * product as near to `wanted` as a positive semi-definite matrix of the Gaussians allows.
 */
slow_fit fit_slow(const phasor_law& phasors,
                  const square_matrix& envelopes,
                  const square_matrix& wanted);

} // namespace gr::alphamu::engine
