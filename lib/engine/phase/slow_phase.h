// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "engine/gaussians/reference_process.h"

namespace gr::alphamu::engine {

//! What a slow_phase is made of, beside its Gaussians.
struct slow_recipe {
    double rice_factor = 0; //!< K
    double sway = 0;        //!< its variance, in square radians
    double speed = 1;       //!< the factor on the Doppler spectrum, at most 1
};

/*!
 * A phase that is independent of the envelope, and that links can share.
 *
 * It is the angle of v + sqrt(K), where v is a complex Gaussian process with a slowed
 * Doppler spectrum. The angle is taken at 8 knots in each slowed period, and a spline
 * joins them. So it turns by at most about half a turn from knot to knot, and never
 * swings.
 *
 * Links' angles differ mostly where v passes close to zero, and hardly at all elsewhere,
 * which would leave their matrix nearly singular too often. So a real Gaussian process of
 * the same spectrum, the sway, is added to the angle, and keeps them apart at all times.
 */
class slow_phase
{
public:
    //! The weights of a whole pair mix v, and those of a split one the sway.
    slow_phase(const ingredients& parts, const slow_recipe& recipe);

    //! Writes unit phasors.
    void evaluate(times when, float* real, float* imag);

private:
    static constexpr std::size_t span_knots = 256;

    struct span {
        std::uint64_t index;
        std::array<float, span_knots + 2 * slack> coefficients;
    };

    const float* coefficients(std::uint64_t index);

    reference_process d_source;
    float d_amplitude;
    float d_sway;                  //!< the weight that makes turns of its Gaussian
    std::uint64_t d_span_length;   //!< in the channel's grid points
    std::array<span, 2> d_spans{}; //!< readers step back and forth across a boundary
};

} // namespace gr::alphamu::engine
