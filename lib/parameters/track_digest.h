// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/alphamu/track.h>

namespace gr::alphamu {

struct track::digest {
    //! gain_db as amplitudes.
    std::vector<double> amplitudes;

    //! The integral of freq_offset from the first row to each row, less whole turns.
    std::vector<double> turns;

    //! The same up to the last row, for each value in a row. A track that repeats adds it
    //! up many times, so it has more digits.
    std::vector<long double> turns_per_lap;

    double longest_delay = 0;
    double largest_offset = 0;
};

//! The number of values in each of a column's rows.
inline std::size_t width_of(const track::column& column)
{
    std::size_t width = 1;
    for (const std::size_t size : column.shape) {
        width *= size;
    }
    return width;
}

} // namespace gr::alphamu
