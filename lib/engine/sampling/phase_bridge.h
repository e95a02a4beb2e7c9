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
 *
 * A phase that is tied to a line of sight or to other links is wrong while the gap lasts.
 * So that gap also closes with the samples, even if the channel's time stands still.
 */
class phase_bridge
{
public:
    //! Adds a gap, in turns, to what is left of the last one, at the sample `position`.
    void open(double gap, std::uint64_t position, instant now, bool tied)
    {
        d_angle =
            std::remainder(gap + d_angle * std::max(share(position, now), 0.0), 1.0);
        d_opened_at = position;
        d_opened = now;
        d_per_sample = tied ? 1 / most_samples : 0;
    }

    //! The times are those of the samples `first` + `numbers`.
    void apply(const times& when,
               std::uint64_t first,
               const float* numbers,
               float* real,
               float* imag) const
    {
        if (d_angle == 0) {
            return;
        }
        const double left = share(first, when.start) - d_per_sample * numbers[0];
        if (left - when.offsets[0] / length <= 0) {
            return;
        }
        // The times of a call are a straight line in the sample numbers.
        const std::size_t last = when.size - 1;
        const double apart = numbers[last] - numbers[0];
        const double step =
            apart == 0 ? 0 : (when.offsets[last] - when.offsets[0]) / apart;
        const double slope = -step / length - d_per_sample;
        kernels().turn(
            { static_cast<float>(d_angle),
              static_cast<float>(left - when.offsets[0] / length - slope * numbers[0]),
              static_cast<float>(slope) },
            numbers,
            when.size,
            real,
            imag);
    }

    void keep(archive& state) { state(d_angle, d_opened_at, d_opened, d_per_sample); }

private:
    static constexpr double length = 16 * grid_per_period;
    static constexpr double most_samples = 1e6;

    double share(std::uint64_t position, instant t) const
    {
        return 1 - t.since(d_opened) / length -
               static_cast<double>(position - d_opened_at) * d_per_sample;
    }

    double d_angle = 0;
    std::uint64_t d_opened_at = 0;
    instant d_opened;
    double d_per_sample = 0;
};

} // namespace gr::alphamu::engine
