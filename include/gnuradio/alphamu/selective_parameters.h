// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/alphamu/api.h>
#include <gnuradio/alphamu/delay_profile.h>
#include <gnuradio/alphamu/parameters.h>

#include <cstddef>
#include <initializer_list>
#include <optional>
#include <utility>
#include <vector>

namespace gr::alphamu {

//! One value for all the paths, or one for each: `2.4` or `{ 2.4, 2.0, 2.0 }`.
struct per_path : std::vector<double> {
    per_path(double all) : vector{ all } {}
    per_path(std::initializer_list<double> each) : vector(each) {}
    per_path(std::vector<double> each) : vector(std::move(each)) {}

    double of(std::size_t path) const { return at(size() == 1 ? 0 : path); }
};

//! Everything that defines a frequency-selective channel.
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
    parameters of(std::size_t path) const
    {
        return { alpha.of(path), mu.of(path), doppler, samp_rate, *this };
    }

    per_path alpha;
    per_path mu;
    double doppler;
    double samp_rate;
    delay_profile profile;
};

//! As `changes`, with alpha and mu given per path.
struct selective_changes {
    std::optional<per_path> alpha;
    std::optional<per_path> mu;
    std::optional<double> doppler;
    std::optional<double> samp_rate;
    std::optional<std::optional<double>> r_hat;
};

//! Throws std::invalid_argument, naming the parameter, its value and its range.
ALPHAMU_API void validate(const selective_parameters& values);

//! Returns the validated result of applying the changes.
ALPHAMU_API selective_parameters updated(selective_parameters values,
                                         const selective_changes& wanted);

} // namespace gr::alphamu
