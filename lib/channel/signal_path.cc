// SPDX-License-Identifier: GPL-3.0-or-later
#include "channel/signal_path.h"

namespace gr::alphamu {
namespace {

using multipath::delay_line;

// The noise key's first branches are the outputs'. These two lie beyond them.
constexpr std::uint64_t shadowing_branch = delay_line::max_outputs;
constexpr std::uint64_t way_back_branch = delay_line::max_outputs + 1;

//! Room for a tile of gains. An array of complex numbers would be filled with zeros
//! first.
struct alignas(64) gain_buffer {
    std::array<float, 2 * delay_line::tile> parts;

    cfloat* data() { return reinterpret_cast<cfloat*>(parts.data()); }
};

} // namespace

signal_path::signal_path(const mimo_parameters& values,
                         std::uint32_t first_path,
                         bool reciprocal)
    : d_reciprocal(reciprocal),
      d_n_tx(values.n_tx),
      d_n_rx(values.n_rx),
      d_inputs(reciprocal ? d_n_rx : d_n_tx),
      d_outputs(reciprocal ? d_n_tx : d_n_rx),
      d_frames(d_inputs * d_outputs * values.paths()),
      d_noise_key(engine::random_key(values.seed.value_or(0),
                                     first_path)[engine::purpose::noise]),
      // One thread keeps the delay line in its cache. Several need enough to share.
      d_longest_push(values.threads == 1 && d_frames.size() > 1
                         ? delay_line::tile
                         : engine::frame::max_size),
      d_course(values, d_noise_key[shadowing_branch]),
      d_added_seconds(values.paths()),
      d_added_delays(values.paths()),
      d_team(values.threads)
{
    if (reciprocal) {
        d_noise_key = d_noise_key[way_back_branch];
    }
    if (d_frames.size() > 1 || !values.profile.delays.empty()) {
        d_line.emplace(
            d_inputs, d_outputs, values.profile.delays.empty(), d_longest_push);
    }
}

std::size_t signal_path::stream_of(std::size_t gain) const
{
    const std::size_t paths = d_frames.size() / (d_n_tx * d_n_rx);
    const std::size_t link = gain / paths;
    return (gain % paths * d_n_tx + link % d_n_tx) * d_n_rx + link / d_n_tx;
}

std::size_t signal_path::frame_of(std::size_t stream) const
{
    if (!d_reciprocal) {
        return stream;
    }
    const std::size_t link = stream % (d_n_tx * d_n_rx);
    return stream - link + link % d_n_rx * d_n_tx + link / d_n_rx;
}

void signal_path::set(const mimo_parameters& values,
                      std::uint64_t position,
                      bool new_track)
{
    d_noise_rms =
        values.noise_db ? static_cast<float>(std::pow(10.0, *values.noise_db / 20)) : 0;
    d_course.set(values, position, new_track);
    d_scaled_frames.resize(d_course.scales_each() ? d_frames.size() : 0);
    d_frame_end = 0;
    if (d_line && values.samp_rate != d_samp_rate) {
        d_line->set_delays(values.profile.delays, values.samp_rate);
    }
    if (d_line && (values.samp_rate != d_samp_rate || new_track)) {
        const double longest = values.track ? values.track->digested().longest_delay : 0;
        d_line->reserve(longest * values.samp_rate);
    }
    d_samp_rate = values.samp_rate;
}

void signal_path::pass(link_bank& links, const ports& arrays, std::size_t n)
{
    for (std::size_t done = 0; done < n;) {
        const engine::stream::place at = links.streams()[0].next_place();
        const std::size_t size = std::min(n - done, at.left);
        bool render = begin_frame(links.position(), at);
        links.catch_up(d_team);
        for (std::size_t part = 0; part < size;) {
            const std::size_t offset = at.offset + part;
            const std::size_t room = d_longest_push - (offset & (d_longest_push - 1));
            piece next{
                links.position() + part, offset, done + part, std::min(size - part, room)
            };
            follow_delays(next);
            take_in(links, std::exchange(render, false), arrays, next);
            write_piece(arrays, next);
            part += next.size;
        }
        for (engine::stream& each : links.streams()) {
            each.advance(size);
        }
        done += size;
    }
}

//! Returns whether the sample at that position lies in a frame that is yet to be made.
bool signal_path::begin_frame(std::uint64_t position, engine::stream::place at)
{
    if (position < d_frame_end) {
        return false;
    }
    d_frame_begin = position - at.offset;
    d_frame_end = position + at.left;
    d_course_begin = d_delays_end = std::max(d_frame_begin, d_course.since());
    d_scaled = d_course.scales_all(d_course_begin);
    if (d_scaled) {
        d_course.shared_factors(d_course_begin,
                                d_frame_end - d_course_begin,
                                &d_factors[d_course_begin - d_frame_begin]);
    }
    return true;
}

//! Tells the delay line how the delays move, and ends the piece at the track's next row.
void signal_path::follow_delays(piece& next)
{
    if (!d_course.moves_delays()) {
        if (d_line) {
            d_line->follow(nullptr, next.offset, next.size);
        }
        return;
    }
    while (d_delays_end <= next.position) {
        const auto offset = static_cast<double>(d_delays_end - d_frame_begin);
        d_delays_end += d_course.delays(d_delays_end, d_added_seconds.data());
        for (std::size_t path = 0; path < d_added_delays.size(); ++path) {
            const auto [seconds, slope] = d_added_seconds[path];
            d_added_delays[path] = { (seconds - slope * offset) * d_samp_rate,
                                     slope * d_samp_rate };
        }
    }
    next.size = std::min<std::uint64_t>(next.size, d_delays_end - next.position);
    d_line->follow(d_added_delays.data(), next.offset, next.size);
}

//! Takes in a piece's samples and, if asked, has each stream's frame made.
void signal_path::take_in(link_bank& links,
                          bool render,
                          const ports& arrays,
                          const piece& next)
{
    const std::size_t pushes = d_line ? d_inputs : 0;
    const std::size_t jobs = pushes + (render ? d_frames.size() : 0);
    d_team.run(jobs, [&](std::size_t job) {
        // The inputs take longest, so they are at the two ends, where the threads begin.
        const std::size_t k = job + pushes / 2 - (job + pushes / 2 < jobs ? 0 : jobs);
        if (k >= pushes) {
            render_frame(links, k - pushes);
        } else if (arrays.in != nullptr) {
            d_line->inputs()[k].push(arrays.in[k] + next.done, next.size);
        } else {
            d_line->inputs()[k].push_silence(next.size);
        }
    });
}

void signal_path::render_frame(link_bank& links, std::size_t stream)
{
    const engine::frame& frame = links.streams()[stream].render();
    if (d_scaled_frames.empty()) {
        d_frames[frame_of(stream)] = &frame;
        return;
    }
    engine::frame& scaled = d_scaled_frames[stream];
    scaled.size = frame.size;
    const std::size_t begin = d_course_begin - d_frame_begin;
    const std::size_t end = d_frame_end - d_frame_begin;
    d_course.own_factors(stream, d_course_begin, end - begin, &scaled.samples[begin]);
    for (std::size_t first = begin; first < end; first += delay_line::tile) {
        const std::size_t n = std::min(delay_line::tile, end - first);
        gain_buffer gains;
        frame.copy(first, n, gains.data());
        cfloat* factors = &scaled.samples[first];
        engine::kernels().multiply(factors, gains.data(), factors, n);
    }
    d_frames[frame_of(stream)] = &scaled;
}

void signal_path::write_piece(const ports& arrays, const piece& next)
{
    // A gain that goes only to the caller need not stay in the cache.
    const std::size_t tile =
        d_line || arrays.out != nullptr ? delay_line::tile : engine::frame::max_size;
    const std::size_t early = next.offset & (tile - 1);
    d_team.run((early + next.size + tile - 1) / tile, [&](std::size_t k) {
        const std::size_t first = std::max(k * tile, early) - early;
        const std::size_t end = std::min((k + 1) * tile - early, next.size);
        write_tile(arrays, next, first, end - first);
    });
}

//! Writes n samples of a piece, from its sample `first` on.
void signal_path::write_tile(const ports& arrays,
                             const piece& of,
                             std::size_t first,
                             std::size_t n)
{
    const engine::kernel_table& kernel = engine::kernels();
    if (arrays.out != nullptr) {
        std::array<cfloat*, delay_line::max_outputs> out{};
        for (std::size_t k = 0; k < d_outputs; ++k) {
            out[k] = arrays.out[k] + of.done;
        }
        if (d_line) {
            const cfloat* factors = d_scaled ? &d_factors[0] : nullptr;
            d_line->mix(d_frames.data(), of.offset, first, n, out.data(), factors);
        } else {
            gain_buffer gains;
            copy_gains(0, of.offset + first, n, gains.data());
            kernel.multiply(
                arrays.in[0] + of.done + first, gains.data(), out[0] + first, n);
        }
        for (std::size_t k = 0; d_noise_rms != 0 && k < d_outputs; ++k) {
            kernel.add_noise(d_noise_key[k].bits(),
                             of.position + first,
                             d_noise_rms,
                             out[k] + first,
                             n);
        }
    }
    for (std::size_t k = 0; k < arrays.n_gains; ++k) {
        copy_gains(frame_of(stream_of(k)),
                   of.offset + first,
                   n,
                   arrays.gains[k] + of.done + first);
    }
}

void signal_path::copy_gains(std::size_t frame,
                             std::size_t first,
                             std::size_t n,
                             cfloat* out) const
{
    d_frames[frame]->copy(first, n, out);
    if (d_scaled) {
        engine::kernels().multiply(out, &d_factors[first], out, n);
    }
}

void signal_path::envelope(link_bank& links, float* out, std::size_t n)
{
    for (std::size_t done = 0, size = 0; done < n; done += size) {
        size = std::min(n - done, delay_line::tile - links.position() % delay_line::tile);
        gain_buffer buffer;
        cfloat* gains = buffer.data();
        pass(links, { nullptr, nullptr, &gains, 1 }, size);
        engine::kernels().magnitudes(gains, out + done, size);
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
    d_course.keep(state);
    d_frame_end = 0;
    for (std::size_t k = 0; d_line && k < d_inputs; ++k) {
        d_line->inputs()[k].keep(state);
    }
}

} // namespace gr::alphamu
