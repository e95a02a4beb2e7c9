// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "delay_line/kernels.h"
#include "support/lazy_zeros.h"

namespace gr::alphamu::multipath {

//! An input's past at twice the sample rate, as seen from one of its samples.
class past_view
{
public:
    past_view(float* data, std::ptrdiff_t stride, std::ptrdiff_t now, std::ptrdiff_t lap)
        : d_data(data), d_stride(stride), d_now(now), d_lap(lap)
    {
    }

    //! The input delayed by `age` half samples. It can be read from index -2 up to a
    //! tile. An odd age is at least the halfway filter's own delay.
    planes aged(std::size_t age) const
    {
        const auto odd = static_cast<std::ptrdiff_t>(age % 2);
        const std::ptrdiff_t index =
            d_now - static_cast<std::ptrdiff_t>(age / 2) + odd * filter_delay;
        float* real = d_data + 2 * odd * d_stride + (index < 2 ? index + d_lap : index);
        return { real, real + d_stride };
    }

    past_view operator+(std::ptrdiff_t n) const
    {
        return { d_data, d_stride, d_now + n, d_lap };
    }

private:
    //! The halfway filter delays by this and half a sample.
    static constexpr std::ptrdiff_t filter_delay = halfway_taps.size() - 1;

    float* d_data;
    std::ptrdiff_t d_stride;
    std::ptrdiff_t d_now;
    std::ptrdiff_t d_lap;
};

/*!
 * \brief An input's samples, and the values halfway between them, as far back as the
 * paths reach.
 *
 * The planes are written in laps. Each lap begins with a copy of the last one's end, so
 * that no read of a tile has to wrap around. Whatever is older than that copy is read
 * where the last lap left it, so a sample costs the same at any delay.
 */
class plane_buffer
{
public:
    //! The paths go back by `reach` samples from the first of each push.
    plane_buffer(std::size_t reach, std::size_t longest_push);

    //! The samples that a buffer of that reach keeps.
    static std::size_t depth_for(std::size_t reach);
    std::size_t depth() const { return d_depth; }

    //! Makes room for n samples, which `write` and `filter` then fill in.
    void begin_push(std::size_t n);

    //! Takes in n samples, from the push's sample `first` on.
    void write(const cfloat* in, std::size_t first, std::size_t n);

    //! Finds the values between those. Meanwhile it fetches `upcoming` into the cache.
    void filter(std::size_t first, std::size_t n, const cfloat* upcoming);

    //! Copies n samples, at most a tile, from the one that came `age` samples ago on.
    void read(std::size_t age, std::size_t n, cfloat* out) const;

    //! The past as seen from the first sample of the last push.
    past_view view() const;

private:
    planes pair(std::size_t k) const;

    std::size_t d_depth;
    std::size_t d_overlap; //!< the samples that two laps share
    std::size_t d_capacity;
    std::size_t d_stride;
    lazy_zeros<float> d_memory;
    float* d_data; //!< the first whole cache line of that memory
    std::size_t d_lap;
    std::size_t d_first;
    std::size_t d_end;
};

} // namespace gr::alphamu::multipath
