// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "delay_line/kernels.h"

#include <cstddef>

namespace gr::alphamu::multipath {

/*!
 * \brief Reads the input at a delay that need not be a whole number of samples.
 *
 * It weighs the six nearest values of the signal at twice its rate. For |f| up to 0.4 of
 * the sample rate its gain is within 0.01 dB of 1 and its group delay within 0.006
 * sample. A whole delay uses no filter and is exact.
 */
class fractional_delay
{
public:
    //! Samples of look-ahead that the filters need, and so add to every delay.
    static constexpr std::size_t latency = halfway_taps.size();

    //! `samples` includes the latency, unless it is a whole number.
    explicit fractional_delay(double samples);

    //! How far before an output the oldest value that it reads lies.
    std::size_t reach() const { return d_whole_age + 2; }

    //! Returns n delayed samples: either in `scratch`, or straight from the history.
    planes read(planes whole, planes half, std::size_t n, planes scratch) const
    {
        if (d_exact) {
            return whole - d_whole_age;
        }
        kernels().interpolate(d_taps, whole - d_whole_age, half - d_half_age, n, scratch);
        return scratch;
    }

private:
    bool d_exact;
    std::ptrdiff_t d_whole_age;
    std::ptrdiff_t d_half_age = 0;
    path_taps d_taps{};
};

} // namespace gr::alphamu::multipath
