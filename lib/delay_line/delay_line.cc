// SPDX-License-Identifier: GPL-3.0-or-later
#include "delay_line/delay_line.h"

#include "generated/parameter_table.h"

namespace gr::alphamu::multipath {
namespace {

static_assert(delay_line::max_outputs == table::n_rx.high);

//! How far before an output the oldest value lies that a delay of `samples` weighs.
std::size_t reach_of(double samples) { return static_cast<std::size_t>(samples) + 3; }

} // namespace

delay_line::delay_line(std::size_t inputs,
                       std::size_t outputs,
                       bool flat,
                       std::size_t longest_push)
    : d_flat(flat),
      d_outputs(outputs),
      d_delays{ 0 },
      d_paths{ fractional_delay(0) },
      d_groups(cheapest_groups(d_paths, outputs))
{
    for (std::size_t k = 0; k < inputs; ++k) {
        d_inputs.emplace_back(flat ? 0 : reach_of(limits::max_delay_samples + latency()),
                              longest_push);
    }
}

void delay_line::set_delays(const std::vector<double>& delays, double samp_rate)
{
    if (d_flat) {
        return;
    }
    d_delays.clear();
    d_paths.clear();
    for (const double delay : delays) {
        d_paths.emplace_back(d_delays.emplace_back(latency() + delay * samp_rate));
    }
    d_groups = cheapest_groups(d_paths, d_outputs);
    d_moving.clear();
    d_moving.reserve(delays.size());
    set_reach();
}

void delay_line::reserve(double longest)
{
    if (d_flat) {
        return;
    }
    if (longest > 0) {
        tap_table::shared(); // made now, so that the stream need not wait for it
    }
    d_reserved = longest;
    d_moving.clear();
    set_reach();
}

void delay_line::set_reach()
{
    const double longest = *std::max_element(d_delays.begin(), d_delays.end());
    for (history& input : d_inputs) {
        input.set_reach(reach_of(longest + d_reserved));
    }
}

void delay_line::follow(const moving_delay* each_path,
                        std::size_t /*offset*/,
                        std::size_t /*n*/)
{
    d_moving.clear();
    for (std::size_t k = 0; each_path != nullptr && !d_flat && k < d_delays.size(); ++k) {
        d_moving.emplace_back(
            moving_delay{ d_delays[k] + each_path[k].samples, each_path[k].slope },
            d_delays[k] + d_reserved);
    }
}

void delay_line::mix(const engine::frame* const* gains,
                     std::size_t offset,
                     std::size_t first,
                     std::size_t n,
                     cfloat* const* out,
                     const cfloat* factors) const
{
    // Whole blocks of the frame are computed, and the ends are dropped.
    const std::size_t early = (offset + first) % block;
    tile_mixer mixer(
        d_outputs, offset + first - early, (early + n + block - 1) / block * block);
    const auto start =
        static_cast<std::ptrdiff_t>(first) - static_cast<std::ptrdiff_t>(early);
    const std::size_t links = d_inputs.size() * d_outputs;
    for (std::size_t input = 0; input < d_inputs.size(); ++input) {
        const past_view past = d_inputs[input].view() + start;
        const tile_mixer::links from_input = gains + input * d_outputs;
        if (d_moving.empty()) {
            for (const path_group& group : d_groups) {
                mixer.add(group, d_paths, past, from_input, links);
            }
        }
        for (std::size_t path = 0; path < d_moving.size(); ++path) {
            mixer.add(d_moving[path], past, from_input + path * links);
        }
    }
    const planes* sums = mixer.finish();
    for (std::size_t output = 0; output < d_outputs; ++output) {
        const planes sum = sums[output] + early;
        if (factors == nullptr) {
            kernels().join(sum, n, out[output] + first);
        } else {
            kernels().join_scaled(sum, factors + offset + first, n, out[output] + first);
        }
    }
}

} // namespace gr::alphamu::multipath
