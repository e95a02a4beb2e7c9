// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "engine/gaussians/reference_process.h"

namespace gr::alphamu::engine {

/*!
 * The phase for mu > 1: that of the first Gaussian pair w, steadied by the other
 * clusters.
 *
 *     d theta / dt = sqrt(mu) Im(conj(w) dw/dt) / (|w|^2 + rest)
 *
 * `rest` sums the other 2 mu - 2 squared Gaussians, the last one weighted by the
 * fraction. The integral is pinned to arg w every 32 periods, and its miss is spread over
 * that span, so any time can be reached without the past.
 *
 * The exact method's envelope comes from ceil(2 mu) whole Gaussians, so there the last
 * one has its full weight too, and sqrt(mu) becomes the factor that gives the same
 * spread.
 */
class ALPHAMU_API cluster_phase
{
public:
    static constexpr std::uint64_t span_length = 32 * grid_per_period;

    //! The source must hold ceil(2 mu) Gaussians. `clocked` suits the exact method.
    cluster_phase(reference_process& source, double mu, bool clocked);

    //! Writes unit phasors.
    void evaluate(times when, float* real, float* imag);

    //! Integrates the span that holds this grid point, ahead of its use.
    void prepare(std::uint64_t point) { coefficients(point / span_length); }

private:
    //! The grid intervals that a span reads: one more at each end.
    static constexpr std::size_t intervals = span_length + 2;

    struct span {
        std::uint64_t index;
        std::vector<float> coefficients;
    };

    const float* coefficients(std::uint64_t index);

    reference_process& d_source;
    phase_rule d_rule;
    std::vector<float> d_turns;  //!< the integral, step by step
    std::array<span, 2> d_spans; //!< readers step back and forth across a boundary
};

} // namespace gr::alphamu::engine
