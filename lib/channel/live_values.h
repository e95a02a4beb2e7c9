// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "support/archive.h"

#include <gnuradio/alphamu/mimo_parameters.h>

// The live parameters in a stored state, so that they and the stream are of one moment.
namespace gr::alphamu {

void save_live_values(archive& state, const mimo_parameters& values);
selective_changes load_live_values(archive& state);

} // namespace gr::alphamu
