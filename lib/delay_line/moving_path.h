// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "delay_line/fractional_delay.h"

namespace gr::alphamu::multipath {

//! A delay that is a straight line in time.
struct moving_delay {
    double samples; //!< its value at sample 0 of the frames, which may be below 0
    double slope;   //!< its change per sample
};

/*!
 * \brief Reads the input at a delay that is a straight line in time.
 *
 * Every choice depends on the slope and on a sample's number in the frames, and on
 * nothing else, so it does not matter how the stream is cut.
 */
class moving_path
{
public:
    //! `delay` includes the latency. It is held between that and `longest`.
    moving_path(moving_delay delay, double longest)
        : d_delay(delay), d_longest(longest), d_table(tap_table::shared())
    {
    }

    bool stands_still() const { return d_delay.slope == 0; }

    //! Whether the taps are close to lines for at least a block.
    bool drifts() const;

    //! For a path that stands still.
    fractional_delay still() const;

    //! For a path that drifts. It covers n samples of one tile, from the frames' sample
    //! `first` on, which is the one from which `input` is seen.
    void
    drift(const past_view& input, std::size_t first, std::size_t n, drifting& out) const;

    //! Writes those samples at any slope, by finding the taps for each.
    void
    read_each(const past_view& input, std::size_t first, std::size_t n, planes out) const;

private:
    double at(double sample) const { return d_delay.samples + d_delay.slope * sample; }
    double held(double samples) const;

    moving_delay d_delay;
    double d_longest;
    const tap_table& d_table;
};

} // namespace gr::alphamu::multipath
