// SPDX-License-Identifier: GPL-3.0-or-later
#include "delay_line/history.h"

#include <algorithm>

namespace gr::alphamu::multipath {
namespace {

//! Room for the halfway filter, and for a kernel that starts a vector early.
constexpr std::size_t margin = 48;

std::size_t kept(std::size_t reach) { return (reach + margin + slack) / slack * slack; }

} // namespace

history::history(std::size_t depth, std::size_t longest_push)
    : d_longest_push(longest_push),
      d_ring_size(depth == 0 ? 0 : kept(depth)),
      d_ring(d_ring_size + slack),
      // The planes start at different places in a page, or they would evict each other.
      d_stride((capacity(depth) + 2 * slack) / 1024 * 1024 + 1024 + 17 * slack),
      d_planes(4 * d_stride)
{
    set_reach(0);
}

//! Twice what is kept, so that moving it to the front costs little for each sample.
std::size_t history::capacity(std::size_t reach) const
{
    return 2 * kept(reach) + d_longest_push;
}

void history::set_reach(std::size_t reach)
{
    d_reach = reach;
    d_end = kept(reach);
    for (std::size_t left = std::min(kept(reach), d_ring_size); left != 0;) {
        const std::size_t from = (d_ring_end + d_ring_size - left) % d_ring_size;
        const std::size_t n = std::min({ left, d_ring_size - from, d_longest_push });
        begin_push(n);
        extend_planes(&d_ring[from], 0, n, &d_ring[from]);
        left -= n;
    }
}

void history::push(const cfloat* in, std::size_t n)
{
    begin_push(n);
    if (d_ring_size == 0) {
        kernels().split(in, n, whole());
        return;
    }
    for (std::size_t done = 0; done < n;) {
        const std::size_t count =
            std::min({ n - done, engine::batch, d_ring_size - d_ring_end });
        extend_planes(in + done, done, count, &d_ring[d_ring_end]);
        std::copy_n(in + done, count, &d_ring[d_ring_end]);
        d_ring_end = d_ring_end + count == d_ring_size ? 0 : d_ring_end + count;
        done += count;
    }
}

void history::push_silence(std::uint64_t n)
{
    static constexpr std::array<cfloat, 512> zeros{};
    for (std::size_t left = std::min<std::uint64_t>(n, d_ring_size); left != 0;) {
        const std::size_t count = std::min(left, zeros.size());
        push(zeros.data(), count);
        left -= count;
    }
}

void history::keep(archive& state)
{
    state(d_ring_end);
    archive::expect(d_ring_end == 0 || d_ring_end < d_ring_size);
    state.array(&d_ring[0], d_ring_size);
    set_reach(d_reach);
}

void history::begin_push(std::size_t n)
{
    if (d_end + n > capacity(d_reach)) {
        const std::size_t size = kept(d_reach);
        for (std::size_t k = 0; k < 4; ++k) {
            std::memmove(plane(k), plane(k) + d_end - size, size * sizeof(float));
        }
        d_end = size;
    }
    d_first = d_end;
    d_end += n;
}

//! Takes in n samples, from the push's sample `first` on. Their place in the ring has
//! left the cache since its last turn, and is fetched while the filter works.
void history::extend_planes(const cfloat* in,
                            std::size_t first,
                            std::size_t n,
                            const cfloat* in_ring)
{
    const kernel_table& kernel = kernels();
    kernel.split(in, n, whole() + first);
    kernel.halfway(whole() + first, n, half() + first, in_ring);
}

} // namespace gr::alphamu::multipath
