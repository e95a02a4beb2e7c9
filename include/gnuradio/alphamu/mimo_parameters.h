// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/alphamu/api.h>
#include <gnuradio/alphamu/selective_parameters.h>

#include <complex>
#include <cstdint>
#include <string>
#include <utility>
#include <variant>
#include <vector>

namespace gr::alphamu {

//! A list of rows.
using matrix = std::vector<std::vector<std::complex<double>>>;

//! Nothing, the name of one of 3GPP's levels, 3GPP's single number, or a Hermitian
//! matrix.
struct correlation_spec {
    correlation_spec() = default;
    correlation_spec(const char* name) : value(std::string(name)) {}
    correlation_spec(std::string name) : value(std::move(name)) {}
    correlation_spec(double number) : value(number) {}
    correlation_spec(int number) : value(static_cast<double>(number)) {}
    correlation_spec(matrix rows) : value(std::move(rows)) {}

    std::variant<std::monostate, std::string, double, matrix> value;
};

//! The antennas of a MIMO channel.
struct antennas {
    std::int64_t n_tx = 2;
    std::int64_t n_rx = 2;
    //! "low", "medium", "medium-a" or "high", for the downlink; or the matrix of all
    //! links, with the receive index fastest.
    correlation_spec correlation = "low";
    //! One side's in place of the named level's: a number from 0 to 1, or a matrix.
    correlation_spec tx_correlation = {};
    correlation_spec rx_correlation = {};
    //! The output does not depend on it.
    std::int64_t threads = 1;
    //! The line of sight's phasor on each link: n_rx rows of n_tx numbers of magnitude 1.
    //! Empty is all ones.
    matrix los_matrix = {};
};

//! Everything that defines a MIMO channel. With a profile of no paths it is flat.
struct mimo_parameters : selective_parameters, antennas {
    mimo_parameters(per_path alpha,
                    per_path mu,
                    double doppler,
                    double samp_rate = 1.0,
                    delay_profile profile = {},
                    const antennas& array = {},
                    const options& rest = {})
        : selective_parameters(std::move(alpha),
                               std::move(mu),
                               doppler,
                               samp_rate,
                               std::move(profile),
                               rest),
          antennas(array)
    {
    }

    std::size_t paths() const
    {
        return profile.delays.empty() ? 1 : profile.delays.size();
    }
};

//! Throws std::invalid_argument, naming the parameter and what is wrong with it.
ALPHAMU_API void validate(const mimo_parameters& values);

//! The values as a channel takes them: checked, with the seed drawn, and with all that
//! was left to the profile or the track filled in.
ALPHAMU_API parameters resolved(const parameters& values);
ALPHAMU_API selective_parameters resolved(selective_parameters values);
ALPHAMU_API mimo_parameters resolved(mimo_parameters values);

//! As for a frequency-selective channel. Among them is a line of sight or a correlation
//! that the channel cannot reach.
ALPHAMU_API std::vector<std::string> cautions(const parameters& values);
ALPHAMU_API std::vector<std::string> cautions(const mimo_parameters& values);

//! The correlation of all the links, with the receive index fastest.
ALPHAMU_API matrix correlation_matrix(const antennas& array);

} // namespace gr::alphamu
