// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/alphamu/api.h>
#include <gnuradio/alphamu/per_path.h>
#include <gnuradio/alphamu/track.h>

#include <cstdint>
#include <optional>
#include <string>

namespace gr::alphamu {

//! The settings that have defaults. Python takes them as keyword arguments.
struct options {
    //! The alpha-root mean value of the envelope. Empty keeps the mean power at 1.
    std::optional<double> r_hat = std::nullopt;
    //! Empty draws a seed.
    std::optional<std::uint64_t> seed = 0;
    //! "rank", "inverse", "classical" or "exact".
    std::string method = "rank";
    //! "uniform", which steadies as mu rises; "rayleigh", which does not; or "none" for a
    //! real, non-negative gain.
    std::string phase = "uniform";
    //! "stream" redraws the reference as it runs; "once" draws it once per seed.
    std::string mixture = "stream";
    //! Length of a rank-matching block, in Doppler periods.
    std::int64_t window = 2048;
    //! "jakes", "flat" or "gaussian". Empty is "gaussian" with an HF profile, and
    //! otherwise "jakes".
    std::string spectrum = {};
    //! Line-of-sight over scattered power, or infinity for no fading. A single value
    //! applies to the first path, and the others then have no line of sight; where a
    //! track defines the paths, it applies to all. Empty is 0, or the profile's own.
    per_path kappa = {};
    //! The line of sight's shift, as a fraction of doppler. Empty is 0, or the profile's
    //! own.
    per_path los_doppler = {};
    //! Shifts a whole path, in the unit of samp_rate. Empty is 0.
    per_path freq_offset = {};
    //! Scales the gain.
    double gain_db = 0;
    //! Power of the white noise at each output of a channel, in dB against 1. Empty adds
    //! none.
    std::optional<double> noise_db = std::nullopt;
    //! Whether a multipath block moves tags by its latency.
    bool move_tags = true;
    //! Whether a channel block's fading follows rx_time and tx_time tags.
    bool follow_time = false;
    //! Standard deviation of the log-normal shadowing that all paths and links share.
    double shadow_db = 0;
    //! The Doppler periods after which the shadowing's correlation has fallen to 1/e.
    double shadow_periods = 250;
    //! How gain, delay, frequency and phase change in time.
    track_ptr track = nullptr;
};

//! Everything that defines one fading process.
struct parameters : options {
    parameters(double alpha,
               double mu,
               double doppler,
               double samp_rate = 1.0,
               const options& rest = {})
        : options(rest), alpha(alpha), mu(mu), doppler(doppler), samp_rate(samp_rate)
    {
    }

    double alpha;
    double mu;
    //! Maximum Doppler shift, in the unit of samp_rate.
    double doppler;
    double samp_rate;
};

//! New values for a running process, applied together. Empty fields stay as they are.
struct changes {
    std::optional<double> alpha;
    std::optional<double> mu;
    std::optional<double> doppler;
    std::optional<double> samp_rate;
    //! Holding an empty value goes back to unit mean power.
    std::optional<std::optional<double>> r_hat;
    std::optional<double> kappa = {};
    std::optional<double> freq_offset = {};
    std::optional<double> gain_db = {};
    //! Holding an empty value turns the noise off.
    std::optional<std::optional<double>> noise_db = {};
    std::optional<double> shadow_db = {};
    //! A new track starts at its own time 0. Holding null removes the track.
    std::optional<track_ptr> track = {};
};

//! Throws std::invalid_argument, naming the parameter, its value and its range.
ALPHAMU_API void validate(const parameters& values);

//! Returns the validated result of applying the changes.
ALPHAMU_API parameters updated(parameters values, const changes& wanted);

//! The Doppler shift in Hz at a speed in m/s, on a carrier in Hz.
ALPHAMU_API double max_doppler(double speed, double carrier);

//! Returns the seed, or a fresh one from the system if there is none.
ALPHAMU_API std::uint64_t resolve_seed(std::optional<std::uint64_t> seed);

} // namespace gr::alphamu
