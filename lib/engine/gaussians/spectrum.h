// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/alphamu/api.h>

#include <cstddef>
#include <string_view>
#include <vector>

namespace gr::alphamu::engine {

/*!
 * RMS values of the DFT bins -m to m that give a complex process of unit power with the
 * named Doppler spectrum, over a block of `periods` Doppler periods.
 *
 * The transform of these bins holds cubic B-spline coefficients, not samples: each bin is
 * divided by the spline's frequency response.
 */
ALPHAMU_API std::vector<float> spectrum_bins(std::string_view name, std::size_t periods);

//! In units of the Doppler parameter.
double rms_spread(std::string_view name);

} // namespace gr::alphamu::engine
