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
    //! Gains that stay valid until the next call.
    struct piece {
        const cfloat* gains;
        std::size_t size;
    };

    stream(envelope_model model, double speed, bool with_phase);

    //! Hands out between 1 and n gains. A whole frame is made in `direct`, if not null.
    piece next(std::size_t n, cfloat* direct);

    void skip(std::uint64_t n);

    //! Sets the Doppler shift, in cycles per sample.
    void set_speed(double cycles);

    //! Starts a crossfade to another envelope.
    void set_model(envelope_model model);

    const envelope_model& model() const { return d_model; }
    std::uint64_t position() const { return d_position; }
    instant now() const { return time_of(d_position); }

private:
    instant time_of(std::uint64_t sample) const;
    void restart_frames();

    envelope_model d_model;
    ramp d_ramp;
    sampler d_sampler;

    std::uint64_t d_position = 0;
    std::uint64_t d_changed_at = 0;
    instant d_changed_time = origin;
    std::uint64_t d_steady_from = 0; //!< the first frame after the ramp

    std::uint64_t d_frame_begin = 0;
    std::uint64_t d_frame_end = 0;
    alignas(64) std::array<cfloat, sampler::max_frame> d_frame{};
};

} // namespace gr::alphamu::engine
