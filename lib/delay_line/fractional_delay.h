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

    //! The input from those places in its history on, delayed.
    delayed of(planes whole, planes half) const
    {
        return { whole - d_whole_age, d_exact ? planes{} : half - d_half_age, d_taps };
    }

private:
    bool d_exact;
    std::ptrdiff_t d_whole_age;
    std::ptrdiff_t d_half_age = 0;
    path_taps d_taps{};
};

} // namespace gr::alphamu::multipath
