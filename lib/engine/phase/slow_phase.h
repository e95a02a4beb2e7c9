// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "engine/gaussians/reference_process.h"

namespace gr::alphamu::engine {

/*!
 * A phase that is independent of the envelope, and that links can share.
 *
 * It is the angle of v + sqrt(K), where v is a complex Gaussian process with a slowed
 * Doppler spectrum. The angle is taken at 8 knots in each slowed period, and a spline
 * joins them. So it turns by at most about half a turn from knot to knot, and never
 * swings.
 */
class slow_phase
{
public:
    //! `speed` is the factor on the Doppler spectrum, at most 1.
    slow_phase(const ingredients& parts, double rice_factor, double speed);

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
    std::uint64_t d_span_length;   //!< in the channel's grid points
    std::array<span, 2> d_spans{}; //!< readers step back and forth across a boundary
};

} // namespace gr::alphamu::engine
