// SPDX-License-Identifier: GPL-3.0-or-later
#include "delay_line/moving_path.h"

#include <algorithm>
#include <cmath>

namespace gr::alphamu::multipath {
namespace {

//! How far, in samples, the delay may move during one run of taps. At the band's edge the
//! lines then miss by up to 2.3e-4 of the signal.
constexpr double longest_move = 0.013;

constexpr std::size_t tile_bits = 10;
static_assert(tile == 1U << tile_bits);

} // namespace

bool moving_path::drifts() const
{
    return std::abs(d_delay.slope) * block <= longest_move;
}

//! The samples around a push are computed too, where the line may have left the history.
double moving_path::held(double samples) const
{
    constexpr double shortest = fractional_delay::latency;
    return samples > shortest ? std::min(samples, d_longest) : shortest;
}

fractional_delay moving_path::still() const
{
    const double samples = held(d_delay.samples);
    if (is_whole(samples)) {
        return fractional_delay(samples);
    }
    const tap_table::entry cell = d_table.near(samples);
    return { cell.newest, cell.taps_at(samples) };
}

void moving_path::drift(const past_view& input,
                        std::size_t first,
                        std::size_t n,
                        drifting& out) const
{
    int bits = tile_bits;
    while (std::abs(d_delay.slope) * (1 << bits) > longest_move) {
        --bits;
    }
    out.run_bits = bits;
    out.slope = static_cast<float>(d_delay.slope);
    const auto into = static_cast<int>(first % tile);
    const double at_tile = at(static_cast<int>(first) - into);

    // A run's cell is found in fixed point, since this loop would be slow with doubles.
    constexpr double unit = 0x1p32;
    constexpr std::int64_t cell_size = (std::int64_t{ 1 } << 32) / tap_table::cells;
    const auto fixed = [](double samples) {
        return static_cast<std::int64_t>(samples * unit);
    };
    const std::int64_t start = fixed(at_tile);
    const std::int64_t half_run = fixed(d_delay.slope * (1 << (bits - 1)));
    const std::int64_t shortest = fixed(fractional_delay::latency);
    const std::int64_t longest = fixed(d_longest);
    const int last = (into + static_cast<int>(n) - 1) >> bits;
    std::size_t newest = 0;
    planes even{};
    planes odd{};
    for (int run = into >> bits; run <= last; ++run) {
        const std::int64_t middle =
            std::clamp(start + (2 * run + 1) * half_run, shortest, longest);
        const std::size_t cell = static_cast<std::size_t>(middle) / cell_size;
        if (tap_table::newest_of(cell) != newest) {
            newest = tap_table::newest_of(cell);
            even = input.aged(newest);
            odd = input.aged(newest + 1);
        }
        const std::int64_t excess = start - (middle | (cell_size - 1)) + cell_size / 2;
        out.runs[run] = { even,
                          odd,
                          &d_table.taps_of(cell),
                          static_cast<float>(excess) / static_cast<float>(unit) };
    }
}

void moving_path::read_each(const past_view& input,
                            std::size_t first,
                            std::size_t n,
                            planes out) const
{
    for (std::size_t k = 0; k < n; ++k) {
        const double samples = held(at(static_cast<int>(first + k)));
        const tap_table::entry cell = d_table.near(samples);
        const delayed x{ input.aged(cell.newest),
                         input.aged(cell.newest + 1),
                         cell.taps_at(samples) };
        const auto weighed = [&](const float* even, const float* odd) {
            return (x.taps[0] * even[0] + x.taps[1] * odd[0]) +
                   (x.taps[2] * even[-1] + x.taps[3] * odd[-1]) +
                   (x.taps[4] * even[-2] + x.taps[5] * odd[-2]);
        };
        out.real[k] = weighed(x.even.real + k, x.odd.real + k);
        out.imag[k] = weighed(x.even.imag + k, x.odd.imag + k);
    }
}

} // namespace gr::alphamu::multipath
