// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "engine/levels/gamma_curve.h"

#include <array>

namespace gr::alphamu::engine {

//! E[R]^2 / E[R^2], the most that a line of sight can have of the power.
double steady_share(gamma_law law, double alpha);

/*!
 * The statistics of e = R exp(j s), for an envelope R of unit power and slow_phase's sway
 * s = y / sqrt(R^2 + softness), where y is Gaussian.
 *
 * With a line of sight, the level counts as a Gamma variable of the same mean and
 * variance.
 */
class swayed_envelope
{
public:
    static constexpr float softness = 0.05F;

    //! `sway` is the variance of y.
    swayed_envelope(gamma_law law, double alpha, double sway);

    double sway() const { return d_sway; }

    //! E[e_a conj(e_b)], for two links whose levels and whose y have the correlation
    //! delta. At 0 that is |E[e]|^2.
    double product(double delta) const;

    // The mean square of the sway's rate, weighted by the power, has two parts.

    //! From the changes of y, over the mean square of y's frequency.
    double own_spread() const { return d_own_spread; }
    //! From the changes of R, over the mean square of the Doppler spectrum's frequency.
    double fading_spread() const { return d_fading_spread; }

private:
    static constexpr std::size_t orders = 48;
    using series = std::array<double, orders>;

    void add_sway(double shape, double scale, double alpha);

    double d_sway;
    series d_parts{}; //!< of the power, by the power of delta
    double d_own_spread = 0;
    double d_fading_spread = 0;
};

} // namespace gr::alphamu::engine
