// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "engine/gaussians/reference_process.h"

namespace gr::alphamu::engine {

//! What a slow_phase is made of, beside its Gaussians.
struct slow_recipe {
    double rice_factor = 0; //!< K
    double sway = 0;        //!< its Gaussian's variance, in square radians
    double speed = 1;       //!< the factor on the Doppler spectrum, at most 1

    // The envelope of unit power has R^2 = exp(exponent * log z + log_factor).
    double exponent = 1;
    double log_factor = 0;
};

/*!
 * A phase that links can share, and that is as slow as a steady envelope asks.
 *
 * It is the angle of v + sqrt(K), where v is a complex Gaussian process with a slowed
 * Doppler spectrum. The angle is taken at 8 knots in each slowed period, and a spline
 * joins them. So it turns by at most about half a turn from knot to knot.
 *
 * Links' angles differ mostly where v passes close to zero, and hardly at all elsewhere,
 * which would leave their matrix nearly singular too often. So swayed_envelope's sway is
 * added. Its Gaussian has the spectrum of v, and it parts the links most in their fades,
 * as Rayleigh's phase does.
 */
class slow_phase
{
public:
    //! The weights of a whole pair mix v, and those of a split one the sway.
    slow_phase(const ingredients& parts, const slow_recipe& recipe);

    //! Writes unit phasors, given log z in `out.value`.
    void evaluate(times when, outputs out);

private:
    static constexpr std::size_t span_knots = 256;

    using coefficients = std::array<float, span_knots + 2 * slack>; //!< of a B-spline

    struct span {
        std::uint64_t index;
        coefficients angles; //!< in turns
        coefficients sways;
    };

    const span& span_at(std::uint64_t index);

    reference_process d_source;
    float d_amplitude;
    float d_sway;                  //!< the weight that makes turns of its Gaussian
    power_law d_power;             //!< from log z to R^2
    std::uint64_t d_span_length;   //!< in the channel's grid points
    std::array<span, 2> d_spans{}; //!< readers step back and forth across a boundary
};

} // namespace gr::alphamu::engine
