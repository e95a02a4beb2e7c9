// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "engine/sampling/frame.h"
#include "engine/sampling/gain_curve.h"

namespace gr::alphamu::engine {

//! How fast a stream moves, per sample.
struct pace {
    double doppler;      //!< in cycles
    std::uint64_t shift; //!< the frequency offset, in 2^-64 turns

    bool operator==(const pace& other) const
    {
        return doppler == other.doppler && shift == other.shift;
    }
};

//! Where a frame begins.
struct beginning {
    std::uint64_t sample;
    instant time;
    std::uint64_t turns; //!< what the frequency offset has added, in 2^-64 turns
};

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
    explicit sampler(pace speed);

    instant step() const { return d_step; }

    //! Frames are shorter in a ramp, where another change is likely to cut them off.
    std::size_t frame_size(bool ramping) const;

    //! Fills a frame whose size is set.
    void render(gain_curve& curve, const beginning& at, frame& out) const;

    static constexpr std::size_t max_group = 32;

    //! How many samples, `spacing` apart, are evaluated together.
    std::size_t group_size(std::uint64_t spacing) const;

    //! Evaluates that many, outside any ramp. `out` needs slack.
    void render_group(gain_curve& curve,
                      const beginning& at,
                      std::uint64_t spacing,
                      cfloat* out) const;

private:
    //! Evenly spaced samples: their numbers, and their times from the first.
    struct comb {
        void set(int first, std::uint64_t spacing, float grid_step, std::size_t n);

        alignas(64) offset_buffer numbers;
        offset_buffer offsets;
    };

    void join_knots(gain_curve& curve, const beginning& at, frame& out) const;
    void evaluate_evenly(gain_curve& curve,
                         std::uint64_t sample,
                         instant time,
                         std::size_t n,
                         cfloat* out) const;
    void mend(gain_curve& curve, const beginning& at, frame& out) const;
    void turn(const beginning& at,
              int first,
              std::uint64_t spacing,
              std::size_t n,
              cfloat* gains) const;

    instant d_step;
    float d_grid_step;
    std::uint64_t d_shift;
    bool d_turns_knots = false;    //!< the offset is slow enough to go into the parabolas
    std::size_t d_span = max_span; //!< samples from knot to knot
    std::size_t d_frame = frame::max_size;
    comb d_comb; //!< a batch of samples, or a frame's knots
};

} // namespace gr::alphamu::engine
