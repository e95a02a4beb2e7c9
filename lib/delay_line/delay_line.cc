// SPDX-License-Identifier: GPL-3.0-or-later
#include "delay_line/delay_line.h"

#include "generated/parameter_table.h"

namespace gr::alphamu::multipath {

static_assert(delay_line::max_outputs == table::n_rx.high);
static_assert(history::longest_push == engine::frame::max_size);

delay_line::delay_line(std::size_t inputs, std::size_t outputs, bool flat)
    : d_flat(flat), d_outputs(outputs), d_paths{ fractional_delay(0) }
{
    for (std::size_t k = 0; k < inputs; ++k) {
        d_inputs.emplace_back(flat ? 0 : limits::max_delay_samples + latency() + 2);
    }
}

void delay_line::set_delays(const std::vector<double>& delays, double samp_rate)
{
    if (d_flat) {
        return;
    }
    d_paths.clear();
    std::size_t reach = 0;
    for (const double delay : delays) {
        reach =
            std::max(reach, d_paths.emplace_back(latency() + delay * samp_rate).reach());
    }
    for (history& input : d_inputs) {
        input.set_reach(reach);
    }
}

void delay_line::mix(const engine::frame* const* gains,
                     std::size_t offset,
                     std::size_t first,
                     std::size_t n,
                     cfloat* const* out)
{
    // Whole vectors of the frame are computed, and the ends are dropped.
    const std::size_t early = (offset + first) % slack;
    const std::size_t begin = offset + first - early;
    const std::size_t size = (early + n + slack - 1) / slack * slack;
    const auto start =
        static_cast<std::ptrdiff_t>(first) - static_cast<std::ptrdiff_t>(early);

    constexpr std::size_t stride = tile + slack;
    alignas(64) std::array<float, 2 * stride*(max_outputs + 1)> room;
    const auto buffer = [&](std::size_t k) {
        return planes{ &room[2 * k * stride], &room[(2 * k + 1) * stride] };
    };
    for (std::size_t k = 0; k < 2 * d_outputs; ++k) {
        std::fill_n(&room[k * stride], size, 0.F);
    }

    const kernel_table& kernel = kernels();
    for (const fractional_delay& path : d_paths) {
        for (history& input : d_inputs) {
            const planes x = path.read(
                input.whole() + start, input.half() + start, size, buffer(d_outputs));
            for (std::size_t output = 0; output < d_outputs; ++output) {
                const engine::frame& frame = **gains++;
                const planes sum = buffer(output);
                frame.for_runs(
                    begin,
                    size,
                    [&](std::size_t from, std::size_t count) {
                        kernel.add_smooth(frame.smooth(),
                                          from,
                                          count,
                                          x + (from - begin),
                                          sum + (from - begin));
                    },
                    [&](std::size_t from, std::size_t count) {
                        kernel.add_listed(&frame.samples[from],
                                          count,
                                          x + (from - begin),
                                          sum + (from - begin));
                    });
            }
        }
    }
    for (std::size_t output = 0; output < d_outputs; ++output) {
        kernel.join(buffer(output) + early, n, out[output] + first);
    }
}

} // namespace gr::alphamu::multipath
