// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/alphamu/api.h>

#include <optional>
#include <string>
#include <vector>

namespace gr::alphamu {

//! The paths of a frequency-selective channel.
struct delay_profile {
    //! Delay of each path in seconds, in any order.
    std::vector<double> delays;
    //! Mean power of each path in dB, its line of sight included.
    std::vector<double> powers_db;
    //! Whether the powers are scaled to add up to 1.
    bool normalize = true;
    //! What named_profile() calls it; otherwise empty.
    std::string name = {};
    //! The RMS delay spread in seconds, if the named profile was scaled to one.
    std::optional<double> delay_spread = std::nullopt;
    //! The first path's kappa and los_doppler, unless the options give others.
    double first_kappa = 0;
    double first_los_doppler = 0;
    //! An HF profile's doppler in Hz. Such a profile's own spectrum is "gaussian".
    std::optional<double> doppler_spread = std::nullopt;
    //! Whether a track defined the paths. Their lines of sight then have no random phase.
    bool from_track = false;
    //! Whether a profile of no paths stays flat, whatever paths or delays a track has.
    bool always_flat = false;
};

//! The built-in profiles, which docs/reference/profiles.md lists with their sources.
ALPHAMU_API std::vector<std::string> profile_names();

/*!
 * Takes one of profile_names() in any letter case, or throws std::invalid_argument.
 * `delay_spread`, in seconds, is needed by the profiles that scale with it, and only by
 * those.
 */
ALPHAMU_API delay_profile
named_profile(const std::string& name,
              bool normalize = true,
              std::optional<double> delay_spread = std::nullopt);

//! An HF profile's own doppler, in Hz. Any other profile throws std::invalid_argument.
ALPHAMU_API double profile_doppler(const delay_profile& profile);

} // namespace gr::alphamu
