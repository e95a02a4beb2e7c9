// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "support/matrix_root.h"

#include <gnuradio/alphamu/mimo_parameters.h>

namespace gr::alphamu {

//! Checks the antennas, and returns the links' correlation, with the receive index
//! fastest.
square_matrix link_matrix(const antennas& array);

} // namespace gr::alphamu
