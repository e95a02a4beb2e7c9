// SPDX-License-Identifier: GPL-3.0-or-later
#include "delay_line/history.h"

#include <algorithm>

namespace gr::alphamu::multipath {
namespace {

//! Room for the halfway filter, and for a kernel that starts a vector early.
constexpr std::size_t margin = 48;

std::size_t kept(std::size_t reach) { return (reach + margin + slack) / slack * slack; }

//! Twice what is kept, so that moving it to the front costs little for each sample.
std::size_t capacity(std::size_t reach)
{
    return 2 * kept(reach) + history::longest_push;
}

} // namespace

history::history(std::size_t depth)
    : d_ring_size(depth == 0 ? 0 : kept(depth)),
      d_ring(d_ring_size + 1),
      // The planes start at different places in a page, or they would evict each other.
      d_stride((capacity(depth) + 2 * slack) / 1024 * 1024 + 1024 + 17 * slack),
      d_planes(4 * d_stride)
{
    set_reach(0);
}

void history::set_reach(std::size_t reach)
{
    d_reach = reach;
    d_end = kept(reach);
    for (std::size_t left = std::min(kept(reach), d_ring_size); left != 0;) {
        const std::size_t from = (d_ring_end + d_ring_size - left) % d_ring_size;
        const std::size_t n = std::min({ left, d_ring_size - from, longest_push });
        extend_planes(&d_ring[from], n);
        left -= n;
    }
}

void history::push(const cfloat* in, std::size_t n)
{
    extend_planes(in, n);
    while (n != 0 && d_ring_size != 0) {
        const std::size_t count = std::min(n, d_ring_size - d_ring_end);
        std::copy_n(in, count, &d_ring[d_ring_end]);
        d_ring_end = (d_ring_end + count) % d_ring_size;
        in += count;
        n -= count;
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

void history::extend_planes(const cfloat* in, std::size_t n)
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
    const kernel_table& kernel = kernels();
    for (std::size_t done = 0; done < n; done += engine::batch) {
        const std::size_t size = std::min(engine::batch, n - done);
        const planes from = whole() + done;
        kernel.split(in + done, size, from);
        if (d_ring_size != 0) {
            kernel.halfway(from.real, size, half().real + done);
            kernel.halfway(from.imag, size, half().imag + done);
        }
    }
}

} // namespace gr::alphamu::multipath
