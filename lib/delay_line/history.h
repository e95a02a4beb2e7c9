// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "delay_line/kernels.h"
#include "support/archive.h"
#include "support/lazy_zeros.h"

namespace gr::alphamu::multipath {

/*!
 * \brief One input's recent past, at twice the sample rate.
 *
 * The planes hold only as much as the paths reach, so that they stay in the cache. A ring
 * keeps the input as far back as any delay may be, so that a new sample rate finds its
 * past there.
 */
class history
{
public:
    //! `depth` is the longest reach that will be asked for, or 0 for a line with no
    //! delays. `longest_push` is a multiple of `slack`.
    history(std::size_t depth, std::size_t longest_push);

    //! Makes the planes go back by `reach` samples from the first of each push.
    void set_reach(std::size_t reach);

    void push(const cfloat* in, std::size_t n);
    void push_silence(std::uint64_t n);

    //! The first sample of the last push.
    planes whole() { return planes{ plane(0), plane(1) } + d_first; }

    //! The values that lie 10.5 samples before those.
    planes half() { return planes{ plane(2), plane(3) } + d_first; }

    void keep(archive& state);

private:
    float* plane(std::size_t k) { return &d_planes[k * d_stride]; }
    std::size_t capacity(std::size_t reach) const;
    void begin_push(std::size_t n);
    void extend_planes(const cfloat* in,
                       std::size_t first,
                       std::size_t n,
                       const cfloat* in_ring);

    std::size_t d_longest_push;

    std::size_t d_ring_size;
    lazy_zeros<cfloat> d_ring;
    std::size_t d_ring_end = 0;

    std::size_t d_reach = 0;
    std::size_t d_stride;
    lazy_zeros<float> d_planes;
    std::size_t d_first = 0;
    std::size_t d_end = 0;
};

} // namespace gr::alphamu::multipath
