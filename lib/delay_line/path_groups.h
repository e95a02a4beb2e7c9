// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "delay_line/fractional_delay.h"

#include <vector>

namespace gr::alphamu::multipath {

/*!
 * \brief Paths whose delays lie so close together that they weigh the same few values.
 *
 * Under slow fading their taps, times their gains, are summed into one short complex
 * filter, which costs less than a filter for each.
 */
struct path_group {
    std::vector<std::size_t> paths;
    std::size_t newest; //!< the age of the first value, in half samples
    std::size_t size;   //!< the number of values
};

//! Puts every path into a group, perhaps on its own, so that mixing costs the least.
std::vector<path_group> cheapest_groups(const std::vector<fractional_delay>& paths,
                                        std::size_t outputs);

} // namespace gr::alphamu::multipath
