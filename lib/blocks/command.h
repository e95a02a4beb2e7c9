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
void read_command(const pmt::pmt_t& command, selective_changes& wanted);

//! The same for a flat block, where alpha and mu must be single values.
void read_command(const pmt::pmt_t& command, changes& wanted);

} // namespace gr::alphamu
