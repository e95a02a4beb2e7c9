// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "delay_line/kernels.h"

#include <algorithm>
#include <cstddef>
#include <vector>

namespace gr::alphamu::multipath {

/*!
 * \brief The recent input, as a ring in which any short run can be read in one piece.
 *
 * A copy of the ring's first `run` samples follows its end.
 */
class history
{
public:
    //! Keeps `depth` samples, all zero at first, to be read `run` or fewer at a time.
    history(std::size_t depth, std::size_t run)
        : d_depth(depth), d_run(run), d_ring(depth + run)
    {
    }

    void clear() { std::fill(d_ring.begin(), d_ring.end(), sample{}); }

    void push(const sample* in, std::size_t n)
    {
        while (n > 0) {
            const std::size_t count = std::min(n, d_depth - d_end);
            std::copy_n(in, count, &d_ring[d_end]);
            if (d_end < d_run) {
                std::copy_n(in, std::min(count, d_run - d_end), &d_ring[d_depth + d_end]);
            }
            d_end = (d_end + count) % d_depth;
            in += count;
            n -= count;
        }
    }

    //! The run that starts `age` samples back. The newest sample has age 1.
    const sample* from(std::size_t age) const
    {
        return &d_ring[(d_end + d_depth - age) % d_depth];
    }

private:
    std::size_t d_depth;
    std::size_t d_run;
    std::vector<sample> d_ring;
    std::size_t d_end = 0;
};

} // namespace gr::alphamu::multipath
