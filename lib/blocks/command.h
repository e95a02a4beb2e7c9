// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/alphamu/parameters.h>
#include <gnuradio/alphamu/selective_parameters.h>
#include <pmt/pmt.h>

namespace gr::alphamu {

/*!
 * Reads a command: a dict, or one (key . value) pair. Throws std::invalid_argument if
 * any part of it is malformed. Ranges are left for the fader to check.
 */
template <class Changes>
Changes read_command(const pmt::pmt_t& command, bool has_input);

} // namespace gr::alphamu
