// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/alphamu/api.h>

#include <vector>

namespace gr::alphamu {

/*!
 * \brief Returns `samples` rearranged into the rank order of `reference`.
 *
 * Ties in the reference rank by position. Throws std::invalid_argument if the lengths
 * differ or a value is NaN.
 */
ALPHAMU_API std::vector<double> rank_match(const std::vector<double>& reference,
                                           std::vector<double> samples);

} // namespace gr::alphamu
