// SPDX-License-Identifier: GPL-3.0-or-later
#include "delay_line/history.h"

#include <algorithm>

namespace gr::alphamu::multipath {

history::history(std::size_t least_reach, std::size_t longest_push)
    : d_longest_push(longest_push),
      d_planes(0, longest_push),
      d_ring_size(least_reach == 0 ? 0 : plane_buffer::depth_for(least_reach)),
      d_ring(d_ring_size + slack)
{
}

std::size_t history::depth() const { return std::max(d_ring_size, d_planes.depth()); }

//! Calls take(samples, count) on the last n samples, in order and up to a tile at a time.
template <class Take>
void history::replay(std::size_t n, const Take& take) const
{
    std::array<cfloat, tile> piece;
    for (std::size_t age = n, count = 0; age != 0; age -= count) {
        if (age > d_ring_size) {
            count = std::min(age, tile);
            d_planes.read(age, count, piece.data());
            take(piece.data(), count);
        } else {
            const std::size_t from = (d_ring_end + d_ring_size - age) % d_ring_size;
            count = std::min({ age, tile, d_ring_size - from });
            take(&d_ring[from], count);
        }
    }
}

void history::set_reach(std::size_t reach)
{
    if (plane_buffer::depth_for(reach) != d_planes.depth()) {
        plane_buffer next(reach, d_longest_push);
        replay(std::min(d_known, next.depth()), [&](const cfloat* in, std::size_t n) {
            next.begin_push(n);
            next.write(in, 0, n);
            next.filter(0, n, in);
        });
        d_planes = std::move(next);
        d_known = std::min(d_known, depth());
    }
    d_reach = reach;
}

void history::push(const cfloat* in, std::size_t n)
{
    d_planes.begin_push(n);
    if (d_ring_size == 0) {
        d_planes.write(in, 0, n);
        return;
    }
    for (std::size_t done = 0; done < n;) {
        const std::size_t count = std::min({ n - done, tile, d_ring_size - d_ring_end });
        // Their place in the ring has left the cache since its last turn.
        d_planes.write(in + done, done, count);
        d_planes.filter(done, count, &d_ring[d_ring_end]);
        std::copy_n(in + done, count, &d_ring[d_ring_end]);
        d_ring_end = d_ring_end + count == d_ring_size ? 0 : d_ring_end + count;
        done += count;
    }
    d_known = std::min(d_known + n, depth());
}

void history::push_silence(std::uint64_t n)
{
    static constexpr std::array<cfloat, tile> zeros{};
    if (n >= depth()) {
        forget();
    }
    for (std::size_t left = d_known == 0 ? 0 : n; left != 0;) {
        const std::size_t count = std::min(left, zeros.size());
        push(zeros.data(), count);
        left -= count;
    }
}

//! New planes give a long delay's memory back, where filling them would take it all.
void history::forget()
{
    if (d_known != 0) {
        d_planes = plane_buffer(d_reach, d_longest_push);
        d_known = 0;
    }
}

void history::keep(archive& state)
{
    std::size_t known = d_known;
    state(known);
    if (!state.loading()) {
        replay(known, [&](const cfloat* samples, std::size_t n) {
            state.array(const_cast<cfloat*>(samples), n);
        });
        return;
    }
    archive::expect(known <= depth());
    forget();
    std::array<cfloat, tile> piece;
    for (std::size_t count = 0; known != 0; known -= count) {
        count = std::min(known, tile);
        state.array(piece.data(), count);
        push(piece.data(), count);
    }
}

} // namespace gr::alphamu::multipath
