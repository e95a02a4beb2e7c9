// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "engine/sampling/sampler.h"

namespace gr::alphamu::engine {

/*!
 * The sequence of gains, by sample number.
 *
 * Gains are made in frames whose places depend only on the sample at which the last
 * change fell, so neither the size of a request nor a skip can alter a bit of them.
 */
class ALPHAMU_API stream
{
public:
    //! The place of the next sample in its frame, and the samples from there to the next
    //! frame.
    struct place {
        std::size_t offset;
        std::size_t left;
    };

    stream(envelope_model model, pace speed, bool with_phase);

    place next_place() const;

    //! The frame that holds the next sample.
    frame& render();

    void advance(std::uint64_t n) { d_position += n; }

    /*!
     * Writes exactly n gains, of the next sample and every `step`-th after it, and moves
     * on by n * step. No cut between calls alters a bit of them. The cost follows n,
     * except that the exact method's clock walks through every period.
     */
    void sample(std::uint64_t step, std::size_t n, cfloat* out);

    //! Starts a crossfade to another model. restart() must follow.
    void set_model(envelope_model model)
    {
        d_curve.set_model(std::move(model), d_position, now());
    }

    //! Begins a frame at the next sample. Streams that are given the same Doppler shift
    //! and the same end of all their ramps have their frames in the same places.
    void restart(pace speed, std::uint64_t ramps_end);

    const envelope_model& model() const { return d_curve.model(); }
    pace speed() const { return d_speed; }
    std::uint64_t ramp_end() const { return d_curve.ramp_end(); }
    std::uint64_t position() const { return d_position; }
    instant now() const { return time_of(d_position); }

    void keep(archive& state, const process_maker& make);

private:
    // Each writes from 1 to n gains for sample(), and returns their number.
    std::size_t pick_from_frame(std::uint64_t step, std::size_t n, cfloat* out);
    std::size_t pick_from_curve(std::uint64_t step, std::size_t n, cfloat* out);

    instant time_of(std::uint64_t sample) const;
    std::uint64_t turns_of(std::uint64_t sample) const;

    gain_curve d_curve;
    pace d_speed;
    sampler d_sampler;

    std::uint64_t d_position = 0;
    std::uint64_t d_changed_at = 0;
    instant d_changed_time = origin;
    std::uint64_t d_changed_turns = 0; //!< what the frequency offset had added by then
    std::uint64_t d_steady_from = 0;   //!< the first frame after the ramp

    std::uint64_t d_frame_end = 0;
    frame d_frame;
};

} // namespace gr::alphamu::engine
