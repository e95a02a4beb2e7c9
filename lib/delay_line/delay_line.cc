// SPDX-License-Identifier: GPL-3.0-or-later
#include "delay_line/delay_line.h"

#include "generated/parameter_table.h"

namespace gr::alphamu::multipath {

static_assert(delay_line::max_outputs == table::n_rx.high);


namespace {

//! A tile for each output's sum, and one for a delayed input.
class workspace
{
public:
    planes operator[](std::size_t k)
    {
        return { &d_floats[2 * k * stride], &d_floats[(2 * k + 1) * stride] };
    }

private:
    static constexpr std::size_t stride = delay_line::tile + slack;

    alignas(64) std::array<float, 2 * stride*(delay_line::max_outputs + 1)> d_floats;
};

//! Adds n samples of x to each output's sum, times its frame's gains from `first` on.
void add_path(const kernel_table& kernel,
              delayed x,
              const engine::frame* const* gains,
              std::size_t outputs,
              std::size_t first,
              std::size_t n,
              workspace& room)
{

    std::array<smooth_link, delay_line::max_outputs> smooth;
    std::size_t n_smooth = 0;
    std::array<std::size_t, delay_line::max_outputs> rough;
    std::size_t n_rough = 0;
    for (std::size_t output = 0; output < outputs; ++output) {
        if (gains[output]->is_smooth(first, n)) {
            smooth[n_smooth++] = { gains[output]->smooth(), room[output] };
        } else {
            rough[n_rough++] = output;
        }
    }
    if (x.filtered() && (n_smooth > 2 || n_rough != 0)) { // it is read more than once
        kernel.interpolate(x, n, room[outputs]);
        x = { room[outputs] };
    }
    kernel.add_smooth(x, smooth.data(), n_smooth, first, n);

    for (std::size_t k = 0; k < n_rough; ++k) {
        const engine::frame& frame = *gains[rough[k]];
        const planes sum = room[rough[k]];
        frame.for_runs(
            first,
            n,
            [&](std::size_t from, std::size_t count) {
                const smooth_link link{ frame.smooth(), sum + (from - first) };
                kernel.add_smooth({ x.whole + (from - first) }, &link, 1, from, count);
            },
            [&](std::size_t from, std::size_t count) {
                kernel.add_listed(&frame.samples[from],
                                  count,
                                  x.whole + (from - first),
                                  sum + (from - first));
            });
    }
}

} // namespace

delay_line::delay_line(std::size_t inputs,
                       std::size_t outputs,
                       bool flat,
                       std::size_t longest_push)
    : d_flat(flat), d_outputs(outputs), d_paths{ fractional_delay(0) }
{
    for (std::size_t k = 0; k < inputs; ++k) {
        d_inputs.emplace_back(flat ? 0 : limits::max_delay_samples + latency() + 2,
                              longest_push);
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

    const kernel_table& kernel = kernels();
    workspace room;
    for (std::size_t output = 0; output < d_outputs; ++output) {
        std::fill_n(room[output].real, size, 0.F);
        std::fill_n(room[output].imag, size, 0.F);
    }
    for (std::size_t input = 0; input < d_inputs.size(); ++input) {
        history& past = d_inputs[input];
        for (std::size_t path = 0; path < d_paths.size(); ++path) {
            add_path(kernel,
                     d_paths[path].of(past.whole() + start, past.half() + start),
                     gains + (path * d_inputs.size() + input) * d_outputs,
                     d_outputs,
                     begin,
                     size,
                     room);
        }
    }
    for (std::size_t output = 0; output < d_outputs; ++output) {
        kernel.join(room[output] + early, n, out[output] + first);
    }
}

} // namespace gr::alphamu::multipath
