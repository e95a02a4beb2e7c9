// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "delay_line/history.h"
#include "delay_line/kernels.h"

#include <cstddef>

namespace gr::alphamu::multipath {

/*!
 * \brief Reads the input at a delay that need not be a whole number of samples.
 *
 * The interpolator is a Kaiser-windowed sinc centred on the delay. For |f| up to 0.4 of
 * the sample rate its gain is within 0.01 dB of 1 and its group delay within 0.006
 * sample. A whole delay uses no filter and is exact.
 */
class fractional_delay
{
public:
    //! Samples of look-ahead that the interpolator needs, and so adds to every delay.
    static constexpr std::size_t latency = filter_length / 2 - 1;

    explicit fractional_delay(double samples = 0);

    /*!
     * Returns the newest n samples of `input`, delayed: either in `scratch`, which needs
     * room for n rounded up to filter_batch, or straight from the history.
     */
    const sample* read(const history& input, std::size_t n, sample* scratch) const;

private:
    bool d_whole;
    //! How far behind an output the oldest sample that it depends on lies.
    std::size_t d_reach;
    filter_taps d_taps;
};

} // namespace gr::alphamu::multipath
