// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "channel/signal_path.h"

namespace gr::alphamu {

//! Takes a channel's gains at every `step`-th sample, at a cost that follows their
//! number. Silence passes through the delay line meanwhile.
class arrays
{
public:
    arrays(link_bank& links,
           signal_path& signal,
           const mimo_parameters& values,
           std::uint64_t step);

    //! `out` has an array for each gain, by receiver, transmitter and path.
    void gains(cfloat* const* out, std::size_t n);

    //! `out` has an array for each link, which gets n rows of frequencies.
    void
    response(const std::vector<double>& frequencies, cfloat* const* out, std::size_t n);

private:
    void add_up(const std::vector<double>& frequencies,
                const std::vector<double>& delays,
                const std::vector<cfloat>& gains,
                const std::vector<cfloat*>& rows);

    link_bank& d_links;
    signal_path& d_signal;
    const mimo_parameters& d_values;
    std::uint64_t d_step;
};

} // namespace gr::alphamu
