// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "engine/instant.h"
#include "engine/kernels/kernels.h"

#include <algorithm>
#include <array>

namespace gr::alphamu::engine {

/*!
 * Up to `batch` times, given as ascending, non-negative offsets from one instant.
 *
 * The offsets span a batch of knots at most, so a float places each within 5e-4 of a
 * sample. They are followed by `slack` finite values.
 */
struct times {
    instant start;
    const float* offsets;
    std::size_t size;

    static times only(instant t)
    {
        static constexpr std::array<float, 1 + slack> zero{};
        return { t, zero.data(), 1 };
    }

    instant front() const { return start + instant::from(offsets[0]); }
    instant back() const { return start + instant::from(offsets[size - 1]); }

    std::size_t count_before(instant end) const
    {
        const double limit = end.since(start);
        return offsets[size - 1] < limit
                   ? size
                   : std::lower_bound(offsets, offsets + size, limit) - offsets;
    }

    //! Removes and returns the times before `end`, and at least one.
    times take_before(instant end)
    {
        const times head{ start, offsets, std::max<std::size_t>(count_before(end), 1) };
        offsets += head.size;
        size -= head.size;
        return head;
    }
};

using offset_buffer = std::array<float, batch + slack>;

} // namespace gr::alphamu::engine
