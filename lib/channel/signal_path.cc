// SPDX-License-Identifier: GPL-3.0-or-later
#include "channel/signal_path.h"

namespace gr::alphamu {
namespace {

using multipath::delay_line;

//! Room for a tile of gains. An array of complex numbers would be filled with zeros
//! first.
struct alignas(64) gain_buffer {
    std::array<float, 2 * delay_line::tile> parts;

    cfloat* data() { return reinterpret_cast<cfloat*>(parts.data()); }
};

} // namespace

signal_path::signal_path(const mimo_parameters& values, std::uint32_t first_path)
    : d_inputs(values.n_tx),
      d_outputs(values.n_rx),
      d_frames(d_inputs * d_outputs * values.paths()),
      d_noise_key(engine::random_key(values.seed.value_or(0),
                                     first_path)[engine::purpose::noise]),
      // One thread keeps the delay line in its cache. Several need enough to share.
      d_longest_push(values.threads == 1 && d_frames.size() > 1
                         ? delay_line::tile
                         : engine::frame::max_size),
      d_team(values.threads)
{
    if (d_frames.size() > 1 || !values.profile.delays.empty()) {
        d_line.emplace(
            d_inputs, d_outputs, values.profile.delays.empty(), d_longest_push);
    }
}

void signal_path::set(const mimo_parameters& values)
{
    d_noise_rms =
        values.noise_db ? static_cast<float>(std::pow(10.0, *values.noise_db / 20)) : 0;
    if (d_line && values.samp_rate != d_samp_rate) {
        d_line->set_delays(values.profile.delays, values.samp_rate);
    }
    d_samp_rate = values.samp_rate;
}

void signal_path::pass(link_bank& links, const ports& arrays, std::size_t n)
{
    for (std::size_t done = 0; done < n;) {
        const engine::stream::place at = links.streams()[0].next_place();
        const std::size_t size = std::min(n - done, at.left);
        for (std::size_t part = 0; part < size;) {
            const std::size_t offset = at.offset + part;
            const std::size_t count =
                std::min(size - part, d_longest_push - (offset & (d_longest_push - 1)));
            take_in(links, part == 0, arrays, done + part, count);
            write_piece(arrays, done + part, links.position() + part, offset, count);
            part += count;
        }
        for (engine::stream& each : links.streams()) {
            each.advance(size);
        }
        done += size;
    }
}

//! Takes in the next n samples and, if asked, has each stream's frame made.
void signal_path::take_in(
    link_bank& links, bool render, const ports& arrays, std::size_t done, std::size_t n)
{
    const std::size_t pushes = d_line ? d_inputs : 0;
    const std::size_t jobs = pushes + (render ? d_frames.size() : 0);
    d_team.run(jobs, [&](std::size_t job) {
        // The inputs take longest, so they are at the two ends, where the threads begin.
        const std::size_t k = job + pushes / 2 - (job + pushes / 2 < jobs ? 0 : jobs);
        if (k >= pushes) {
            engine::frame& frame = links.streams()[k - pushes].render();
            if (d_line && frame.span < engine::slack) {
                frame.list_all();
            }
            d_frames[k - pushes] = &frame;
        } else if (arrays.in != nullptr) {
            d_line->inputs()[k].push(arrays.in[k] + done, n);
        } else {
            d_line->inputs()[k].push_silence(n);
        }
    });
}

void signal_path::write_piece(const ports& arrays,
                              std::size_t done,
                              std::uint64_t position,
                              std::size_t offset,
                              std::size_t n)
{
    // A gain that goes only to the caller need not stay in the cache.
    const std::size_t tile =
        d_line || arrays.out != nullptr ? delay_line::tile : engine::frame::max_size;
    const std::size_t early = offset & (tile - 1);
    d_team.run((early + n + tile - 1) / tile, [&](std::size_t k) {
        const std::size_t first = std::max(k * tile, early) - early;
        const std::size_t end = std::min((k + 1) * tile - early, n);
        write_tile(arrays, done, position, offset, first, end - first);
    });
}

//! Writes n samples from `first` on, of a piece that begins `done` into the arrays, at
//! `position` in the stream, and `offset` into the frames.
void signal_path::write_tile(const ports& arrays,
                             std::size_t done,
                             std::uint64_t position,
                             std::size_t offset,
                             std::size_t first,
                             std::size_t n)
{
    const engine::kernel_table& kernel = engine::kernels();
    if (arrays.out != nullptr) {
        std::array<cfloat*, delay_line::max_outputs> out{};
        for (std::size_t k = 0; k < d_outputs; ++k) {
            out[k] = arrays.out[k] + done;
        }
        if (d_line) {
            d_line->mix(d_frames.data(), offset, first, n, out.data());
        } else {
            gain_buffer gains;
            d_frames[0]->copy(offset + first, n, gains.data());
            kernel.multiply(arrays.in[0] + done + first, gains.data(), out[0] + first, n);
        }
        for (std::size_t k = 0; k < d_outputs && d_noise_rms != 0; ++k) {
            kernel.add_noise(
                d_noise_key[k].bits(), position + first, d_noise_rms, out[k] + first, n);
        }
    }
    const std::size_t links = d_inputs * d_outputs;
    for (std::size_t k = 0; k < arrays.n_gains; ++k) {
        const std::size_t paths = d_frames.size() / links;
        const std::size_t input = k / paths % d_inputs;
        const std::size_t output = k / paths / d_inputs;
        d_frames[k % paths * links + input * d_outputs + output]->copy(
            offset + first, n, arrays.gains[k] + done + first);
    }
}

void signal_path::envelope(link_bank& links, float* out, std::size_t n)
{
    engine::stream& stream = links.streams()[0];
    for (std::size_t done = 0; done < n;) {
        const engine::stream::place at = stream.next_place();
        const std::size_t size = std::min(
            { n - done, at.left, delay_line::tile - at.offset % delay_line::tile });
        gain_buffer gains;
        stream.render().copy(at.offset, size, gains.data());
        engine::kernels().magnitudes(gains.data(), out + done, size);
        stream.advance(size);
        done += size;
    }
}

void signal_path::push_silence(std::uint64_t n)
{
    for (std::size_t k = 0; d_line && k < d_inputs; ++k) {
        d_line->inputs()[k].push_silence(n);
    }
}

void signal_path::keep(archive& state)
{
    for (std::size_t k = 0; d_line && k < d_inputs; ++k) {
        d_line->inputs()[k].keep(state);
    }
}

} // namespace gr::alphamu
