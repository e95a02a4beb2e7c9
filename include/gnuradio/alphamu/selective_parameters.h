// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/alphamu/api.h>
#include <gnuradio/alphamu/delay_profile.h>
#include <gnuradio/alphamu/parameters.h>

#include <cstddef>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace gr::alphamu {

//! Everything that defines a frequency-selective channel. With a profile of no paths, the
//! track defines them.
struct selective_parameters : options {
    static constexpr std::size_t max_paths = 128;
    static constexpr std::size_t max_delay_samples = 65536;
    static constexpr double min_power_db = -200;
    static constexpr double max_power_db = 60;

    selective_parameters(per_path alpha,
                         per_path mu,
                         double doppler,
                         double samp_rate,
                         delay_profile profile,
                         const options& rest = {})
        : options(rest),
          alpha(std::move(alpha)),
          mu(std::move(mu)),
          doppler(doppler),
          samp_rate(samp_rate),
          profile(std::move(profile))
    {
    }

    //! The process of one path, counted from 0, before it is scaled to its power.
    ALPHAMU_API parameters of(std::size_t path) const;

    per_path alpha;
    per_path mu;
    double doppler;
    double samp_rate;
    delay_profile profile;
};

//! As `changes`, with values given per path.
struct selective_changes {
    std::optional<per_path> alpha;
    std::optional<per_path> mu;
    std::optional<double> doppler;
    std::optional<double> samp_rate;
    std::optional<std::optional<double>> r_hat;
    //! Holding an empty list goes back to the profile's own.
    std::optional<per_path> kappa = {};
    std::optional<per_path> freq_offset = {};
    std::optional<double> gain_db = {};
    std::optional<std::optional<double>> noise_db = {};
    //! One for each path.
    std::optional<per_path> powers_db = {};
    std::optional<double> shadow_db = {};
    //! A new track starts at its own time 0. Holding null removes the track.
    std::optional<track_ptr> track = {};
};

//! Throws std::invalid_argument, naming the parameter, its value and its range.
ALPHAMU_API void validate(const selective_parameters& values);

//! Returns the validated result of applying the changes.
ALPHAMU_API selective_parameters updated(selective_parameters values,
                                         const selective_changes& wanted);

//! What is valid in these values but unlikely to be meant, a sentence for each.
ALPHAMU_API std::vector<std::string> cautions(const selective_parameters& values);

} // namespace gr::alphamu
