// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "channel/channel.h"

#include <pmt/pmt.h>

#include <cmath>
#include <optional>
#include <string>

namespace gr::alphamu {

//! Finds the gaps that rx_time and tx_time tags tell of. The first tag is the origin.
class time_follower
{
public:
    struct verdict {
        std::uint64_t gap;  //!< the samples that are missing before the tagged one
        std::string remark; //!< what is worth logging, if anything
    };

    //! `owed` counts the samples of earlier gaps that the channel has not passed yet.
    verdict follow(const pmt::pmt_t& stamp, channel& fading, std::uint64_t owed)
    {
        const std::optional<long double> time = seconds_in(stamp);
        if (!time) {
            return { 0, "a time tag that is not (whole seconds, fraction) is ignored" };
        }
        const channel::clock clock = fading.read_clock();
        const long double now =
            clock.seconds + static_cast<long double>(owed) / clock.samp_rate;
        const long double ahead = d_origin ? *time - *d_origin - now : 0;
        const long double samples = std::round(ahead * clock.samp_rate);
        // A stamp and the count of samples may round to either side of each other.
        const bool back = samples < -1;
        const double periods = most_walked / static_cast<double>(fading.n_gains());
        const bool far =
            ahead > longest_jump || samples + owed > fading.longest_skip(periods);
        if (!d_origin || back || far) {
            d_origin = *time - now;
        }
        if (!back && !far) {
            return { static_cast<std::uint64_t>(std::max(samples, 0.0L)), {} };
        }
        return { 0,
                 std::string(back ? "time steps back by " : "time jumps ahead by ") +
                     std::to_string(static_cast<double>(std::abs(ahead))) +
                     " s; the fading goes on from where it is" };
    }

private:
    static constexpr double longest_jump = 86400;

    //! The exact method's clock takes about a second for this many Doppler periods.
    static constexpr double most_walked = 1e6;

    //! Seconds since the first stamp's whole ones, which keeps a nanosecond's precision.
    std::optional<long double> seconds_in(const pmt::pmt_t& stamp)
    {
        if (!stamp || !pmt::is_tuple(stamp) || pmt::length(stamp) != 2) {
            return std::nullopt;
        }
        const pmt::pmt_t whole = pmt::tuple_ref(stamp, 0);
        const pmt::pmt_t part = pmt::tuple_ref(stamp, 1);
        const bool counts =
            pmt::is_uint64(whole) || (pmt::is_integer(whole) && pmt::to_long(whole) >= 0);
        if (!counts || !(pmt::is_real(part) || pmt::is_integer(part)) ||
            !std::isfinite(pmt::to_double(part))) {
            return std::nullopt;
        }
        const auto seconds = static_cast<long double>(pmt::to_uint64(whole));
        d_epoch = d_origin ? d_epoch : seconds;
        return seconds - d_epoch + pmt::to_double(part);
    }

    long double d_epoch = 0;
    std::optional<long double> d_origin; //!< the stamps' time at the channel's 0
};

} // namespace gr::alphamu
