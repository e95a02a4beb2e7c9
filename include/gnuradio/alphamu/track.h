// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/alphamu/api.h>

#include <cstddef>
#include <memory>
#include <vector>

namespace gr::alphamu {

/*!
 * \brief A table of how a channel changes in time. It cannot be changed once it is made.
 *
 * Each column adds to the channel's own value. Between two rows, amplitude, delay and
 * frequency are straight lines, and the phase turns the shorter way. Two rows with the
 * same time make a step. Before the first row and after the last the values hold, unless
 * the track repeats.
 */
class ALPHAMU_API track
{
public:
    struct column {
        //! Row after row. A column with no values is absent.
        std::vector<double> values = {};
        //! The shape of one row: {} for the whole channel, { paths }, or, for gain_db and
        //! phase, { n_rx, n_tx, paths }.
        std::vector<std::size_t> shape = {};
    };

    struct columns {
        //! In seconds of the channel's clock. It never decreases.
        std::vector<double> time;
        //! Minus infinity is silence.
        column gain_db = {};
        //! In seconds. A moving delay implies no Doppler shift.
        column delay = {};
        //! In Hz. It is integrated from time 0, so it never makes the phase jump.
        column freq_offset = {};
        //! In radians.
        column phase = {};
        //! Whether the first row follows the last again, for ever.
        bool repeat = false;
    };

    //! Throws std::invalid_argument, naming the column and the row that is wrong.
    explicit track(columns given);

    const columns& table() const { return d_table; }

    //! The length of the columns' path axis, or 0 if none has one.
    std::size_t paths() const { return d_paths; }

    //! What the library works out once for all the channels that follow this track.
    struct digest;
    const digest& digested() const { return *d_digest; }

private:
    columns d_table;
    std::size_t d_paths = 0;
    std::shared_ptr<const digest> d_digest;
};

//! Null stands for no track.
using track_ptr = std::shared_ptr<const track>;

} // namespace gr::alphamu
