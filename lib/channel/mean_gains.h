// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/alphamu/mimo_parameters.h>

// What a channel's gains are on average, as the faders' methods of these names say.
namespace gr::alphamu {

double mean_gain_db(const mimo_parameters& values);
matrix link_covariance(const mimo_parameters& values);

} // namespace gr::alphamu
