// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "engine/sampling/frame.h"
#include "engine/sampling/gain_curve.h"

namespace gr::alphamu::engine {

/*!
 * Takes a gain from the channel's clock to the sample clock, one frame at a time.
 *
 * Fast fading is evaluated at every sample. Slow fading is evaluated at knots at most
 * 1/100 period apart and joined by parabolas, except where the knots show that a parabola
 * could miss: in deep fades and quick turns of phase every sample is evaluated again.
 */
class ALPHAMU_API sampler
{
public:
    //! `cycles` is the Doppler shift, per sample.
    explicit sampler(double cycles);

    instant step() const { return d_step; }

    //! Frames are shorter in a ramp, where another change is likely to cut them off.
    std::size_t frame_size(bool ramping) const;

    //! Fills a frame whose size is set. Its first sample is `position`, and falls at
    //! `start`.
    void
    render(gain_curve& curve, std::uint64_t position, instant start, frame& out) const;

private:
    void evaluate_evenly(gain_curve& curve,
                         std::uint64_t position,
                         instant start,
                         int first,
                         int spacing,
                         std::size_t n,
                         cfloat* out) const;
    void mend(gain_curve& curve, std::uint64_t position, instant start, frame& out) const;

    instant d_step;
    float d_grid_step;
    std::size_t d_span = max_span; //!< samples from knot to knot
    std::size_t d_frame = frame::max_size;
};

} // namespace gr::alphamu::engine
