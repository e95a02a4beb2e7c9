// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "engine/times.h"
#include "support/archive.h"

namespace gr::alphamu::engine {

/*!
 * Keeps the phase continuous when another process takes over.
 *
 * The new phase is turned by the gap between the two, which closes over 16 Doppler
 * periods. Closing it within the envelope's ramp would be a burst of frequency offset,
 * and a crossfade of the two phasors would invent a fade.
 */
class phase_bridge
{
public:
    //! Adds a gap, in turns, to what is left of the last one.
    void open(double gap, instant now)
    {
        d_angle = std::remainder(gap + d_angle * std::max(share(now), 0.0), 1.0);
        d_opened = now;
    }

    void apply(const times& when, float* real, float* imag) const
    {
        const double left = share(when.start);
        if (d_angle != 0 && left > 0) {
            kernels().turn({ static_cast<float>(d_angle),
                             static_cast<float>(left),
                             static_cast<float>(-1 / length) },
                           when.offsets,
                           when.size,
                           real,
                           imag);
        }
    }

    void keep(archive& state) { state(d_angle, d_opened); }

private:
    static constexpr double length = 16 * grid_per_period;

    double share(instant t) const { return 1 - t.since(d_opened) / length; }

    double d_angle = 0;
    instant d_opened;
};

} // namespace gr::alphamu::engine
