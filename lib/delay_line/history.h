// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "delay_line/plane_buffer.h"
#include "support/archive.h"

namespace gr::alphamu::multipath {

/*!
 * \brief One input's past.
 *
 * The planes hold only as much as the paths reach, so that they stay in the cache. A ring
 * keeps the input as far back as a path's own delay may be, so that a new sample rate
 * finds its past there. Whatever is older than both is silence.
 */
class history
{
public:
    //! `least_reach` is what the ring serves, or 0 for a line with no delays.
    //! `longest_push` is at least a tile.
    history(std::size_t least_reach, std::size_t longest_push);

    //! Makes the planes go back by `reach` samples from the first of each push.
    void set_reach(std::size_t reach);

    void push(const cfloat* in, std::size_t n);
    void push_silence(std::uint64_t n);

    //! The past as seen from the first sample of the last push.
    past_view view() const { return d_planes.view(); }

    //! A state is loaded after the reach is set.
    void keep(archive& state);

private:
    std::size_t depth() const;
    void forget();

    template <class Take>
    void replay(std::size_t n, const Take& take) const;

    std::size_t d_longest_push;
    std::size_t d_reach = 0;
    plane_buffer d_planes;

    std::size_t d_ring_size;
    lazy_zeros<cfloat> d_ring;
    std::size_t d_ring_end = 0;

    std::size_t d_known = 0; //!< the samples before these count as silence
};

} // namespace gr::alphamu::multipath
