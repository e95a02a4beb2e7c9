// SPDX-License-Identifier: GPL-3.0-or-later
#include "delay_line/plane_buffer.h"

#include <algorithm>
#include <cstring>

namespace gr::alphamu::multipath {
namespace {

float* first_cache_line(float* memory)
{
    const std::size_t into = reinterpret_cast<std::uintptr_t>(memory) / sizeof(float);
    return memory + (slack - into % slack);
}

} // namespace

//! There is room for a kernel that starts a block early, and so for the halfway filter.
std::size_t plane_buffer::depth_for(std::size_t reach)
{
    return (reach + block + slack) / slack * slack;
}

plane_buffer::plane_buffer(std::size_t reach, std::size_t longest_push)
    : d_depth(depth_for(reach)),
      d_overlap(std::min(d_depth, depth_for(tile))),
      // Where the last lap is still read, it may have ended a push short, and this one
      // must stay a push behind the reading.
      d_capacity(d_depth + d_overlap + longest_push +
                 (d_depth > d_overlap ? longest_push + slack : 0)),
      // The planes start at different places in a page, or they would evict each other.
      d_stride(d_capacity / 1024 * 1024 + 1024 + 17 * slack),
      d_memory(4 * d_stride + slack),
      d_data(first_cache_line(&d_memory[0])),
      d_lap(d_capacity - d_overlap),
      d_first(d_overlap),
      d_end(d_overlap)
{
}

void plane_buffer::begin_push(std::size_t n)
{
    if (d_end + n > d_capacity) {
        d_lap = d_end - d_overlap;
        for (float* plane = d_data; plane != d_data + 4 * d_stride; plane += d_stride) {
            std::memmove(plane, plane + d_lap, d_overlap * sizeof(float));
        }
        d_end = d_overlap;
    }
    d_first = d_end;
    d_end += n;
}

void plane_buffer::write(const cfloat* in, std::size_t first, std::size_t n)
{
    kernels().split(in, n, pair(0) + first);
}

void plane_buffer::filter(std::size_t first, std::size_t n, const cfloat* upcoming)
{
    kernels().halfway(pair(0) + first, n, pair(1) + first, upcoming);
}

void plane_buffer::read(std::size_t age, std::size_t n, cfloat* out) const
{
    float* real = d_data + (age <= d_end ? d_end - age : d_end + d_lap - age);
    kernels().join({ real, real + d_stride }, n, out);
}

past_view plane_buffer::view() const
{
    return { d_data,
             static_cast<std::ptrdiff_t>(d_stride),
             static_cast<std::ptrdiff_t>(d_first),
             static_cast<std::ptrdiff_t>(d_lap) };
}

//! The samples of the last push (0), or the values between them (1).
planes plane_buffer::pair(std::size_t k) const
{
    float* real = d_data + 2 * k * d_stride + d_first;
    return { real, real + d_stride };
}

} // namespace gr::alphamu::multipath
