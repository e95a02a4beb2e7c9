// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>

namespace gr::alphamu::engine {

//! Everything slow lives on a grid with this many points per Doppler period.
constexpr std::uint64_t grid_per_period = 8;

/*!
 * A time on the channel's clock, in grid points, as 64.64 fixed point.
 *
 * Sums and products are exact, so sample n falls at the same time however it is reached,
 * and the smallest step still moves the clock late in a run.
 */
struct instant {
    std::uint64_t whole = 0;
    std::uint64_t part = 0;

    static instant from(double points)
    {
        const double floor = std::floor(points);
        return { static_cast<std::uint64_t>(floor),
                 static_cast<std::uint64_t>((points - floor) * 0x1p64) };
    }

    double fraction() const { return static_cast<double>(part >> 11) * 0x1p-53; }

    friend instant operator+(instant a, instant b)
    {
        const std::uint64_t part = a.part + b.part;
        return { a.whole + b.whole + (part < a.part ? 1 : 0), part };
    }

    friend instant operator-(instant a, instant b)
    {
        return { a.whole - b.whole - (a.part < b.part ? 1 : 0), a.part - b.part };
    }

    friend instant operator*(instant a, std::uint64_t n)
    {
        constexpr std::uint64_t low = 0xffffffff;
        const std::uint64_t first =
            (a.part >> 32) * (n & low) + (((a.part & low) * (n & low)) >> 32);
        const std::uint64_t second = (a.part & low) * (n >> 32) + (first & low);
        const std::uint64_t carry =
            (a.part >> 32) * (n >> 32) + (first >> 32) + (second >> 32);
        return { a.whole * n + carry, a.part * n };
    }

    friend bool operator<(instant a, instant b)
    {
        return a.whole != b.whole ? a.whole < b.whole : a.part < b.part;
    }

    //! Signed distance from an earlier or later time, in grid points.
    double since(instant other) const
    {
        const bool before = *this < other;
        const instant gap = before ? other - *this : *this - other;
        const double size =
            static_cast<double>(gap.whole) + static_cast<double>(gap.part) * 0x1p-64;
        return before ? -size : size;
    }
};

//! Where every stream starts: far enough from zero to look back by the longest block.
constexpr instant origin{ std::uint64_t{ 1 } << 22, 0 };

//! A list of times, given as ascending, non-negative offsets from one instant.
struct times {
    instant start;
    const double* offsets;
    std::size_t size;

    instant front() const { return start + instant::from(offsets[0]); }
    instant back() const { return start + instant::from(offsets[size - 1]); }

    //! Removes and returns the times before `end`, and at least one.
    times take_before(instant end)
    {
        const double limit = end.since(start);
        const double* stop = offsets[size - 1] < limit
                                 ? offsets + size
                                 : std::lower_bound(offsets + 1, offsets + size, limit);
        const times head{ start, offsets, static_cast<std::size_t>(stop - offsets) };
        offsets = stop;
        size -= head.size;
        return head;
    }
};

} // namespace gr::alphamu::engine
