// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/alphamu/api.h>

#include <string>
#include <vector>

namespace gr::alphamu {

//! The paths of a frequency-selective channel.
struct delay_profile {
    //! Delay of each path in seconds, in any order.
    std::vector<double> delays;
    //! Mean power of each path in dB.
    std::vector<double> powers_db;
    //! Whether the powers are scaled to add up to 1.
    bool normalize = true;
    //! What named_profile() calls it; otherwise empty.
    std::string name = {};
};

//! EPA, EVA, ETU (3GPP TS 36.104) and TDLA30, TDLB100, TDLC300 (TS 38.104).
ALPHAMU_API std::vector<std::string> profile_names();

//! Takes one of profile_names() in any letter case, or throws std::invalid_argument.
ALPHAMU_API delay_profile named_profile(const std::string& name, bool normalize = true);

} // namespace gr::alphamu
