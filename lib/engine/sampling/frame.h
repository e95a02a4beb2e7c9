// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "engine/kernels/kernels.h"
#include "support/lazy_zeros.h"

#include <algorithm>
#include <array>

namespace gr::alphamu::engine {

//! A run of gains. Slow ones are kept as a parabola for each span, so that the delay line
//! can evaluate them where it needs them. Fast ones, and rough spans, are kept sample by
//! sample.
struct frame {
    static constexpr std::size_t max_size = 8192;
    static constexpr std::size_t max_spans = most_spans;
    //! Where the first parabola lies in `curves`. The knots before it come earlier.
    static constexpr std::size_t first_curve = 8;

    std::size_t size = 0;
    std::size_t span = 1;   //!< samples in a span, or 1 if all are in `samples`
    std::size_t stride = 0; //!< from one power's coefficients to the next's
    std::size_t rough_count = 0;
    lazy_zeros<cfloat> samples{ max_size + slack };
    std::array<std::uint16_t, max_spans> rough; //!< the rough spans, in order
    alignas(64) std::array<cfloat, first_curve + 3 * (max_spans + slack)> curves;

    parabolas smooth() const { return { &curves[first_curve], stride, span }; }

    //! The first rough span that ends after that sample.
    const std::uint16_t* rough_from(std::size_t first) const
    {
        return std::partition_point(
            rough.data(), rough.data() + rough_count, [&](std::size_t k) {
                return (k + 1) * span <= first;
            });
    }

    //! Whether the parabolas hold all of a range.
    bool is_smooth(std::size_t first, std::size_t n) const
    {
        const std::uint16_t* next = rough_from(first);
        return span != 1 &&
               (next == rough.data() + rough_count || *next * span >= first + n);
    }

    //! Calls parabola(first, n) and listed(first, n) for the two kinds of run in a range.
    template <class Parabola, class Listed>
    void for_runs(std::size_t first,
                  std::size_t n,
                  const Parabola& parabola,
                  const Listed& listed) const
    {
        if (span == 1) {
            listed(first, n);
            return;
        }
        const std::size_t end = first + n;
        const std::uint16_t* last = rough.data() + rough_count;
        for (const auto* j = rough_from(first); j != last && *j * span < end; ++j) {
            const std::size_t from = std::max(first, *j * span);
            if (from != first) {
                parabola(first, from - first);
            }
            while (j + 1 != last && j[1] == *j + 1 && j[1] * span < end) {
                ++j;
            }
            first = std::min(end, (*j + 1) * span);
            listed(from, first - from);
        }
        if (first != end) {
            parabola(first, end - first);
        }
    }

    //! Writes exactly n gains, from the one numbered `first` on.
    void copy(std::size_t first, std::size_t n, cfloat* out) const
    {
        for_runs(
            first,
            n,
            [&](std::size_t from, std::size_t count) {
                kernels().fill_spans(smooth(), from, count, out + (from - first));
            },
            [&](std::size_t from, std::size_t count) {
                std::copy_n(&samples[from], count, out + (from - first));
            });
    }

    //! Puts every gain into `samples`.
    void list_all()
    {
        for_runs(
            0,
            size,
            [&](std::size_t from, std::size_t count) {
                kernels().fill_spans(smooth(), from, count, &samples[from]);
            },
            [](std::size_t, std::size_t) {});
        span = 1;
    }
};

} // namespace gr::alphamu::engine
