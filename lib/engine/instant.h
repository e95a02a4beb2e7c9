// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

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

    //! For points from 0 to 2^63.
    static instant from(double points)
    {
        const auto whole = static_cast<std::int64_t>(points);
        const auto part =
            static_cast<std::int64_t>((points - static_cast<double>(whole)) * 0x1p63);
        return { static_cast<std::uint64_t>(whole),
                 static_cast<std::uint64_t>(part) << 1 };
    }

    double fraction() const
    {
        return static_cast<double>(static_cast<std::int64_t>(part >> 1)) * 0x1p-63;
    }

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
        const instant gap = *this - other;
        return static_cast<double>(static_cast<std::int64_t>(gap.whole)) + gap.fraction();
    }
};

//! Where every stream starts: far enough from zero to look back by the longest block.
constexpr instant origin{ std::uint64_t{ 1 } << 22, 0 };

} // namespace gr::alphamu::engine
