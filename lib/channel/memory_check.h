// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/alphamu/mimo_parameters.h>

namespace gr::alphamu {

/*!
 * Throws std::invalid_argument if a channel with these values needs more memory than is
 * left. For a live change, `present` gives the values of the channel that is running,
 * whose memory is taken already and stays so until the change is complete.
 */
void check_memory(const mimo_parameters& values,
                  const mimo_parameters* present = nullptr);

} // namespace gr::alphamu
