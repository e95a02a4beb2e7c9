// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/alphamu/mimo_parameters.h>

#include <vector>

namespace gr::alphamu {

//! The natural log of each path's amplitude, from powers_db, normalize and gain_db.
std::vector<double> log_amplitudes(const mimo_parameters& values);

//! The natural log of the factor in r = factor * z^(1 / alpha), for one path.
double log_scale(const parameters& values);

//! One path's E|g|^2, before powers_db and gain_db.
double mean_power(const parameters& values);

} // namespace gr::alphamu
